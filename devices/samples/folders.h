// Where samples are on disk: each folder in a sample directory is a sound of that name.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// A list of strings, each its own allocation. Starts as {0}.
typedef struct {
  char **items;
  size_t count;
} strings;

// Adds a copy. False if there is no memory.
bool strings_add(strings *list, const char *string);
void strings_free(strings *list);

// Adds the places where Dirt-Samples is installed, whether or not it is there.
void folders_add_installed(strings *directories);

// The sample files of a sound, in byte order, from the last directory that has any.
strings folders_list_files(const strings *directories, const char *sound);

// The names of all the folders.
strings folders_list_sounds(const strings *directories);
