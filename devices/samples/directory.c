// Finding the sounds in a sample directory.
//
// The usual sound is a folder at the top of the directory, and is found by its path alone. For all
// others (nested folders, loose files, names with spaces) the directory is read breadth first into
// an index, sorted by name. The index remembers the version of each folder that it read, and is
// made again when one of them has changed.
#include "devices/samples/directory.h"

#include <stdio.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "runtime/base/ascii.h"
#include "runtime/base/log.h"

enum { MAX_DEPTH = 6, MAX_FOLDERS = 10000, MAX_NAME_BYTES = 512 };

static const double recheck_seconds = 0.4;

typedef struct {
  char *path;
  uint64_t version;
  int depth;
} indexed_folder;

struct sample_directory {
  indexed_folder *folders; // the first is the directory itself
  directory_entry *entries;
  size_t folder_count, entry_count;
  double checked_at;
  char path[];
};

// ---- Files ----

// Files are numbered group by group. SuperDirt reads only the first group, so `n` picks the same
// file here; and a file of a rarer format never changes the numbers of the others.
static int format_group(const char *name) {
  static const struct {
    const char *ending;
    int group;
  } formats[] = {{".wav", 1}, {".aif", 1}, {".aiff", 1}, {".aifc", 1}, {".flac", 2}, {".ogg", 2},
                 {".oga", 2}, {".mp3", 3}, {".opus", 3}, {".caf", 3},  {".w64", 3}};
  for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
    if (path_has_extension(name, formats[i].ending))
      return formats[i].group;
  return 0;
}

bool is_sample_file_name(const char *name) { return format_group(name) != 0; }

static int compare_files(const void *a, const void *b) {
  const char *left = *(char *const *)a, *right = *(char *const *)b;
  int order = format_group(left) - format_group(right);
  return order ? order : strcmp(left, right);
}

static strings files_in(const char *folder) {
  strings names = strings_of_folder(folder), files = {0};
  char path[MAX_PATH_BYTES];
  for (size_t i = 0; i < names.count; i++)
    if (is_sample_file_name(names.items[i]) && path_join(path, folder, names.items[i]) &&
        file_status_of(path).kind == FILE_ORDINARY)
      strings_add(&files, path);
  strings_free(&names);
  if (files.count > 0)
    qsort(files.items, files.count, sizeof *files.items, compare_files);
  return files;
}

// ---- The index ----

void make_sound_name(char *name) {
  for (char *c = name; *c; c++) {
    bool is_letter = (ascii_lower(*c) >= 'a' && ascii_lower(*c) <= 'z') || (*c & 0x80);
    if (!is_letter && !ascii_is_digit(*c) && !strchr("-.", *c))
      *c = '_';
  }
}

static void add_entry(sample_directory *d, const char *name, const char *path, entry_kind kind,
                      int depth) {
  directory_entry made = {strdup(name), strdup(path), kind, depth};
  directory_entry *larger =
      made.name && made.path ? realloc(d->entries, (d->entry_count + 1) * sizeof made) : NULL;
  if (!larger) {
    free(made.name);
    free(made.path);
    return;
  }
  make_sound_name(made.name);
  d->entries = larger;
  d->entries[d->entry_count++] = made;
}

static void add_folder(sample_directory *d, const char *path, uint64_t version, int depth) {
  if (d->folder_count == MAX_FOLDERS) {
    log_warning_once("only the first %d folders in %s are searched for samples", MAX_FOLDERS,
                     d->path);
    return;
  }
  indexed_folder *larger = realloc(d->folders, (d->folder_count + 1) * sizeof *larger);
  if (!larger)
    return;
  d->folders = larger;
  larger[d->folder_count] = (indexed_folder){strdup(path), version, depth};
  d->folder_count += larger[d->folder_count].path != NULL;
}

static void add_loose_file(sample_directory *d, const char *path) {
  char name[MAX_NAME_BYTES];
  const char *file = path_file_name(path);
  snprintf(name, sizeof name, "%.*s", (int)(strrchr(file, '.') - file), file);
  add_entry(d, name, path, ENTRY_FILE, 0);
}

// `top_name` is the name of the directory itself, whose path may be "." or end in a slash.
static void add_names(sample_directory *d, indexed_folder folder, const char *top_name,
                      bool has_samples) {
  const char *name = folder.depth == 0 ? top_name : path_file_name(folder.path);
  // The directory's own name must not hide a folder in it.
  int depth = folder.depth == 0 ? MAX_DEPTH + 1 : folder.depth;
  add_entry(d, name, folder.path, has_samples ? ENTRY_FOLDER : ENTRY_EMPTY_FOLDER, depth);
  if (!has_samples || folder.depth == 0)
    return;
  char parent[MAX_PATH_BYTES], joined[MAX_NAME_BYTES];
  snprintf(parent, sizeof parent, "%.*s", (int)(name - 1 - folder.path), folder.path);
  if (snprintf(joined, sizeof joined, "%s_%s",
               folder.depth == 1 ? top_name : path_file_name(parent), name) < MAX_NAME_BYTES)
    add_entry(d, joined, folder.path, ENTRY_BANK_FOLDER, depth);
}

