// The `once`s that are playing. Each is a voice that lasts for a cycle from wherever it was begun.
#include "runtime/scheduler/scheduler.h"

#include "runtime/pattern/node.h"
#include "runtime/value/heap.h"

typedef struct {
  const slot_version *slot_version;
  rational start, origin; // its cycle `origin` falls at `start`
} placed_once;

typedef struct {
  pattern base;
  placed_once *items;
  size_t count;
} placed_onces;

static void ask_onces(const pattern *self, query *q, const span *asked, want wanted) {
  const placed_onces *all = (const placed_onces *)self;
  for (const placed_once *each = all->items; each < all->items + all->count; each++) {
    span playing = {each->start, rational_add(each->start, rational_whole(1))};
    if (span_intersect(asked, &playing, &playing))
      pattern_ask_delayed(each->slot_version->plain, rational_subtract(each->start, each->origin),
                          q, &playing, wanted);
  }
}

void onces_show(const scheduler *c) {
  placed_onces *all = NULL;
  for (size_t i = 0; i < c->track_list.count; i++) {
    const track *v = c->track_list.tracks[i];
    if (!v->progress.is_once)
      continue;
    all = all ? all : node_new(sizeof *all, ask_onces);
    placed_once made = {v->slot_version, instant_at(v->progress.start, rational_whole(0)),
                        rational_from_double(v->progress.origin)};
    HEAP_PUSH(all->items, all->count, made);
  }
  c->sequencer->onces = all ? &all->base : NULL;
}

void onces_begin(scheduler *c, const single *first) {
  if (!first)
    return;
  size_t count = 0;
  for (size_t i = 0; i < c->track_list.count; i++)
    count += c->track_list.tracks[i]->progress.is_once;
  for (const single *each = first; each; each = each->next) {
    if (c->sequencer->settings.live && ++count > MAX_SLOTS) {
      log_warning_once(SEQUENCER_TOO_MANY_ONCES, MAX_SLOTS);
      break;
    }
    news_begin_take(c, each->slot_version, rational_whole(each->cycle));
    track *v = track_new(each->slot_version, NULL, each->stream);
    v->progress = (progress){.is_once = true,
                             .origin = (double)each->cycle,
                             .start = c->frontier,
                             .arrival = ++c->arrivals,
                             .is_senior = c->track_list.count < SENIORS};
    playing_seek(v, c->frontier);
    HEAP_PUSH(c->track_list.tracks, c->track_list.count, v);
  }
  onces_show(c);
}
