// Patterns that are built for each cycle, from all of that cycle's events.
#include "runtime/pattern/cache.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"

typedef struct {
  pattern base;
  result_cache *built;
  const pattern *child;
} per_cycle_node;

// A cycle's events are the key of a cache: after a count, the start, the end and the value of each.
enum { VALUES_PER_EVENT = 3 };

static value build_from_events(const void *build, const value *key) {
  value events = list_empty();
  for (int64_t left = key[0].integer; left > 0; left -= VALUES_PER_EVENT)
    events = list_prepend(tuple_of(VALUES_PER_EVENT, &key[1 + left - VALUES_PER_EVENT]), events);
  return from_pattern(to_pattern(apply1(*(const value *)build, events)));
}

static void ask_per_cycle(const pattern *self, query *q, const span *asked, want wanted) {
  const per_cycle_node *node = (const per_cycle_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    pattern_ask_cycle(node->child, q, walk.cycle);
    size_t count = VALUES_PER_EVENT * (q->count - first);
    value *key = arena_new(&q->arena, (1 + count) * sizeof(value)), *next = key;
    *next++ = from_int((int64_t)count);
    for (const event *e = q->events + first; e < q->events + q->count; e++) {
      span whole = event_whole_or_part(e);
      *next++ = from_rational(whole.begin);
      *next++ = from_rational(whole.end);
      *next++ = value_keep(e->value);
    }
    q->count = first;
    pattern_ask(result_cache_get_array(node->built, key).pattern, q, &walk.piece, wanted);
  }
}

static value build_zoom(const void *p, const value *ends) {
  return from_pattern(pattern_zoom((span){to_rational(ends[0]), to_rational(ends[1])}, p));
}

static void ask_stretch(const pattern *self, query *q, const span *asked, want wanted) {
  const per_cycle_node *node = (const per_cycle_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    pattern_ask_cycle(node->child, q, walk.cycle);
    if (q->count == first)
      continue;
    span used = event_whole_or_part(&q->events[first]);
    for (; q->count > first; q->count--) {
      span whole = event_whole_or_part(&q->events[q->count - 1]);
      used = span_hull(&used, &whole);
    }
    span window = span_in_first_cycle(&used);
    value ends[] = {from_rational(window.begin), from_rational(window.end)};
    pattern_ask(result_cache_get(node->built, ends).pattern, q, &walk.piece, wanted);
  }
}

static per_cycle_node *per_cycle_node_new(ask_function *ask, const pattern *p) {
  per_cycle_node *node = node_new(sizeof *node, ask);
  node->child = p;
  node_set_steps(&node->base, pattern_steps(p));
  return node;
}

const pattern *pattern_per_cycle(value build, const pattern *p) {
  per_cycle_node *node = per_cycle_node_new(ask_per_cycle, p);
  node->built = result_cache_new(build_from_events, heap_copy(&build, sizeof build), 1, true);
  return &node->base;
}

const pattern *pattern_stretch(const pattern *p) {
  per_cycle_node *node = per_cycle_node_new(ask_stretch, pattern_share(p));
  node->built = result_cache_new(build_zoom, node->child, 2, true);
  return &node->base;
}
