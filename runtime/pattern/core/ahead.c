// The node for a steady pattern that would do the same work again in every slice, as the chords
// under an arpeggio would. It asks for a cycle once and cuts each slice out of that, which is sound
// by what it means to be steady.
#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

enum {
  HELD_COUNT = 16,
  FEWEST_SLICES = 4, // a cycle asked for in fewer pieces is not worth holding
  MAX_EXPECTED = 512 // events in a cycle; more would be slow to search, and slow one slice down
};

// Rounding keeps order, so spans whose rough forms lie apart do too.
typedef struct {
  double begin, end;
} rough_span;

static rough_span roughly(const span *s) {
  return (rough_span){rational_to_double(s->begin), rational_to_double(s->end)};
}

// A cycle of a pattern's events. They are on a query of their own, which outlasts the slice.
typedef struct held_cycle {
  const pattern *child; // NULL while there are none
  int64_t cycle;
  uint64_t question; // the latest that has used it
  query *answer;
  const rough_span *parts; // of its events, for a quick search
} held_cycle;

static held_cycle *find_held(const query *q, const pattern *child, int64_t cycle) {
  for (size_t i = 0; q->held && i < HELD_COUNT; i++) {
    held_cycle *held = &q->held[i];
    if (held->child == child && held->cycle == cycle && held->answer->state == q->state &&
        held->answer->keeps_positions == q->keeps_positions)
      return held;
  }
  return NULL;
}

// This question's events may point into a cycle that it has used, and the last question's cycles
// are likely to be wanted yet.
static held_cycle *find_spare(query *q) {
  if (!q->held)
    q->held = heap_new_array(HELD_COUNT, sizeof *q->held);
  for (held_cycle *held = q->held; held < q->held + HELD_COUNT; held++)
    if (!held->child || held->question + 1 < q->question)
      return held;
  return NULL;
}

static void hold(query *q, const pattern *child, int64_t cycle) {
  held_cycle *held = find_spare(q);
  if (!held)
    return;
  query *own = held->answer ? held->answer : query_new();
  *held = (held_cycle){NULL, cycle, q->question, own, NULL};
  query_reset(own);
  own->is_sliced = false; // so that nodes nested in it share their answers, and hold nothing
  own->state = q->state;
  own->keeps_positions = q->keeps_positions;
  own->max_events = q->max_events;
  own->too_many = q->too_many;
  pattern_ask_cycle(child, own, rational_whole(cycle));
  rough_span *parts = arena_new(&own->arena, own->count * sizeof *parts);
  for (size_t i = 0; i < own->count; i++)
    parts[i] = roughly(&own->events[i].part);
  held->parts = parts;
  held->child = child;
}

static void cut_out(held_cycle *held, query *q, const span *asked, want wanted) {
  held->question = q->question;
  const rough_span around = roughly(asked), *parts = held->parts;
  for (size_t i = 0, count = held->answer->count; i < count; i++) {
    if (parts[i].end < around.begin || around.end < parts[i].begin)
      continue;
    event *e = query_push(q);
    *e = held->answer->events[i];
    q->count -= !span_intersect(&e->part, asked, &e->part) || !event_is_wanted(e, wanted);
  }
}

static void ask_ahead(const pattern *self, query *q, const span *asked, want wanted) {
  const pattern *child = node_child(self);
  // A state in the arena cannot be told from another by its address.
  tick_range cycles;
  if (!q->is_sliced || (q->state && q->state->in_arena) || !ticks_over(asked, 1, &cycles) ||
      cycles.first != cycles.last || span_is_instant(asked)) {
    pattern_ask(child, q, asked, wanted);
    return;
  }
  held_cycle *held = find_held(q, child, cycles.first);
  if (held) {
    cut_out(held, q, asked, wanted);
    return;
  }
  size_t first = q->count;
  pattern_ask(child, q, asked, wanted);
  double width = rational_to_double(span_length(asked));
  if (width * FEWEST_SLICES <= 1 && (double)(q->count - first + 1) <= width * MAX_EXPECTED &&
      !cycles.holds_end)
    hold(q, child, cycles.first);
}

const pattern *pattern_ahead(const pattern *p) {
  if (!p->is_steady || p->ask == ask_ahead || as_leaf(p) || is_silent(p))
    return p;
  return steady_node_around(p, ask_ahead);
}
