// From a time to a random number. The time's phase within a period of 300 cycles is scaled to 29
// bits, and one step of an xorshift generator mixes those bits.
#include "runtime/pattern/random.h"

#include <math.h>

#include "runtime/pattern/pattern.h"

enum { PERIOD = 300 };

static int64_t phase_slowly(rational time) {
  bool negative = rational_sign(time) < 0;
  rational periods = rational_divide(time, rational_whole(negative ? -PERIOD : PERIOD));
  int64_t phase = rational_to_int(
      rational_multiply(rational_fraction(periods), rational_whole(1 << RANDOM_BITS)));
  return negative ? -phase : phase;
}

int64_t random_seed(rational time) {
  // Up to this denominator the product below fits in 64 bits.
  const int64_t largest = (INT64_MAX >> RANDOM_BITS) / PERIOD;
  if (!rational_is_small(time) || time.denominator > largest)
    return random_next(phase_slowly(time));
  int64_t period = time.denominator * PERIOD;
  return random_next(time.numerator % period * (1 << RANDOM_BITS) / period);
}

int64_t random_seed_of_double(double time) {
  double periods = time / PERIOD;
  return isfinite(periods) ? random_next((int64_t)((periods - trunc(periods)) * (1 << RANDOM_BITS)))
                           : 0;
}

// At time 0 the seed is 0, which xorshift never leaves. Tidal 1.10 treats that time as a special
// case; the versions that sample at the midpoint do not.
double random_at(rational time) {
  if (rational_sign(time) == 0 && !pattern_samples_at_midpoint())
    return 0.5;
  return random_unit(random_seed(time));
}

double random_at_double(double time) {
  if (time == 0 && !pattern_samples_at_midpoint())
    return 0.5;
  return random_unit(random_seed_of_double(time));
}

int64_t random_run_seed(rational time) {
  if (rational_sign(time) == 0 && !pattern_samples_at_midpoint())
    return random_seed(rational_whole(9999999));
  return random_seed(time);
}
