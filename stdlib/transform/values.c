// The primitives of values.tidalc: ranges, slides and rotation.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value range(value *arguments) {
  return from_pattern(
      pattern_range(to_pattern(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

// Nothing, unless the bounds are plain floating-point numbers.
static value range_exponential(value *arguments) {
  value low = force(arguments[0]);
  if (!has_kind(low, KIND_DOUBLE) && !has_kind(low, KIND_NOTE))
    return maybe_nothing();
  return maybe_just(
      from_pattern(pattern_range_exponential(low, arguments[1], to_pattern(arguments[2]))));
}

static value smooth(value *arguments) {
  return from_pattern(pattern_smooth(to_pattern(arguments[0])));
}

static value rotate(value *arguments) {
  return from_pattern(pattern_rotate(to_int(arguments[0]), to_pattern(arguments[1])));
}

const primitive transform_values_primitives[] = {
    {"range", 3, range},
    {"rangeExponential", 3, range_exponential},
    {"smooth", 1, smooth},
    {"rot", 2, rotate},
    {0},
};