static void read_folder(sample_directory *d, indexed_folder folder, const char *top_name) {
  strings names = strings_of_folder(folder.path);
  bool has_samples = false;
  char path[MAX_PATH_BYTES];
  for (size_t i = 0; i < names.count; i++) {
    bool is_sample = is_sample_file_name(names.items[i]);
    // Most entries are samples, and it takes too long to ask the system about each.
    if ((is_sample && has_samples && folder.depth > 0) ||
        !path_join(path, folder.path, names.items[i]))
      continue;
    file_status status = file_status_of(path);
    is_sample &= status.kind == FILE_ORDINARY;
    has_samples |= is_sample;
    if (is_sample && folder.depth == 0)
      add_loose_file(d, path);
    else if (status.kind == FILE_FOLDER && folder.depth < MAX_DEPTH)
      add_folder(d, path, status.version, folder.depth + 1);
  }
  strings_free(&names);
  add_names(d, folder, top_name, has_samples);
}

static int compare_entries(const void *a, const void *b) {
  const directory_entry *left = a, *right = b;
  int order = strcmp(left->name, right->name);
  order = order ? order : (int)left->kind - (int)right->kind;
  order = order ? order : left->depth - right->depth;
  return order ? order : compare_files(&left->path, &right->path);
}

static void free_entry(directory_entry *entry) {
  free(entry->name);
  free(entry->path);
}

static void keep_first_of_each_name(sample_directory *d) {
  if (d->entry_count == 0)
    return;
  qsort(d->entries, d->entry_count, sizeof *d->entries, compare_entries);
  size_t kept = 1;
  for (size_t i = 1; i < d->entry_count; i++)
    if (strcmp(d->entries[i].name, d->entries[kept - 1].name) == 0)
      free_entry(&d->entries[i]);
    else
      d->entries[kept++] = d->entries[i];
  d->entry_count = kept;
}

static void clear_index(sample_directory *d) {
  while (d->entry_count > 0)
    free_entry(&d->entries[--d->entry_count]);
  while (d->folder_count > 0)
    free(d->folders[--d->folder_count].path);
}

static bool is_index_current(const sample_directory *d) {
  for (size_t i = 0; i < d->folder_count; i++)
    if (file_status_of(d->folders[i].path).version != d->folders[i].version)
      return false;
  return d->folder_count > 0;
}

static void update_index(sample_directory *d) {
  if (d->folder_count > 0 && clock_now() < d->checked_at + recheck_seconds)
    return;
  char real[MAX_PATH_BYTES];
  if (!is_index_current(d)) {
    clear_index(d);
    if (file_real_path(d->path, real))
      add_folder(d, d->path, file_status_of(d->path).version, 0);
    for (size_t i = 0; i < d->folder_count; i++)
      read_folder(d, d->folders[i], path_file_name(real));
    keep_first_of_each_name(d);
  }
  d->checked_at = clock_now();
}

// ---- Looking up ----

sample_directory *sample_directory_new(const char *path) {
  sample_directory *d = calloc(1, sizeof *d + strlen(path) + 1);
  if (d)
    memcpy(d->path, path, strlen(path) + 1);
  return d;
}

void sample_directory_free(sample_directory *d) {
  clear_index(d);
  free(d->entries);
  free(d->folders);
  free(d);
}

const char *sample_directory_path(const sample_directory *d) { return d->path; }

size_t sample_directory_entries(sample_directory *d, const directory_entry **entries) {
  update_index(d);
  *entries = d->entries;
  return d->entry_count;
}

static int compare_name(const void *name, const void *entry) {
  return strcmp(name, ((const directory_entry *)entry)->name);
}

strings sample_directory_files(sample_directory *d, const char *sound) {
  strings files = {0};
  char folder[MAX_PATH_BYTES];
  // A sound's name is never a path.
  if (!*sound || *sound == '.' || strchr(sound, '/') || !path_join(folder, d->path, sound))
    return files;
  files = files_in(folder);
  if (files.count > 0)
    return files;
  update_index(d);
  const directory_entry *found =
      d->entry_count ? bsearch(sound, d->entries, d->entry_count, sizeof *found, compare_name)
                     : NULL;
  if (found && found->kind != ENTRY_FILE)
    return files_in(found->path);
  if (found)
    strings_add(&files, found->path);
  return files;
}
