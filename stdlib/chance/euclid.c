// The primitives of euclid.tidalc: pulses spread over steps.
#include "runtime/pattern/build.h"
#include "stdlib/primitives.h"

static value on_beats_and_between(value *arguments) {
  return from_pattern(pattern_euclid(to_int(arguments[0]), to_int(arguments[1]),
                                     to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value rotated(bool opposite, const value *arguments) {
  const pattern *numbers[] = {to_pattern(arguments[0]), to_pattern(arguments[1]),
                              to_pattern(arguments[2])};
  return from_pattern(pattern_euclid_rotated(numbers, opposite, to_pattern(arguments[3])));
}

static value euclid_off(value *arguments) { return rotated(false, arguments); }

static value euclid_off_bool(value *arguments) { return rotated(true, arguments); }

const primitive chance_euclid_primitives[] = {
    {"onBeatsAndBetween", 4, on_beats_and_between},
    {"euclidOff", 4, euclid_off},
    {"euclidOffBool", 4, euclid_off_bool},
    {0},
};
