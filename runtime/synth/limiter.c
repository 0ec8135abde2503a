// A look-ahead limiter.
#include "runtime/synth/limiter.h"

#define CEILING 0.999
#define HOLD 0.025 // longer than half a period of any bass note, whose shape is thus kept
#define RECOVERY 0.08

void limiter_run(limiter *l, stereo frames[BLOCK], double rate) {
  double peak = block_peak(frames), seconds = BLOCK / rate;
  double needed = 1 - CEILING / greater(greater(peak, l->held_peak), CEILING);
  l->rest = needed > 0.98 * l->reduction ? HOLD : l->rest - seconds;
  double recovered = l->rest > 0 ? l->reduction : settled(l->reduction * (1 - seconds / RECOVERY));
  // The gains at both ends of the held block suit its peak, and so do all those between.
  double reduction = greater(needed, recovered);
  if (reduction > 0 || l->reduction > 0)
    apply_ramp(l->held, BLOCK, 1 - l->reduction, 1 - reduction);
  for (int i = 0; i < BLOCK; i++) {
    stereo next = frames[i];
    frames[i] = l->held[i];
    l->held[i] = next;
  }
  l->held_peak = peak;
  l->reduction = reduction;
}
