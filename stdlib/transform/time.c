// The primitives of time.tidalc: turning, looping and stretching cycles.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value iter(value *arguments) {
  return from_pattern(
      pattern_iter(to_int(arguments[1]), to_bool(arguments[0]), to_pattern(arguments[2])));
}

static value loop_first(value *arguments) {
  return from_pattern(pattern_loop_first(to_pattern(arguments[0])));
}

static value stretch(value *arguments) {
  return from_pattern(pattern_stretch(to_pattern(arguments[0])));
}

const primitive transform_time_primitives[] = {
    {"iter", 3, iter},
    {"loopFirst", 1, loop_first},
    {"stretch", 1, stretch},
    {0},
};
