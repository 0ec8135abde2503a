// The primitives of rhythm.tidalc: giving a pattern's values another rhythm.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value structure_from(value *arguments) {
  return from_pattern(pattern_struct(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value mask(value *arguments) {
  return from_pattern(pattern_mask(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value sew(value *arguments) {
  return from_pattern(
      pattern_sew(to_pattern(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value segment(value *arguments) {
  return from_pattern(pattern_segment(to_rational(arguments[0]), to_pattern(arguments[1])));
}

// A whole number of repeats is the same in every cycle, so it needs no squeezing.
static value ply(value *arguments) {
  rational times = rational_reduce(to_rational(arguments[0]));
  const pattern *p = to_pattern(arguments[1]);
  if (times.denominator == 1 && times.numerator > 0)
    return from_pattern(pattern_subdivide(times.numerator, NULL, p));
  return from_pattern(pattern_fill(pattern_fast(times, pattern_pure(value_unit())), p));
}

static value fill(value *arguments) {
  return from_pattern(pattern_fill(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value per_cycle(value *arguments) {
  return from_pattern(pattern_per_cycle(arguments[0], to_pattern(arguments[1])));
}

const primitive transform_rhythm_primitives[] = {
    {"struct", 2, structure_from},
    {"mask", 2, mask},
    {"sew", 3, sew},
    {"segment", 2, segment},
    {"ply", 2, ply},
    {"fillEvents", 2, fill},
    {"fromCycleEvents", 2, per_cycle},
    {0},
};
