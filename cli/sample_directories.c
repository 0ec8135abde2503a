// Where a command line has the engine look for samples.
#include "cli/sample_directories.h"

#include <errno.h>

#include "cli/options_file.h"
#include "devices/samples/soundfont.h"
#include "platform/file.h"
#include "runtime/value/buffer.h"

strings sample_directories(const arguments *given) {
  strings directories = {0};
  folders_add_installed(&directories);
  size_t script_count = given->command->reads_scripts ? given->operand_count : 0;
  if (script_count == 0)
    strings_add(&directories, "samples");
  for (size_t i = 0; i < script_count; i++) {
    const char *script = given->operands[i], *slash = strrchr(script, '/');
    int length = slash ? (int)(slash - script) + 1 : 0;
    strings_add(&directories, string_format("%.*ssamples", length, script));
  }
  const char *named;
  for (size_t i = 0; (named = arguments_nth(given, "samples", i)); i++)
    strings_add(&directories, named);
  if ((named = arguments_text(given, "soundfont")))
    strings_add(&directories, named);
  return directories;
}

bool sample_directories_add_set(strings *search_path, const session *loaded) {
  for (size_t i = 0; i < loaded->host_setting_count; i++) {
    const host_setting *each = &loaded->host_settings[i];
    const char *path = path_with_home(each->value);
    const char *problem = sample_option_problem(each->name, path);
    if (problem) {
      failure_report(&(failure){FAILURE_ERROR, each->where, problem});
      return false;
    }
    if (is_sample_option(each->name))
      strings_put_last(search_path, path);
  }
  return true;
}

bool is_sample_option(const char *name) {
  return strcmp(name, "samples") == 0 || strcmp(name, "soundfont") == 0;
}

const char *sample_option_problem(const char *name, const char *path) {
  file_kind kind = file_status_of(path).kind;
  const char *missing = kind == FILE_MISSING ? strerror(errno) : NULL;
  if (strcmp(name, "samples") == 0 && kind != FILE_FOLDER)
    return string_format("cannot look for samples in %s: %s", path,
                         missing ? missing : strerror(ENOTDIR));
  if (strcmp(name, "soundfont") == 0 && (kind != FILE_ORDINARY || !is_soundfont_name(path)))
    return string_format("cannot use the SoundFont %s: %s", path,
                         missing ? missing : "it must be a file that ends in .sf2 or .sf3");
  return NULL;
}

bool sample_directories_exist(const arguments *given, void (*say)(const char *format, ...)) {
  bool exist = true;
  for (const given_option *each = given->options;
       each && each < given->options + given->option_count; each++) {
    const char *problem = sample_option_problem(each->name, each->text);
    // A drive that the file of options names may be unplugged, which must not stop a command.
    if (problem && each->where.source)
      failure_warn(&(failure){FAILURE_ERROR, each->where, problem});
    else if (problem)
      say("%s", problem);
    exist &= !problem || each->where.source;
  }
  return exist;
}
