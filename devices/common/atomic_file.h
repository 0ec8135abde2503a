// Writing a file whole or not at all, with messages for the user. The data goes to a temporary file
// beside it, which is then renamed.
#pragma once

#include "platform/file.h"

typedef struct {
  const char *name;       // as the user gave it
  file_replacement paths; // write to `paths.temporary`
} atomic_file;

// These two give false, and log the reason, if they fail.
bool atomic_file_begin(atomic_file *file, const char *name);
bool atomic_file_commit(atomic_file *file);

void atomic_file_abandon(atomic_file *file);

// All three steps, for data that is in memory.
bool atomic_file_write(const char *name, const void *bytes, size_t length);
