// A look-ahead limiter for all channels together.
#include "runtime/synth/master.h"

// A little above an orbit's, so that one orbit alone is never turned down here.
static const double ceiling = 0.9995;

// Longer than half a period of any bass note, which thus keeps its shape.
static const double hold_seconds = 0.025;
static const double recovery_seconds = 0.08;

void master_limiter_run(master_limiter *l, block *channels, int count, double rate) {
  double peak = 0, seconds = BLOCK / rate;
  for (int i = 0; i < count; i++)
    peak = greater(peak, block_peak(channels[i]));
  double needed = 1 - ceiling / greater(greater(peak, l->held_peak), ceiling);
  l->rest = needed > 0.98 * l->reduction ? hold_seconds : l->rest - seconds;
  double recovered =
      l->rest > 0 ? l->reduction : flush_tiny(l->reduction * (1 - seconds / recovery_seconds));
  // The gains at both ends of the held block suit its peak, and so do all those between.
  double reduction = greater(needed, recovered);
  block gain = ramp(1 - l->reduction, 1 - reduction);
  for (int i = 0; i < count; i++) {
    block next = channels[i];
    channels[i] = l->held[i] * gain;
    l->held[i] = next;
  }
  l->held_peak = peak;
  l->reduction = reduction;
}
