// The most steps that one number may ask for, as in `x!9`, `0 .. 9` or `x(3,9)`.
#pragma once

#include "runtime/value/guard.h"

// Steps are allocated when a pattern is built. This many take a fraction of a second. It is also
// the limit on onsets in one cycle.
enum { MAX_STEPS = 1000000 };

// A count that may be negative or huge, as a size. Fails the guard if it is over the limit.
static inline size_t step_count(double count) {
  if (count > MAX_STEPS)
    guard_exceed("this asks for %.15g steps or notes, and the limit is %d", count, MAX_STEPS);
  return count > 0 ? (size_t)count : 0;
}
