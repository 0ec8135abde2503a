// The named scales, chords, drums and colours of tables.tsv, for mini-notation and the library.
#pragma once

#include "runtime/value/value.h"

typedef struct {
  const char *name;
  size_t count;
  const double *numbers; // semitones; a drum's MIDI note; a colour's three sRGB bytes
} music_entry;

// Each ends with {0}.
extern const music_entry music_scales[], music_chords[], music_drums[], music_colours[];

// NULL if there is none of that name.
const music_entry *music_find(const music_entry *entries, const char *name);

// The name that a misspelt one most likely meant, or NULL.
const char *music_nearest(const music_entry *entries, const char *name);

// An unknown name gives a warning, and an entry that holds only the root note.
const music_entry *music_scale(const char *name);
const music_entry *music_chord(const char *name);

// Warns, once, that there is no `what` ("scale") of this name. `suggestion` may be NULL.
void music_warn_unknown(const char *what, const char *name, const char *suggestion);

// A table as the language's [(String, [Double])].
value music_rows(const music_entry *entries);

value music_colour(const music_entry *entry);
