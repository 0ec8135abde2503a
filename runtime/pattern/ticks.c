// Counting in ticks, for times that need more than 64 bits on the way.
#include "runtime/pattern/ticks.h"

division tick_at_slowly(rational time, int64_t rate) {
  rational exact = rational_multiply(time, rational_whole(rate)), tick = rational_floor(exact);
  if (!rational_is_small(tick))
    return (division){MAX_TICKS, 0};
  return (division){rational_to_int(tick), !rational_equal(exact, tick)};
}
