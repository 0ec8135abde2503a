// The primitives of events.tidalc: gathering events, and moving their positions.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value collect(value *arguments) {
  return from_pattern(pattern_collect(to_pattern(arguments[0])));
}

static value uncollect(value *arguments) {
  return from_pattern(pattern_uncollect(to_pattern(arguments[0])));
}

static value mono(value *arguments) { return from_pattern(pattern_mono(to_pattern(arguments[0]))); }

static value shift_positions(value *arguments) {
  return from_pattern(pattern_shift_positions((int)to_int(arguments[0]), (int)to_int(arguments[1]),
                                              to_pattern(arguments[2])));
}

const primitive pattern_events_primitives[] = {
    {"collect", 1, collect},
    {"uncollect", 1, uncollect},
    {"mono", 1, mono},
    {"shiftPositions", 3, shift_positions},
    {0},
};
