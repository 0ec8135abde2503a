// The engine's source of samples on disk: sample directories, packs and a SoundFont.
#pragma once

#include "devices/samples/directory.h"
#include "platform/thread.h"
#include "runtime/synth/sample_source.h"

// A search path is a list in which each item hides those before it. An item is a sample directory,
// the folder of packs (packs.h) or a SoundFont file. It need not exist.

// Adds the usual places of the system's SoundFont and of Dirt-Samples, and the folder of packs.
void folders_add_installed(strings *search_path);

typedef struct {
  sample_source base;
  mutex lock; // guards the search path
  strings search_path;

  // The rest belongs to the one thread that looks sounds up.
  sample_directory **directories; // in rising order of precedence
  size_t directory_count;
  char font_path[MAX_PATH_BYTES]; // empty if there is no SoundFont
  struct soundfont *font;         // NULL until it is needed
} folder_source;

// It copies the search path.
void folder_source_open(folder_source *source, const strings *search_path);
void folder_source_close(folder_source *source);

// Adds an item to the end of the search path. Any thread may call it.
void folder_source_add(folder_source *source, const char *item);

// Brings `directories` and `font_path` up to date with the search path and the disk.
void folder_source_update(folder_source *source);

// The files of a sound, from the last directory that has any.
strings folder_source_files(folder_source *source, const char *sound);

enum { MAX_ADVICE_BYTES = 1024 };

// Says why nothing provides a sound, or what may have been meant, or how to get it.
void folder_source_advise(folder_source *source, const char *sound, char advice[MAX_ADVICE_BYTES]);
