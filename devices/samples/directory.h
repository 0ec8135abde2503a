// The sounds in one sample directory, and their names.
#pragma once

#include <stdint.h>

#include "devices/samples/strings.h"

// Where several entries have one name, the first kind wins, and then the one nearest to the top.
typedef enum {
  ENTRY_FOLDER,       // a folder with sample files, by its own name
  ENTRY_FILE,         // a sample file at the top of the directory, by its name without the ending
  ENTRY_BANK_FOLDER,  // a folder again, as PARENT_NAME
  ENTRY_EMPTY_FOLDER, // a folder with no sample file of its own; it is kept for messages
} entry_kind;

typedef struct {
  char *name, *path;
  entry_kind kind;
  int depth;
} directory_entry;

typedef struct sample_directory sample_directory;

// Nothing is read yet. NULL if there is no memory.
sample_directory *sample_directory_new(const char *path);
void sample_directory_free(sample_directory *d);
const char *sample_directory_path(const sample_directory *d);

// The winning entry of each name, sorted by name. They last until the next call on this directory.
size_t sample_directory_entries(sample_directory *d, const directory_entry **entries);

// The paths of a sound's files, in the order in which `n` numbers them.
strings sample_directory_files(sample_directory *d, const char *sound);

// Whether a file's name ends like that of a recording.
bool is_sample_file_name(const char *name);

// Replaces, in place, each character that cannot be part of a word of mini-notation by `_`.
void make_sound_name(char *name);
