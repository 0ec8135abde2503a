// The stage's tempo and position, for threads other than the scheduler's.
#include <math.h>

#include "runtime/scheduler/internal.h"
#include "runtime/value/buffer.h"

tempo sequencer_tempo(sequencer *s) {
  double now = sequencer_now(s);
  mutex_lock(&s->lock);
  tempo steady = timeline_latest(&s->timeline);
  if (s->has_outside)
    steady = s->outside;
  else if (s->is_running)
    steady = timeline_tempo_at(&s->timeline, now);
  else
    steady = (tempo){now, 0, s->cues.cps > 0 ? s->cues.cps : steady.cps};
  mutex_unlock(&s->lock);
  return steady;
}

double sequencer_cps(sequencer *s) {
  mutex_lock(&s->lock);
  double cps = s->cues.cps > 0  ? s->cues.cps
               : s->has_outside ? s->outside.cps
                                : timeline_latest(&s->timeline).cps;
  mutex_unlock(&s->lock);
  return cps;
}

metre sequencer_metre(sequencer *s) {
  mutex_lock(&s->lock);
  metre counted = s->slot_table->streams[s->slot_table->chosen].routing->metre;
  mutex_unlock(&s->lock);
  return counted;
}

void sequencer_follow(sequencer *s, tempo outside) {
  if (!(outside.cps == 0 || sequencer_allows_cps(outside.cps)) || !isfinite(outside.time) ||
      !(fabs(outside.cycle) <= SEQUENCER_LAST_CYCLE))
    return;
  mutex_lock(&s->lock);
  s->outside = outside;
  s->has_outside = true;
  sequencer_wake(s);
  mutex_unlock(&s->lock);
}

rational instant_at(double cycle, rational quantum) {
  if (rational_sign(quantum) <= 0)
    quantum = rational_of(1, 4096);
  rational count = rational_ceiling(rational_divide(rational_from_double(cycle), quantum));
  return rational_reduce(rational_multiply(count, quantum));
}

// Gives the cycle that sounds now, or with `ahead` the one that the scheduler has come to.
static rational find_cycle(sequencer *s, bool ahead) {
  double now = sequencer_now(s);
  mutex_lock(&s->lock);
  bool stands = s->cues.jumps || !s->is_running;
  rational standing = s->cues.jumps ? s->cues.cycle : rational_whole(0);
  double cycle = timeline_cycle_at(&s->timeline, ahead ? now + s->lead : now);
  mutex_unlock(&s->lock);
  return stands ? standing : instant_at(cycle, ahead ? s->settings.quantize : rational_whole(0));
}

rational sequencer_cycle(sequencer *s) { return find_cycle(s, false); }

rational sequencer_next_instant(sequencer *s) { return find_cycle(s, true); }

const char *sequencer_tempo_fault(double cps) {
  if (isnan(cps))
    return "this tempo is not a number";
  return string_format("the tempo must be from 0.000001 to 1000 cycles a second, not %g", cps);
}
