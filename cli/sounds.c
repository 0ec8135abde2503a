// `tidalc sounds`: lists the sounds that would play, and adds and removes packs.
#include "cli/sounds.h"

#include <stdlib.h>

#include "cli/options_file.h"
#include "cli/sample_directories.h"
#include "devices/samples/packs.h"
#include "devices/samples/soundfont.h"
#include "runtime/base/ascii.h"
#include "runtime/synth/builtin.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

struct sound_catalogue {
  const arguments *given;
  const session *checking; // or NULL
};

sound_catalogue *sound_catalogue_new(const arguments *given) {
  return heap_copy(&(sound_catalogue){given}, sizeof(sound_catalogue));
}

static void open_source(const sound_catalogue *c, folder_source *source) {
  strings search_path = sample_directories(c->given);
  for (size_t i = 0; c->checking && i < c->checking->host_setting_count; i++)
    if (is_sample_option(c->checking->host_settings[i].name))
      strings_put_last(&search_path, path_with_home(c->checking->host_settings[i].value));
  folder_source_open(source, &search_path);
  strings_free(&search_path);
  folder_source_update(source);
}

static const char *heap_string(const char *text) { return string_copy(text, strlen(text)); }

// ---- One sound ----

// The pack that a file belongs to, or else `otherwise`.
static const char *source_of(const char *file, const char *otherwise) {
  char packs[MAX_PATH_BYTES];
  if (!packs_folder(packs) || strncmp(file, packs, strlen(packs)) != 0 ||
      file[strlen(packs)] != '/')
    return otherwise;
  const char *name = file + strlen(packs) + 1;
  return string_format("pack %.*s", (int)strcspn(name, "/"), name);
}

// It follows the engine's order. The result has no source if nothing provides the sound.
static sound_info find_sound(folder_source *source, const char *name) {
  sound_info found = {name, .controls = ""};
  strings files = folder_source_files(source, name);
  builtin own = builtin_find(name);
  if (files.count > 0) {
    const char *first = heap_string(files.items[0]);
    found.source = source_of(first, files.count == 1 ? first : path_folder(first));
    found.count = files.count;
  } else if (own.kit) {
    found.source = "built in";
    found.count = own.kit->variations;
  } else if (own.instrument) {
    found.source = "built-in synth";
    found.controls = own.instrument->controls ? own.instrument->controls : "";
  } else if (source->font_path[0] && soundfont_program(name) >= 0) {
    found.source = heap_string(source->font_path);
    found.controls = "velocity";
  }
  strings_free(&files);
  return found;
}

const char *sound_catalogue_describe(sound_catalogue *c, const char *name) {
  folder_source source;
  open_source(c, &source);
  sound_info found = find_sound(&source, name);
  folder_source_close(&source);
  if (!found.source)
    return NULL;
  buffer out = {0};
  buffer_printf(&out, "%s: a sound (%s)\n", name, found.source);
  if (found.count == 0)
    buffer_printf(&out, "  An instrument: `note` or `n` sets its pitch.\n");
  else if (found.count > 1)
    buffer_printf(&out, "  It has %zu samples: `n` picks one, from 0 to %zu.\n", found.count,
                  found.count - 1);
  if (*found.controls)
    buffer_printf(&out, "  Its own controls: %s\n", found.controls);
  buffer_printf(&out, "  > d1 $ %s \"%s\" # s \"%s\"\n", found.count > 1 ? "n" : "note",
                found.count > 1 ? "0 1" : "c e g", name);
  log_sanitise(out.bytes, out.length);
  return out.bytes;
}

// A warning if nothing here provides the sound, or else NULL.
static const char *sound_catalogue_problem(void *catalogue, const char *name) {
  if (strcmp(name, "midi") == 0 || strcmp(name, "superpanic") == 0 || builtin_find(name).kit ||
      builtin_find(name).instrument)
    return NULL;
  folder_source source;
  open_source(catalogue, &source);
  char advice[MAX_ADVICE_BYTES];
  bool is_found = find_sound(&source, name).source != NULL;
  if (!is_found)
    folder_source_advise(&source, name, advice);
  folder_source_close(&source);
  return is_found ? NULL
                  : string_format("there is no sound called \"%s\" here, though SuperDirt may have "
                                  "one; %s",
                                  name, advice);
}

sound_checker sound_checker_new(const arguments *given, const session *checking) {
  return (sound_checker){sound_catalogue_problem,
                         heap_copy(&(sound_catalogue){given, checking}, sizeof(sound_catalogue))};
}

