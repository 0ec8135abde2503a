// A node that caches whole cycles of a steady pattern.
//
// Some parents need all of a child's events in each slice, as an arpeggio needs its chords, so the
// child would repeat its work in every slice of a cycle. After the first slice, this node asks the
// child for the entire cycle, and stores the events with the query. It then answers later slices by
// clipping those events. For a steady pattern, that gives the same result by definition.
#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

enum {
  MAX_CACHED_CYCLES = 16,
  MIN_SLICES = 4,        // a cycle that is asked for in fewer slices is not worth caching
  MAX_CYCLE_EVENTS = 512 // estimated; more would be slow to search, and would delay one slice
};

// Rounding to doubles keeps order, so if two approximate spans are disjoint, the exact ones are
// too.
typedef struct {
  double begin, end;
} approximate_span;

static approximate_span approximate(const span *s) {
  return (approximate_span){rational_to_double(s->begin), rational_to_double(s->end)};
}

// One cycle of a pattern's events. They are stored in a query of their own, which outlives the
// slice.
typedef struct cached_cycle {
  const pattern *child; // NULL while the entry is unused
  int64_t cycle;
  uint64_t question; // the latest that has used it
  query *answer;
  const approximate_span *parts; // of its events, for a quick search
} cached_cycle;

static cached_cycle *find_cycle(const query *q, const pattern *child, int64_t cycle) {
  for (size_t i = 0; q->cycles && i < MAX_CACHED_CYCLES; i++) {
    cached_cycle *entry = &q->cycles[i];
    if (entry->child == child && entry->cycle == cycle && entry->answer->state == q->state &&
        entry->answer->keeps_positions == q->keeps_positions)
      return entry;
  }
  return NULL;
}

// An entry may be replaced only if neither this question nor the previous one has used it. This
// question's events may point into it, and the previous question's cycles are likely to be needed
// again.
static cached_cycle *find_free_entry(query *q) {
  if (!q->cycles)
    q->cycles = heap_new_array(MAX_CACHED_CYCLES, sizeof *q->cycles);
  for (cached_cycle *entry = q->cycles; entry < q->cycles + MAX_CACHED_CYCLES; entry++)
    if (!entry->child || entry->question + 1 < q->question)
      return entry;
  return NULL;
}

static void store_cycle(query *q, const pattern *child, int64_t cycle) {
  cached_cycle *entry = find_free_entry(q);
  if (!entry)
    return;
  query *own = entry->answer ? entry->answer : query_new();
  *entry = (cached_cycle){NULL, cycle, q->question, own, NULL};
  query_reset(own);
  own->is_sliced = false; // so that nodes inside it cache no cycles of their own
  own->state = q->state;
  own->keeps_positions = q->keeps_positions;
  own->max_events = q->max_events;
  own->too_many = q->too_many;
  pattern_ask_cycle(child, own, rational_whole(cycle));
  approximate_span *parts = arena_new(&own->arena, own->count * sizeof *parts);
  for (size_t i = 0; i < own->count; i++)
    parts[i] = approximate(&own->events[i].part);
  entry->parts = parts;
  entry->child = child;
}

static void push_slice(cached_cycle *entry, query *q, const span *asked, want wanted) {
  entry->question = q->question;
  const approximate_span around = approximate(asked), *parts = entry->parts;
  for (size_t i = 0, count = entry->answer->count; i < count; i++) {
    if (parts[i].end < around.begin || around.end < parts[i].begin)
      continue;
    event *e = query_push(q);
    *e = entry->answer->events[i];
    q->count -= !span_intersect(&e->part, asked, &e->part) || !event_is_wanted(e, wanted);
  }
}

static void ask_cached(const pattern *self, query *q, const span *asked, want wanted) {
  const pattern *child = node_child(self);
  // A state in the arena cannot be recognised by its address, which is reused.
  tick_range cycles;
  if (!q->is_sliced || (q->state && q->state->in_arena) || !ticks_over(asked, 1, &cycles) ||
      cycles.first != cycles.last || span_is_instant(asked)) {
    pattern_ask(child, q, asked, wanted);
    return;
  }
  cached_cycle *entry = find_cycle(q, child, cycles.first);
  if (entry) {
    push_slice(entry, q, asked, wanted);
    return;
  }
  size_t first = q->count;
  pattern_ask(child, q, asked, wanted);
  double width = rational_to_double(span_length(asked));
  if (width * MIN_SLICES <= 1 && (double)(q->count - first + 1) <= width * MAX_CYCLE_EVENTS &&
      !cycles.holds_end)
    store_cycle(q, child, cycles.first);
}

const pattern *pattern_cache_cycles(const pattern *p) {
  if (!p->is_steady || p->ask == ask_cached || as_leaf(p) || is_silent(p))
    return p;
  return steady_node_around(p, ask_cached);
}
