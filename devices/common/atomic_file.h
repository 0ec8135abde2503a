// Writing a file whole or not at all: to a draft beside it, which is then renamed.
#pragma once

#include <limits.h>
#include <stdbool.h>

typedef struct {
  const char *name;      // as the user gave it
  char target[PATH_MAX]; // with symbolic links followed
  char draft[PATH_MAX];  // write to this path
} atomic_file;

// Creates the empty draft. False, with the reason logged, if that fails. Until the file is
// committed or abandoned, SIGINT, SIGTERM and SIGHUP remove the draft, unless they have handlers.
bool atomic_file_begin(atomic_file *file, const char *name);

// Puts the closed draft in the file's place. False, with the reason logged, if that fails.
bool atomic_file_commit(atomic_file *file);

void atomic_file_abandon(atomic_file *file);
