// The primitives of conditions.tidalc: choosing between a changed pattern and the plain one.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value within(value *arguments) {
  span window = {to_rational(arguments[0]), to_rational(arguments[1])};
  return from_pattern(pattern_within(window, to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value chunk(value *arguments) {
  return from_pattern(
      pattern_chunk(to_int(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value count_cycles(value *arguments) {
  return from_pattern(pattern_count_cycles(to_int(arguments[0])));
}

static value late_in_period(value *arguments) {
  return from_pattern(pattern_late_in_period(to_rational(arguments[0]), to_rational(arguments[1]),
                                             to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value matching(value *arguments) {
  return from_pattern(
      pattern_matching(to_bool(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

const primitive transform_conditions_primitives[] = {
    {"within", 4, within},
    {"chunk", 3, chunk},
    {"countCycles", 1, count_cycles},
    {"lateInPeriod", 4, late_in_period},
    {"matching", 3, matching},
    {0},
};
