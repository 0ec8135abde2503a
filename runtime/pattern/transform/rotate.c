// `rot`: moving each cycle's values along its events, in the order in which they were written.
#include "runtime/pattern/node.h"
#include "runtime/pattern/order.h"
#include "runtime/pattern/transform.h"

typedef struct {
  pattern base;
  int64_t shift;
  const pattern *child;
} rotation;

static bool fragments_touch(const event *a, const event *b) {
  return (rational_equal(a->part.end, b->part.begin) ||
          rational_equal(b->part.end, a->part.begin)) &&
         event_compare_wholes(a, b) == 0 && value_equal(a->value, b->value);
}

// Joins each fragment to the next fragment of the same event that touches it. Tidal joins fragments
// only in pairs, so an event in three or more fragments counts as several, and we do the same.
static void join_fragment_pairs(query *q, size_t first) {
  for (size_t i = first; i < q->count; i++) {
    event *e = &q->events[i];
    if (event_has_whole(e) && span_compare(&e->whole, &e->part) == 0)
      continue;
    for (size_t other = i + 1; other < q->count; other++) {
      guard_step();
      if (fragments_touch(e, &q->events[other])) {
        e->part = span_hull(&e->part, &q->events[other].part);
        query_remove(q, other, other + 1);
        break;
      }
    }
  }
}

static int compare_as_written(const event *a, const event *b) {
  int order = positions_compare(a->positions, b->positions);
  if (!order)
    order = event_compare_wholes(a, b);
  if (!order)
    order = span_compare(&a->part, &b->part);
  return order ? order : value_compare(a->value, b->value);
}

// Going back by more places than there are events moves nothing.
static size_t forward_shift(int64_t shift, size_t count) {
  if (shift >= 0)
    return (size_t)((uint64_t)shift % count);
  return shift < -(int64_t)count ? 0 : count - (size_t)-shift;
}

static void ask_rotation(const pattern *self, query *q, const span *asked, want wanted) {
  const rotation *node = (const rotation *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    span cycle = span_of_cycle(walk.cycle);
    pattern_ask_with_positions(node->child, q, &cycle);
    join_fragment_pairs(q, first);
    query_sort(q, first, compare_as_written);
    size_t count = q->count - first;
    for (size_t i = 0; i < count; i++) {
      event e = q->events[first + i];
      if (!span_intersect(&e.part, &walk.piece, &e.part) || !event_is_wanted(&e, wanted))
        continue;
      e.value = q->events[first + (i + forward_shift(node->shift, count)) % count].value;
      if (!q->keeps_positions)
        e.positions = NULL;
      *query_push(q) = e;
    }
    query_remove(q, first, first + count);
  }
}

const pattern *pattern_rotate(int64_t shift, const pattern *p) {
  if (shift == 0)
    return p;
  rotation *node = node_like(p, sizeof *node, ask_rotation);
  *node = (rotation){node->base, shift, p};
  node->base.is_steady = p->traits & TRAIT_DISCRETE; // it cuts what is asked out of whole cycles
  return pattern_cache_cycles(&node->base);
}
