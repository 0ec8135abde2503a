// This process, the libraries that it has loaded, and child processes.
#pragma once

#include <stdbool.h>

#include "platform/file.h"

int process_own_id(void);

// The real path of a file, given its path from the folder of the running program. False if there is
// no such file.
bool process_find_nearby(const char *relative_path, char found[MAX_PATH_BYTES]);

// A function or variable of any library that is loaded; NULL if there is none.
void *process_find_symbol(const char *name);

void process_set_variable(const char *name, const char *text);

// Starts this program again, with two descriptors as its standard input and output. It inherits the
// calling thread's blocked signals. `words` ends with NULL. Gives 0, or an errno.
int process_start_copy(char *const *words, int input, int output, int *child);

// Ends a child at once, and waits for it.
void process_kill(int child);

// For a copy: it takes this name, ends when its parent does, and closes the descriptors that
// libraries let it inherit. Its standard output is discarded from now on; the result is a new
// descriptor for the old one, or -1.
int process_become_child(const char *name);

// Runs a program from PATH, with no shell, and waits for it. Gives its exit status, or -1 with
// errno set if it cannot be run.
int process_run(char *const *words);
