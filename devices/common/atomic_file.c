// Writing a file whole or not at all.
#include "devices/common/atomic_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "runtime/base/log.h"

static bool refuse(const atomic_file *file, const char *reason) {
  log_error("cannot write %s: %s", file->name, reason);
  return false;
}

bool atomic_file_begin(atomic_file *file, const char *name) {
  file->name = name;
  file_kind kind = file_status_of(name).kind;
  if (kind != FILE_MISSING && kind != FILE_ORDINARY)
    return refuse(file, "it is not an ordinary file");
  return file_replacement_begin(&file->paths, name) || refuse(file, strerror(errno));
}

bool atomic_file_commit(atomic_file *file) {
  return file_replacement_commit(&file->paths) || refuse(file, strerror(errno));
}

void atomic_file_abandon(atomic_file *file) { file_replacement_abandon(&file->paths); }

bool atomic_file_write(const char *name, const void *bytes, size_t length) {
  atomic_file file;
  if (!atomic_file_begin(&file, name))
    return false;
  FILE *out = fopen(file.paths.temporary, "wb");
  bool is_written = out && fwrite(bytes, 1, length, out) == length;
  if (out && fclose(out) == 0 && is_written)
    return atomic_file_commit(&file);
  refuse(&file, strerror(errno));
  atomic_file_abandon(&file);
  return false;
}
