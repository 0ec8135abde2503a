// The primitives of notes.tidalc: spreading chords out in time.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value arpeggio(value *arguments) {
  return from_pattern(pattern_arpeggio(to_text(arguments[0])->bytes, to_pattern(arguments[1])));
}

static value arpeggio_with(value *arguments) {
  return from_pattern(pattern_arpeggio_with(arguments[0], to_pattern(arguments[1])));
}

static value roll(value *arguments) {
  return from_pattern(pattern_roll(to_rational(arguments[0]), to_pattern(arguments[1])));
}

const primitive transform_notes_primitives[] = {
    {"arpeggio", 2, arpeggio},
    {"arpeggioWith", 2, arpeggio_with},
    {"roll", 2, roll},
    {0},
};
