// A pattern node that plays one cycle of each `once`.
#include "runtime/scheduler/once_pattern.h"

#include "runtime/pattern/node.h"
#include "runtime/scheduler/internal.h"
#include "runtime/value/heap.h"

typedef struct {
  const slot_version *version;
  rational start, origin; // its cycle `origin` falls at `start`
} placed_once;

typedef struct {
  pattern base;
  placed_once *items;
  size_t count;
} placed_onces;

static void ask_onces(const pattern *self, query *q, const span *asked, want wanted) {
  const placed_onces *all = (const placed_onces *)self;
  for (const placed_once *each = all->items; each && each < all->items + all->count; each++) {
    span playing = {each->start, rational_add(each->start, rational_whole(1))};
    if (span_intersect(asked, &playing, &playing))
      pattern_ask_delayed(each->version->plain, rational_subtract(each->start, each->origin), q,
                          &playing, wanted);
  }
}

const pattern *once_pattern_of(track_list playing) {
  placed_onces *all = NULL;
  for (size_t i = 0; i < playing.count; i++) {
    const track *t = playing.tracks[i];
    if (!t->progress.is_once)
      continue;
    all = all ? all : node_new(sizeof *all, ask_onces);
    placed_once made = {t->version, instant_at(t->progress.start, rational_whole(0)),
                        rational_from_double(t->progress.origin)};
    HEAP_PUSH(all->items, all->count, made);
  }
  return all ? &all->base : NULL;
}
