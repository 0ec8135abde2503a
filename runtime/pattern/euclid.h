// Euclidean rhythms: pulses spread as evenly as they can be over a number of steps.
#pragma once

#include "runtime/pattern/pattern.h"

// Plays `on` at each pulse and `off` at the other steps. Negative pulses swap the two.
const pattern *pattern_euclid(int64_t pulses, int64_t steps, const pattern *on, const pattern *off);

// Mini-notation's `(pulses, steps, rotation)`, given as three patterns of Int. With `opposite`, `p`
// holds Bools, and the steps between pulses play their opposite rather than nothing.
const pattern *pattern_euclid_rotated(const pattern *const numbers[3], bool opposite,
                                      const pattern *p);
