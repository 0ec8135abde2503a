// How much time, and how many events, one slot may have for one slice.
#include <math.h>

#include "runtime/pattern/buses.h"
#include "runtime/scheduler/internal.h"

// Room for the events that are made on the way to a few onsets, however low their limit.
enum { MIN_EVENTS = 1 << 16 };

guard_limits sequencer_slice_limits(const sequencer *s) {
  guard_limits limits = s->settings.limits;
  if (!s->settings.live)
    return limits;
  // Half of the time in hand, so that the other slots are still early after one has used it up.
  double budget = fmax(s->settings.latency / 2, 0.01);
  limits.seconds = limits.seconds > 0 ? fmin(limits.seconds, budget) : budget;
  limits.interrupt = NULL;
  limits.too_slow = SEQUENCER_TOO_SLOW;
  return limits;
}

question sequencer_question(const sequencer *s, const controls *state, double cps, double step) {
  question made = {.wanted = pattern_has_buses() ? WANT_ALL : WANT_ONSETS,
                   .state = state,
                   .cps = cps,
                   .trigger = rational_whole(0),
                   .window = fmax(1, step),
                   .most_onsets = s->settings.onset_limit * fmax(1, step),
                   .too_many = s->too_many,
                   .is_live = s->settings.live};
  if (s->settings.live && cps > 0) {
    // A flood is caught within a twentieth of a second, but one big chord is no flood.
    made.window = fmax(1, floor(SLICES_PER_CYCLE * cps / 20)) / SLICES_PER_CYCLE;
    made.most_onsets = fmax(made.most_onsets * made.window / cps, fmin(made.most_onsets, 1000));
  }
  // Far more than that are stopped as they pile up, before they fill the heap.
  made.most_events = (size_t)fmin(fmax(2 * made.most_onsets, MIN_EVENTS), 1e15);
  return made;
}