// ---- All sounds ----

static void add_builtin_name(void *names, const char *name) { strings_add(names, name); }

static bool plays_from(folder_source *source, const char *name, const char *folder) {
  strings files = folder_source_files(source, name);
  bool is_same = files.count > 0 && strcmp(path_folder(files.items[0]), folder) == 0;
  strings_free(&files);
  return is_same;
}

// A folder's name with its bank is listed only if its own name plays something else.
static void add_directory_names(folder_source *source, sample_directory *directory,
                                strings *names) {
  const directory_entry *entries = NULL;
  strings banked = {0}, folders = {0};
  for (size_t i = 0, count = sample_directory_entries(directory, &entries); i < count; i++) {
    strings_add(entries[i].kind == ENTRY_BANK_FOLDER ? &banked : names, entries[i].name);
    if (entries[i].kind == ENTRY_BANK_FOLDER)
      strings_add(&folders, entries[i].path);
  }
  for (size_t i = 0; i < banked.count && i < folders.count; i++) {
    char *own_name = (char *)heap_string(path_file_name(folders.items[i]));
    make_sound_name(own_name);
    if (!plays_from(source, own_name, folders.items[i]))
      strings_add(names, banked.items[i]);
  }
  strings_free(&banked);
  strings_free(&folders);
}

size_t sound_catalogue_list(sound_catalogue *c, const sound_info **items) {
  folder_source source;
  open_source(c, &source);
  strings names = {0};
  builtin_visit(add_builtin_name, &names);
  for (int i = 0; i < SOUNDFONT_PROGRAMS; i++)
    strings_add(&names, soundfont_program_name(i));
  for (size_t i = 0; i < source.directory_count; i++)
    add_directory_names(&source, source.directories[i], &names);
  strings_sort(&names);
  sound_info *all = NULL;
  size_t count = 0;
  for (size_t i = 0; i < names.count; i++) {
    if (i > 0 && strcmp(names.items[i], names.items[i - 1]) == 0)
      continue;
    sound_info found = find_sound(&source, heap_string(names.items[i]));
    if (found.source)
      HEAP_PUSH(all, count, found);
  }
  strings_free(&names);
  folder_source_close(&source);
  *items = all;
  return count;
}

// ---- The command ----

static bool matches(const sound_info *sound, const char *word) {
  return ascii_contains(sound->name, word) ||
         ascii_equal(sound->source, string_format("pack %s", word));
}

static int list_sounds(const arguments *given, const char *word) {
  if (!sample_directories_exist(given, log_error))
    return EXIT_FAULT;
  sound_catalogue *catalogue = sound_catalogue_new(given);
  const sound_info *sounds = NULL;
  size_t count = sound_catalogue_list(catalogue, &sounds);
  int width = 0;
  for (size_t i = 0; i < count; i++)
    if (matches(&sounds[i], word) && (int)strlen(sounds[i].name) > width)
      width = (int)strlen(sounds[i].name);
  for (const sound_info *each = sounds; each && each < sounds + count; each++)
    if (matches(each, word))
      log_line(LOG_OUTPUT, "%-*s %4s  %s%s%s", width, each->name,
               each->count ? string_format("%zu", each->count) : "-", each->source,
               *each->controls ? "; controls: " : "", each->controls);
  if (width > 0)
    return 0;
  const char *problem = sound_catalogue_problem(catalogue, word);
  log_error("%s", problem ? problem : string_format("no sound has \"%s\" in its name", word));
  return EXIT_FAULT;
}

static int run_sounds(const arguments *given) {
  const char *word = given->operand_count > 0 ? given->operands[0] : "";
  bool adds = strcmp(word, "add") == 0, removes = strcmp(word, "remove") == 0;
  if (adds && given->operand_count != 2)
    arguments_refuse(given, "`sounds add` needs one of: dirt, a git URL, or a folder");
  if (removes && given->operand_count != 2)
    arguments_refuse(given, "`sounds remove` needs the name of one pack");
  if (adds || removes)
    return (adds ? pack_add : pack_remove)(given->operands[1]) ? 0 : EXIT_FAULT;
  if (given->operand_count > 1)
    arguments_refuse(given, "`sounds` searches for one word");
  return list_sounds(given, word);
}

const command sounds_command = {
    .name = "sounds",
    .operands = "[WORD] | add dirt|GIT-URL|DIR | remove NAME",
    .summary = "List the sounds that would play, or add or remove a pack of samples.",
    .uses_sounds = true,
    .run = run_sounds,
};
