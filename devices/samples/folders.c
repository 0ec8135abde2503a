// Looking through sample directories.
#include "devices/samples/folders.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "devices/samples/sample_file.h"
#include "platform/file.h"
#include "platform/memory.h"
#include "runtime/base/ascii.h"
#include "runtime/base/log.h"
#include "runtime/dsp/block.h"

bool strings_add(strings *list, const char *string) {
  char **items = realloc(list->items, (list->count + 1) * sizeof *items);
  if (!items)
    return false;
  list->items = items;
  if (!(items[list->count] = strdup(string)))
    return false;
  list->count++;
  return true;
}

strings strings_copy(const strings *list) {
  strings copy = {0};
  for (size_t i = 0; i < list->count; i++)
    strings_add(&copy, list->items[i]);
  return copy;
}

void strings_free(strings *list) {
  for (size_t i = 0; i < list->count; i++)
    free(list->items[i]);
  free(list->items);
  *list = (strings){0};
}

static bool join(char path[MAX_PATH_BYTES], const char *folder, const char *name) {
  return snprintf(path, MAX_PATH_BYTES, "%s/%s", folder, name) < MAX_PATH_BYTES;
}

void folders_add_installed(strings *directories) {
  static const char *const quarks[] = {"SuperCollider/Extensions/Dirt-Samples",
                                       "SuperCollider/downloaded-quarks/Dirt-Samples"};
  char own[MAX_PATH_BYTES], path[MAX_PATH_BYTES];
  const char *data = folder_of_user(USER_APPLICATION_DATA, own) ? own : NULL;
  const char *bases[] = {"/usr/share", "/usr/local/share", data};
  for (size_t base = 0; base < sizeof bases / sizeof *bases && bases[base]; base++)
    for (size_t quark = 0; quark < sizeof quarks / sizeof *quarks; quark++)
      if (join(path, bases[base], quarks[quark]))
        strings_add(directories, path);
}

// SuperDirt reads only the first kind, so they are numbered first, and `n` picks the same file
// here.
typedef enum { FORMAT_OF_SUPERDIRT, FORMAT_OTHER, FORMAT_UNKNOWN } format_kind;

static format_kind format_of(const char *name) {
  static const char *const endings[] = {".wav", ".aif", ".aiff", ".aifc", ".flac", ".ogg", ".oga"};
  enum { READ_BY_SUPERDIRT = 4 };
  for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
    if (path_has_extension(name, endings[i]))
      return i < READ_BY_SUPERDIRT ? FORMAT_OF_SUPERDIRT : FORMAT_OTHER;
  return FORMAT_UNKNOWN;
}

typedef struct {
  strings *list;
  const char *folder;
  bool wants_recordings;
} folder_search;

// Hidden files, such as the `._` files that macOS leaves behind, do not count.
static void add_entry(void *data, const char *name) {
  const folder_search *search = data;
  char path[MAX_PATH_BYTES];
  if (name[0] == '.' || !join(path, search->folder, name))
    return;
  file_kind kind = file_status_of(path).kind;
  if (search->wants_recordings && kind == FILE_ORDINARY && format_of(name) != FORMAT_UNKNOWN)
    strings_add(search->list, path);
  else if (!search->wants_recordings && kind == FILE_FOLDER)
    strings_add(search->list, name);
}

// Adds the paths of a folder's recordings, or else the names of its folders.
static void add_entries(strings *list, const char *folder, bool recordings) {
  folder_visit(folder, add_entry, &(folder_search){list, folder, recordings});
}

static int compare_files(const void *a, const void *b) {
  const char *left = *(char *const *)a, *right = *(char *const *)b;
  int order = (int)format_of(left) - (int)format_of(right);
  return order ? order : strcmp(left, right);
}

strings folders_list_files(const strings *directories, const char *sound) {
  strings files = {0};
  // A sound's name is never a path.
  if (!*sound || *sound == '.' || strchr(sound, '/'))
    return files;
  char folder[MAX_PATH_BYTES];
  for (size_t i = directories->count; i > 0 && files.count == 0; i--)
    if (join(folder, directories->items[i - 1], sound))
      add_entries(&files, folder, true);
  if (files.count > 0)
    qsort(files.items, files.count, sizeof *files.items, compare_files);
  return files;
}

strings folders_list_sounds(const strings *directories) {
  strings names = {0};
  for (size_t i = 0; i < directories->count; i++)
    add_entries(&names, directories->items[i], false);
  return names;
}

// ---- As the engine's source of samples ----

// A copy, so that the lock is not held while the disk is read.
static strings directories_of(sample_source *self) {
  folder_source *source = (folder_source *)self;
  mutex_lock(&source->lock);
  strings copy = strings_copy(&source->directories);
  mutex_unlock(&source->lock);
  return copy;
}

static void list(sample_source *self, const char *sound, recording_visitor *visit, void *data) {
  strings directories = directories_of(self), files = folders_list_files(&directories, sound);
  strings_free(&directories);
  for (size_t i = 0; i < files.count; i++)
    visit(data, files.items[i], file_status_of(files.items[i]).version);
  strings_free(&files);
}

static bool check(sample_source *self, const char *path) {
  (void)self;
  return sample_file_check(path);
}

static sample *load(sample_source *self, const char *path) {
  (void)self;
  return sample_file_load(path);
}

static void warn_of_unknown(sample_source *self, nearest *search) {
  strings directories = directories_of(self), folders = folders_list_sounds(&directories);
  strings_free(&directories);
  for (size_t i = 0; i < folders.count; i++)
    nearest_offer(search, folders.items[i]);
  if (search->best)
    log_warning_once("there is no sound called \"%s\"; did you mean \"%s\"?", search->wanted,
                     search->best);
  else
    log_warning_once("there is no sound called \"%s\"; --samples DIR adds folders of samples",
                     search->wanted);
  strings_free(&folders);
}

// It keeps up to a quarter of the computer's memory, or of what this process can address.
void folder_source_open(folder_source *source, const strings *directories) {
  size_t max_bytes = (size_t)(clamp(memory_total_bytes(), 1 << 28, (double)SIZE_MAX) / 4);
  source->base = (sample_source){list, check, load, warn_of_unknown, max_bytes};
  source->directories = strings_copy(directories);
  mutex_init(&source->lock);
}

void folder_source_close(folder_source *source) {
  strings_free(&source->directories);
  mutex_destroy(&source->lock);
}

void folder_source_add(folder_source *source, const char *directory) {
  mutex_lock(&source->lock);
  strings_add(&source->directories, directory);
  mutex_unlock(&source->lock);
}
