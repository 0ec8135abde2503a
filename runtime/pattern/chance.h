// Patterns that drop or choose at random. Each draws from `rand`, `ahead` cycles later than the
// time in question, which is how the choices within one mini-notation string are kept apart.
#pragma once

#include "runtime/pattern/pattern.h"

// Keeps the events whose draw is at least `amount`, or with `inverted` the others.
const pattern *pattern_degrade(double amount, bool inverted, rational ahead, const pattern *p);

// Plays one of the items in each cycle, with its events cut off at the cycle's ends.
const pattern *pattern_choice(size_t count, const pattern *const *items, rational ahead);
