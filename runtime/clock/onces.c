// The `once`s that are playing. Each is a voice that lasts for a cycle from wherever it was begun.
#include "runtime/clock/scheduler.h"

#include "runtime/pattern/node.h"
#include "runtime/value/heap.h"

typedef struct {
  const take *take;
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
      pattern_ask_delayed(each->take->plain, rational_subtract(each->start, each->origin), q,
                          &playing, wanted);
  }
}

void onces_show(const scheduler *c) {
  placed_onces *all = NULL;
  for (size_t i = 0; i < c->cast.count; i++) {
    const voice *v = c->cast.voices[i];
    if (!v->progress.is_once)
      continue;
    all = all ? all : node_new(sizeof *all, ask_onces);
    placed_once made = {v->take, instant_at(v->progress.start, rational_whole(0)),
                        rational_from_double(v->progress.origin)};
    HEAP_PUSH(all->items, all->count, made);
  }
  c->stage->onces = all ? &all->base : NULL;
}

void onces_begin(scheduler *c, const single *first) {
  if (!first)
    return;
  size_t count = 0;
  for (size_t i = 0; i < c->cast.count; i++)
    count += c->cast.voices[i]->progress.is_once;
  for (const single *each = first; each; each = each->next) {
    if (c->stage->settings.live && ++count > SLOT_LIMIT) {
      log_warning_once(STAGE_TOO_MANY_ONCES, SLOT_LIMIT);
      break;
    }
    news_begin_take(c, each->take, rational_whole(each->cycle));
    voice *v = voice_new(each->take, NULL, each->stream);
    v->progress = (progress){.is_once = true,
                             .origin = (double)each->cycle,
                             .start = c->frontier,
                             .arrival = ++c->arrivals,
                             .is_senior = c->cast.count < SENIORS};
    playing_seek(v, c->frontier);
    HEAP_PUSH(c->cast.voices, c->cast.count, v);
  }
  onces_show(c);
}
