// The primitives of layers.tidalc: echoes.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

// A count that is too big for 64 bits is clamped, so that it reaches the guard's limits instead of
// wrapping around.
static value stut(value *arguments) {
  rational count = rational_min(number_to_rational(force(arguments[0])), rational_whole(INT64_MAX));
  return from_pattern(pattern_stut(rational_to_int(rational_max(count, rational_whole(1))),
                                   to_double(arguments[1]), to_rational(arguments[2]),
                                   to_pattern(arguments[3])));
}

const primitive transform_layers_primitives[] = {
    {"stut", 4, stut},
    {0},
};
