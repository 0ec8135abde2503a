// Seconds in the form that system calls take. Private to this folder.
#pragma once

#include <math.h>
#include <stdint.h>
#include <time.h>

// A time or a length of time, limited to the range from 0 to INT32_MAX seconds.
static inline struct timespec timespec_of(double seconds) {
  seconds = fmin(fmax(seconds, 0), INT32_MAX);
  time_t whole = (time_t)seconds;
  return (struct timespec){whole, (long)((seconds - (double)whole) * 1e9)};
}
