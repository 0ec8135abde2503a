// The stage's tempo and position, for threads other than the scheduler's.
#include <math.h>

#include "runtime/clock/backstage.h"
#include "runtime/value/buffer.h"

tempo stage_tempo(stage *s) {
  double now = stage_now(s);
  pthread_mutex_lock(&s->lock);
  tempo steady = timeline_latest(&s->timeline);
  if (s->has_outside)
    steady = s->outside;
  else if (s->is_running)
    steady = timeline_tempo_at(&s->timeline, now);
  else
    steady = (tempo){now, 0, s->cues.cps > 0 ? s->cues.cps : steady.cps};
  pthread_mutex_unlock(&s->lock);
  return steady;
}

double stage_cps(stage *s) {
  pthread_mutex_lock(&s->lock);
  double cps = s->cues.cps > 0  ? s->cues.cps
               : s->has_outside ? s->outside.cps
                                : timeline_latest(&s->timeline).cps;
  pthread_mutex_unlock(&s->lock);
  return cps;
}

metre stage_metre(stage *s) {
  pthread_mutex_lock(&s->lock);
  metre counted = s->lineup->streams[s->lineup->chosen].wiring->metre;
  pthread_mutex_unlock(&s->lock);
  return counted;
}

void stage_follow(stage *s, tempo outside) {
  if (!(outside.cps == 0 || stage_allows_cps(outside.cps)) || !isfinite(outside.time) ||
      !(fabs(outside.cycle) <= STAGE_LAST_CYCLE))
    return;
  pthread_mutex_lock(&s->lock);
  s->outside = outside;
  s->has_outside = true;
  stage_wake(s);
  pthread_mutex_unlock(&s->lock);
}

rational instant_at(double cycle, rational quantum) {
  if (rational_sign(quantum) <= 0)
    quantum = rational_of(1, 4096);
  rational count = rational_ceiling(rational_divide(rational_from_double(cycle), quantum));
  return rational_reduce(rational_multiply(count, quantum));
}

// Gives the cycle that sounds now, or with `ahead` the one that the scheduler has come to.
static rational find_cycle(stage *s, bool ahead) {
  double now = stage_now(s);
  pthread_mutex_lock(&s->lock);
  bool stands = s->cues.jumps || !s->is_running;
  rational standing = s->cues.jumps ? s->cues.cycle : rational_whole(0);
  double cycle = timeline_cycle_at(&s->timeline, ahead ? now + s->lead : now);
  pthread_mutex_unlock(&s->lock);
  return stands ? standing : instant_at(cycle, ahead ? s->settings.quantize : rational_whole(0));
}

rational stage_cycle(stage *s) { return find_cycle(s, false); }

rational stage_next_instant(stage *s) { return find_cycle(s, true); }

const char *stage_tempo_fault(double cps) {
  if (isnan(cps))
    return "this tempo is not a number";
  return string_format("the tempo must be from 0.000001 to 1000 cycles a second, not %g", cps);
}
