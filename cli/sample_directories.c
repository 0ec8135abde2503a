// Where a command line has the engine look for samples.
#include "cli/sample_directories.h"

#include <errno.h>

#include "platform/file.h"
#include "runtime/value/buffer.h"

strings sample_directories(const arguments *given) {
  strings directories = {0};
  folders_add_installed(&directories);
  if (given->operand_count == 0)
    strings_add(&directories, "samples");
  for (size_t i = 0; i < given->operand_count; i++) {
    const char *script = given->operands[i], *slash = strrchr(script, '/');
    int length = slash ? (int)(slash - script) + 1 : 0;
    strings_add(&directories, string_format("%.*ssamples", length, script));
  }
  const char *named;
  for (size_t i = 0; (named = arguments_nth(given, "samples", i)); i++)
    strings_add(&directories, named);
  return directories;
}

bool sample_directories_exist(const arguments *given, void (*say)(const char *format, ...)) {
  bool exist = true;
  const char *named;
  for (size_t i = 0; (named = arguments_nth(given, "samples", i)); i++) {
    file_kind kind = file_status_of(named).kind;
    int fault = kind == FILE_MISSING ? errno : kind == FILE_FOLDER ? 0 : ENOTDIR;
    if (fault)
      say("cannot look for samples in %s: %s", named, strerror(fault));
    exist &= !fault;
  }
  return exist;
}
