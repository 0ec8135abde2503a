// The primitives of samples.tidalc: playing parts of samples and of cycles.
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value chop(value *arguments) {
  return from_pattern(pattern_chop(to_int(arguments[0]), to_pattern(arguments[1])));
}

static value striate(value *arguments) {
  return from_pattern(pattern_striate(to_int(arguments[0]), NULL, to_pattern(arguments[1])));
}

static value striate_by(value *arguments) {
  double length = to_double(arguments[1]);
  return from_pattern(pattern_striate(to_int(arguments[0]), &length, to_pattern(arguments[2])));
}

static value slice(value *arguments) {
  return from_pattern(
      pattern_slice(to_pattern(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value fit_speed(value *arguments) {
  return from_pattern(pattern_fit_speed(to_double(arguments[0]), to_pattern(arguments[1])));
}

static value bite(value *arguments) {
  return from_pattern(
      pattern_bite(to_int(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

const primitive transform_samples_primitives[] = {
    {"chop", 2, chop},
    {"striate", 2, striate},
    {"striateBy", 3, striate_by},
    {"slice", 3, slice},
    {"fitSpeed", 2, fit_speed},
    {"bite", 3, bite},
    {0},
};
