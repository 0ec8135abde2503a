// Chords: a root, a name and modifiers, each of them a pattern, played as notes together.
#pragma once

#include "runtime/pattern/pattern.h"

typedef enum {
  VOICING_NOTES,  // this many notes, climbing by octaves
  VOICING_INVERT, // the first note goes up an octave, this many times
  VOICING_OPEN,   // the first and third go down an octave, this many times
  VOICING_DROP,   // this note, counted from the top, goes down an octave
} voicing_kind;

typedef struct {
  voicing_kind kind;
  int64_t number;
} voicing;

// The first input's values are the roots: numbers, whose type the notes keep. The other inputs'
// values are opaque: a `music_entry` in the second, and a `voicing` in the rest. The array is not
// copied.
const pattern *pattern_chord(size_t count, const pattern *const *inputs);
