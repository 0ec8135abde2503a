// Writing a file whole or not at all: to a draft beside it, which is then renamed.
#pragma once

#include <limits.h>
#include <stdbool.h>

typedef struct {
  const char *name;      // as the user gave it
  char target[PATH_MAX]; // with symbolic links followed
  char draft[PATH_MAX];  // write to this path
} whole_file;

// Creates the empty draft. False, with the reason logged, if that fails. Until the file is
// committed or abandoned, SIGINT, SIGTERM and SIGHUP remove the draft, unless they have handlers.
bool whole_file_begin(whole_file *file, const char *name);

// Puts the closed draft in the file's place. False, with the reason logged, if that fails.
bool whole_file_commit(whole_file *file);

void whole_file_abandon(whole_file *file);
