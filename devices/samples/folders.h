// Where samples are on disk: each folder in a sample directory is a sound of that name.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "platform/thread.h"
#include "runtime/synth/sample_source.h"

// A list of strings, each its own allocation. Starts as {0}.
typedef struct {
  char **items;
  size_t count;
} strings;

// Adds a copy. False if there is no memory.
bool strings_add(strings *list, const char *string);
strings strings_copy(const strings *list);
void strings_free(strings *list);

// Adds the places where Dirt-Samples is installed, whether or not it is there.
void folders_add_installed(strings *directories);

// The sample files of a sound, from the last directory that has any. WAV and AIFF files come first,
// and each kind is in byte order.
strings folders_list_files(const strings *directories, const char *sound);

// The names of all the folders.
strings folders_list_sounds(const strings *directories);

// The engine's source of samples from directories.
typedef struct {
  sample_source base;
  mutex lock; // guards the list
  strings directories;
} folder_source;

// It copies the list.
void folder_source_open(folder_source *source, const strings *directories);
void folder_source_close(folder_source *source);

// Adds a directory that hides the earlier ones. Any thread may call it.
void folder_source_add(folder_source *source, const char *directory);
