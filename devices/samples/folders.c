// Looking sounds up along a search path, and explaining why one is not found.
#include "devices/samples/folders.h"

#include <stdio.h>
#include <stdlib.h>

#include "devices/samples/packs.h"
#include "devices/samples/sample_file.h"
#include "devices/samples/soundfont.h"
#include "platform/memory.h"
#include "runtime/base/ascii.h"
#include "runtime/base/log.h"
#include "runtime/synth/builtin.h"

// ---- The search path ----

void folders_add_installed(strings *search_path) {
  static const char *const fonts[] = {
      "/opt/homebrew/share/soundfonts/default.sf2", "/usr/local/share/soundfonts/default.sf2",
      "/usr/share/soundfonts/default.sf2", "/usr/share/sounds/sf3/default-GM.sf3",
      "/usr/share/sounds/sf2/default-GM.sf2"};
  static const char *const quarks[] = {"SuperCollider/Extensions/Dirt-Samples",
                                       "SuperCollider/downloaded-quarks/Dirt-Samples"};
  for (size_t i = 0; i < sizeof fonts / sizeof *fonts; i++)
    strings_add(search_path, fonts[i]);
  char own[MAX_PATH_BYTES], path[MAX_PATH_BYTES];
  const char *data = folder_of_user(USER_APPLICATION_DATA, own) ? own : NULL;
  const char *bases[] = {"/usr/share", "/usr/local/share", data};
  for (size_t base = 0; base < sizeof bases / sizeof *bases && bases[base]; base++)
    for (size_t quark = 0; quark < sizeof quarks / sizeof *quarks; quark++)
      if (path_join(path, bases[base], quarks[quark]))
        strings_add(search_path, path);
  if (packs_folder(path))
    strings_add(search_path, path);
}

void folder_source_add(folder_source *source, const char *item) {
  mutex_lock(&source->lock);
  strings_put_last(&source->search_path, item);
  mutex_unlock(&source->lock);
}

// Moves a directory to the position `*count`, so that its index is kept; or makes it there.
static void place_directory(folder_source *source, const char *path, size_t *count) {
  size_t at = *count;
  while (at < source->directory_count &&
         strcmp(sample_directory_path(source->directories[at]), path) != 0)
    at++;
  if (at == source->directory_count) {
    sample_directory **larger = realloc(source->directories, (at + 1) * sizeof(sample_directory *));
    source->directories = larger ? larger : source->directories;
    if (!larger || !(larger[at] = sample_directory_new(path)))
      return;
    source->directory_count++;
  }
  sample_directory *found = source->directories[at];
  source->directories[at] = source->directories[*count];
  source->directories[(*count)++] = found;
}

static void close_font(folder_source *source) {
  if (source->font)
    soundfont_close(source->font);
  source->font = NULL;
}

void folder_source_update(folder_source *source) {
  // A copy, so that the lock is not held while the disk is read.
  mutex_lock(&source->lock);
  strings items = strings_copy(&source->search_path);
  mutex_unlock(&source->lock);
  char folder_of_packs[MAX_PATH_BYTES];
  bool has_packs = packs_folder(folder_of_packs);
  const char *font = "";
  size_t count = 0;
  for (size_t i = 0; i < items.count; i++) {
    const char *item = items.items[i];
    file_kind kind = file_status_of(item).kind;
    if (kind == FILE_ORDINARY && is_soundfont_name(item)) {
      font = item;
    } else if (has_packs && strcmp(item, folder_of_packs) == 0) {
      strings packs = packs_list();
      for (size_t k = 0; k < packs.count; k++)
        place_directory(source, packs.items[k], &count);
      strings_free(&packs);
    } else if (kind == FILE_FOLDER) {
      place_directory(source, item, &count);
    }
  }
  while (source->directory_count > count)
    sample_directory_free(source->directories[--source->directory_count]);
  if (strcmp(font, source->font_path) != 0)
    close_font(source);
  snprintf(source->font_path, sizeof source->font_path, "%s", font);
  strings_free(&items);
}

strings folder_source_files(folder_source *source, const char *sound) {
  strings files = {0};
  for (size_t i = source->directory_count; i > 0 && files.count == 0; i--)
    files = sample_directory_files(source->directories[i - 1], sound);
  return files;
}

// ---- Sounds that are not found ----

// What the names that exist suggest about one that does not.
typedef struct {
  nearest search;
  const char *longer; // a name with the same start or end that is more likely than a misspelling
  const char *with_space;   // a name that starts with this word, and has a space after it on disk
  const char *empty_folder; // the path of a folder of this name
} clues;

