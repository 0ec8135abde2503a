// Which voices are playing, and where on the timeline each of them stands.
#include <math.h>
#include <stdlib.h>

#include "runtime/scheduler/scheduler.h"
#include "runtime/value/heap.h"

double playing_position(const track *v) {
  const progress *p = &v->progress;
  if (playing_has_entry(v))
    return playing_on_timeline(v, v->entries[p->next].at);
  return fmax(p->from, playing_on_timeline(v, (double)(p->slice + p->is_asked) / SLICES_PER_CYCLE));
}

void playing_seek(track *v, double cycle) {
  progress *p = &v->progress;
  p->from = cycle;
  p->slice = (int64_t)floor((cycle - p->start + p->origin) * SLICES_PER_CYCLE);
  p->is_placed = true;
  p->is_asked = p->waits = false;
}

bool playing_is_over(const track *v) {
  const progress *p = &v->progress;
  return p->is_once && !playing_has_entry(v) &&
         (double)(p->slice + p->is_asked) >= (p->origin + 1) * SLICES_PER_CYCLE;
}

// A voice that takes over from one that was still waiting makes up what that one owed.
static double starting_point(track_list waiting, const track *fresh, double from) {
  for (size_t i = 0; i < waiting.count; i++) {
    const track *old = waiting.tracks[i];
    if (old->stream == fresh->stream && (old->members || (old->name && old->name == fresh->name)))
      return playing_position(old);
  }
  return from;
}

static int by_arrival(const void *a, const void *b) {
  uint64_t left = (*(track *const *)a)->progress.arrival,
           right = (*(track *const *)b)->progress.arrival;
  return (left > right) - (left < right);
}

track_list playing_by_seniority(track_list all) {
  all.tracks = heap_copy(all.tracks, all.count * sizeof(track *));
  qsort(all.tracks, all.count, sizeof(track *), by_arrival);
  return all;
}

void playing_recast(scheduler *c, double from) {
  track_list made = {0}, waiting = {0},
             slots = track_list_of(c->slot_table, c->track_list, !c->sequencer->settings.live);
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    if (v->progress.is_once && !playing_is_over(v) && !v->slot_version->failed)
      HEAP_PUSH(made.tracks, made.count, v);
    else if (v->progress.waits)
      HEAP_PUSH(waiting.tracks, waiting.count, v);
  }
  for (size_t i = 0; i < slots.count; i++) {
    track *v = slots.tracks[i];
    if (!v->progress.is_placed) {
      playing_seek(v, starting_point(waiting, v, from));
      v->progress.arrival = ++c->arrivals;
      v->progress.is_heavy = v->slot_version->is_slow;
    }
    HEAP_PUSH(made.tracks, made.count, v);
  }
  c->track_list = made;
  c->left_at = INFINITY;
  onces_show(c);
  made = playing_by_seniority(made);
  for (size_t i = 0; i < made.count; i++)
    made.tracks[i]->progress.is_senior = i < SENIORS;
}

void playing_ask_again(scheduler *c) {
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    if (!v->progress.is_heavy && !v->progress.waits && playing_position(v) >= c->frontier)
      playing_seek(v, c->frontier);
  }
}

const routing *playing_routing(const scheduler *c, const track *v) {
  // A `once` may be ahead of the quantized change that starts its stream.
  const slot_table *in = (size_t)v->stream < c->slot_table->stream_count
                             ? c->slot_table
                             : sequencer_slot_table(c->sequencer);
  return in->streams[v->stream].routing;
}
