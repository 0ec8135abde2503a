// Lists of strings outside the collected heap, for threads that the collector does not know.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "platform/file.h"

// Each string is its own allocation. Starts as {0}.
typedef struct {
  char **items;
  size_t count;
} strings;

// Adds a copy. False if there is no memory.
bool strings_add(strings *list, const char *string);

// Moves a string to the end, or adds it there.
void strings_put_last(strings *list, const char *string);

strings strings_copy(const strings *list);
void strings_free(strings *list);

// In byte order.
void strings_sort(strings *list);
bool strings_contain(const strings *sorted, const char *string);

// The names in a folder, sorted. Hidden ones, such as the `._` files of macOS, are left out.
strings strings_of_folder(const char *folder);

// False if the result is too long.
bool path_join(char path[MAX_PATH_BYTES], const char *folder, const char *name);
