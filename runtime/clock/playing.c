// Which voices are playing, and where on the timeline each of them stands.
#include <math.h>
#include <stdlib.h>

#include "runtime/clock/scheduler.h"
#include "runtime/value/heap.h"

double playing_position(const voice *v) {
  const progress *p = &v->progress;
  if (playing_has_entry(v))
    return playing_on_timeline(v, v->entries[p->next].at);
  return fmax(p->from, playing_on_timeline(v, (double)(p->slice + p->is_asked) / SLICES_PER_CYCLE));
}

void playing_seek(voice *v, double cycle) {
  progress *p = &v->progress;
  p->from = cycle;
  p->slice = (int64_t)floor((cycle - p->start + p->origin) * SLICES_PER_CYCLE);
  p->is_placed = true;
  p->is_asked = p->waits = false;
}

bool playing_is_over(const voice *v) {
  const progress *p = &v->progress;
  return p->is_once && !playing_has_entry(v) &&
         (double)(p->slice + p->is_asked) >= (p->origin + 1) * SLICES_PER_CYCLE;
}

// A voice that takes over from one that was still waiting makes up what that one owed.
static double starting_point(cast waiting, const voice *fresh, double from) {
  for (size_t i = 0; i < waiting.count; i++) {
    const voice *old = waiting.voices[i];
    if (old->stream == fresh->stream && (old->members || (old->name && old->name == fresh->name)))
      return playing_position(old);
  }
  return from;
}

static int by_arrival(const void *a, const void *b) {
  uint64_t left = (*(voice *const *)a)->progress.arrival,
           right = (*(voice *const *)b)->progress.arrival;
  return (left > right) - (left < right);
}

cast playing_by_seniority(cast all) {
  all.voices = heap_copy(all.voices, all.count * sizeof(voice *));
  qsort(all.voices, all.count, sizeof(voice *), by_arrival);
  return all;
}

void playing_recast(scheduler *c, double from) {
  cast made = {0}, waiting = {0}, slots = cast_of(c->lineup, c->cast, !c->stage->settings.live);
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    if (v->progress.is_once && !playing_is_over(v) && !v->take->failed)
      HEAP_PUSH(made.voices, made.count, v);
    else if (v->progress.waits)
      HEAP_PUSH(waiting.voices, waiting.count, v);
  }
  for (size_t i = 0; i < slots.count; i++) {
    voice *v = slots.voices[i];
    if (!v->progress.is_placed) {
      playing_seek(v, starting_point(waiting, v, from));
      v->progress.arrival = ++c->arrivals;
      v->progress.is_heavy = v->take->is_slow;
    }
    HEAP_PUSH(made.voices, made.count, v);
  }
  c->cast = made;
  c->left_at = INFINITY;
  onces_show(c);
  made = playing_by_seniority(made);
  for (size_t i = 0; i < made.count; i++)
    made.voices[i]->progress.is_senior = i < SENIORS;
}

void playing_ask_again(scheduler *c) {
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    if (!v->progress.is_heavy && !v->progress.waits && playing_position(v) >= c->frontier)
      playing_seek(v, c->frontier);
  }
}

const wiring *playing_wiring(const scheduler *c, const voice *v) {
  // A `once` may be ahead of the quantized change that starts its stream.
  const lineup *in =
      (size_t)v->stream < c->lineup->stream_count ? c->lineup : stage_lineup(c->stage);
  return in->streams[v->stream].wiring;
}
