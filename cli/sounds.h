// The sounds that would play here, for listing, completing and checking their names.
#pragma once

#include "cli/command.h"
#include "lang/session.h"

typedef struct {
  const char *name;
  const char *source;   // a path, "pack NAME", "built in" or "built-in synth"
  size_t count;         // of files or variations; 0 for an instrument
  const char *controls; // an instrument's own, separated by spaces; else ""
} sound_info;

typedef struct sound_catalogue sound_catalogue;

// It is on the collected heap, and reads the disk when it is asked.
sound_catalogue *sound_catalogue_new(const arguments *given);

// The sounds in order of their names.
size_t sound_catalogue_list(sound_catalogue *c, const sound_info **items);

// A few lines about a sound, or NULL if there is none of that name.
const char *sound_catalogue_describe(sound_catalogue *c, const char *name);

// It also knows the folders that the session's scripts have named with `:set samples`.
sound_checker sound_checker_new(const arguments *given, const session *checking);