static void consider_name(void *data, const char *name) {
  clues *found = data;
  const char *wanted = found->search.wanted;
  size_t length = strlen(name);
  nearest_offer(&found->search, name);
  bool is_synth = ascii_starts_with(name, "super") && strcmp(name + strlen("super"), wanted) == 0;
  bool is_program = ascii_starts_with(name, "gm_") && strcmp(name + strlen("gm_"), wanted) == 0;
  bool is_file = is_sample_file_name(wanted) && strncmp(wanted, name, length) == 0 &&
                 wanted + length == strrchr(wanted, '.');
  if (!found->longer && (is_synth || is_program || is_file))
    found->longer = name;
}

static void consider_entry(clues *found, const directory_entry *entry) {
  const char *wanted = found->search.wanted, *on_disk = path_file_name(entry->path);
  if (entry->kind == ENTRY_EMPTY_FOLDER) {
    if (strcmp(entry->name, wanted) == 0)
      found->empty_folder = entry->path;
    return;
  }
  consider_name(found, entry->name);
  if (entry->kind != ENTRY_BANK_FOLDER && strncmp(on_disk, wanted, strlen(wanted)) == 0 &&
      on_disk[strlen(wanted)] == ' ')
    found->with_space = entry->name;
}

void folder_source_advise(folder_source *source, const char *sound, char advice[MAX_ADVICE_BYTES]) {
  clues found = {.search = {.wanted = sound}};
  builtin_visit(consider_name, &found);
  for (int i = 0; source->font_path[0] && i < SOUNDFONT_PROGRAMS; i++)
    consider_name(&found, soundfont_program_name(i));
  for (size_t i = 0; i < source->directory_count; i++) {
    const directory_entry *entries = NULL;
    for (size_t k = 0, count = sample_directory_entries(source->directories[i], &entries);
         k < count; k++)
      consider_entry(&found, &entries[k]);
  }
  const char *guess = found.longer ? found.longer : found.search.best;
  if (found.empty_folder)
    snprintf(advice, MAX_ADVICE_BYTES,
             "the folder %s has no WAV, AIFF, FLAC, Ogg or MP3 file of its own; `tidalc sounds` "
             "lists what can play",
             found.empty_folder);
  else if (found.with_space)
    snprintf(advice, MAX_ADVICE_BYTES, "did you mean \"%s\"? A space in a name is written as _",
             found.with_space);
  else if (soundfont_program(sound) >= 0)
    snprintf(advice, MAX_ADVICE_BYTES,
             "it needs a SoundFont: install one (on Debian, timgm6mb-soundfont), or give "
             "--soundfont FILE");
  else if (is_in_dirt_samples(sound))
    snprintf(advice, MAX_ADVICE_BYTES,
             "it is one of Dirt-Samples, which `tidalc sounds add dirt` downloads");
  else if (guess)
    snprintf(advice, MAX_ADVICE_BYTES, "did you mean \"%s\"?", guess);
  else
    snprintf(advice, MAX_ADVICE_BYTES, "--samples DIR adds folders of samples");
}

// ---- For the engine ----

static void list(sample_source *self, const char *sound, recording_visitor *visit, void *data) {
  folder_source *source = (folder_source *)self;
  folder_source_update(source);
  strings files = folder_source_files(source, sound);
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
  folder_source *source = (folder_source *)self;
  if (source->font_path[0] && soundfont_program(search->wanted) >= 0)
    return;
  char advice[MAX_ADVICE_BYTES];
  folder_source_advise(source, search->wanted, advice);
  log_warning_once("there is no sound called \"%s\"; %s", search->wanted, advice);
}

static bool makes_notes(const char *sound) { return soundfont_program(sound) >= 0; }

static sample *make_note(sample_source *self, const char *sound, const keyed_note *wanted,
                         double rate) {
  folder_source *source = (folder_source *)self;
  if (!source->font && source->font_path[0])
    source->font = soundfont_open(source->font_path, rate);
  return source->font ? soundfont_render(source->font, soundfont_program(sound), wanted) : NULL;
}

// It keeps up to a quarter of the computer's memory, or of what this process can address.
void folder_source_open(folder_source *source, const strings *search_path) {
  size_t max_bytes = (size_t)(clamp(memory_total_bytes(), 1 << 28, (double)SIZE_MAX) / 4);
  *source = (folder_source){.base = {.list = list,
                                     .check = check,
                                     .load = load,
                                     .warn_of_unknown = warn_of_unknown,
                                     .makes_notes = makes_notes,
                                     .make_note = make_note,
                                     .max_bytes = max_bytes},
                            .search_path = strings_copy(search_path)};
  mutex_init(&source->lock);
}

void folder_source_close(folder_source *source) {
  close_font(source);
  while (source->directory_count > 0)
    sample_directory_free(source->directories[--source->directory_count]);
  free(source->directories);
  strings_free(&source->search_path);
  mutex_destroy(&source->lock);
}
