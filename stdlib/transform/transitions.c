// The primitives of transitions.tidalc: cutting over at a time, and sliding controls.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value interpolate(value *arguments) {
  return from_pattern(pattern_interpolate(to_pattern(arguments[0]), to_pattern(arguments[1]),
                                          to_pattern(arguments[2])));
}

static value starting_from(value *arguments) {
  rational from = to_rational(arguments[0]);
  return from_pattern(pattern_starting(&from, NULL, to_pattern(arguments[1])));
}

static value starting_before(value *arguments) {
  rational until = to_rational(arguments[0]);
  return from_pattern(pattern_starting(NULL, &until, to_pattern(arguments[1])));
}

const primitive transform_transitions_primitives[] = {
    {"interpolate", 3, interpolate},
    {"startingFrom", 2, starting_from},
    {"startingBefore", 2, starting_before},
    {0},
};
