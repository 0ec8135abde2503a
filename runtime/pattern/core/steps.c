// The join that counts in steps. Each cycle of the outer pattern is cut wherever an event starts or
// stops; the patterns in each piece are stacked, and the stacks make a sequence, weighted by steps.
#include <stdlib.h>

#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

// A cycle's outer events, moved to cycle 0, and their sequence. It never changes once it is stored.
typedef struct {
  const pattern *built;
  size_t count;
  event events[];
} layout;

typedef struct {
  pattern base;
  const pattern *outer;
  const mapping *mapped; // what makes the outer's values patterns, or NULL if they already are
  const layout *_Atomic *latest;
} step_join;

static bool add_positions(const void *added, query *q, event *e) {
  if (q->keeps_positions)
    e->positions = positions_join(q, e->positions, added);
  return true;
}

static int by_time(const void *a, const void *b) {
  return rational_compare(*(const rational *)a, *(const rational *)b);
}

// The times at which the cycle is cut, in order and each once.
static rational *cuts_of(const layout *cycle, size_t *count) {
  size_t all = 2 * cycle->count + 2;
  rational *cuts = heap_new_array(all, sizeof(rational));
  for (size_t i = 0; i < cycle->count; i++) {
    cuts[2 * i] = cycle->events[i].part.begin;
    cuts[2 * i + 1] = cycle->events[i].part.end;
  }
  cuts[all - 2] = rational_whole(0);
  cuts[all - 1] = rational_whole(1);
  qsort(cuts, all, sizeof(rational), by_time);
  *count = 1;
  for (size_t i = 1; i < all; i++)
    if (!rational_equal(cuts[i], cuts[*count - 1]))
      cuts[(*count)++] = cuts[i];
  return cuts;
}

// `layers` has room for all the events.
static const pattern *stack_during(const step_join *node, const layout *cycle, span piece,
                                   const pattern **layers) {
  size_t count = 0;
  for (const event *e = cycle->events; e < cycle->events + cycle->count; e++) {
    guard_step();
    if (!span_intersect(&piece, &e->part, &(span){0}))
      continue;
    value inner =
        node->mapped ? node->mapped->change(node->mapped->data, NULL, e->value) : e->value;
    layers[count++] = pattern_filter(add_positions, e->positions, inner.pattern);
  }
  return pattern_stack(count, layers);
}

// A piece without steps, such as a rest, is weighted by its length at the rate of the others.
static const pattern *sequence_of(const step_join *node, const layout *cycle) {
  size_t count = 0;
  const rational *cuts = cuts_of(cycle, &count);
  count--;
  const pattern **items = heap_new_array(count, sizeof(const pattern *));
  const pattern **layers = heap_new_array(cycle->count, sizeof(const pattern *));
  rational *weights = heap_new_array(count, sizeof(rational));
  rational steps = rational_whole(0), length = steps;
  for (size_t i = 0; i < count; i++) {
    items[i] = stack_during(node, cycle, (span){cuts[i], cuts[i + 1]}, layers);
    weights[i] = rational_subtract(cuts[i + 1], cuts[i]);
    if (items[i]->has_steps) {
      steps = rational_add(steps, items[i]->steps);
      length = rational_add(length, weights[i]);
    }
  }
  rational rate = rational_sign(length) ? rational_divide(steps, length) : rational_whole(1);
  for (size_t i = 0; i < count; i++)
    weights[i] = items[i]->has_steps ? items[i]->steps : rational_multiply(weights[i], rate);
  return pattern_sequence(count, weights, items);
}

static const position *first_position(const event *e) {
  static const position none;
  return e->positions ? e->positions->items[0] : &none;
}

static bool same_event(const event *a, const event *b) {
  return value_identical(a->value, b->value) && rational_equal(a->part.begin, b->part.begin) &&
         rational_equal(a->part.end, b->part.end) &&
         first_position(a)->begin_column == first_position(b)->begin_column;
}

static bool has_same_events(const layout *known, const query *q, size_t first) {
  if (!known || known->count != q->count - first)
    return false;
  for (size_t i = 0; i < known->count; i++)
    if (!same_event(&known->events[i], &q->events[first + i]))
      return false;
  return true;
}

// The same outer events give the same sequence, so the latest one is reused until they change.
static const pattern *sequence_for(const step_join *node, query *q, rational cycle) {
  size_t first = q->count;
  pattern_ask_cycle(node->outer, q, cycle);
  query_move(q, first, rational_whole(1), rational_negate(cycle));
  const layout *known = atomic_load_explicit(node->latest, memory_order_acquire);
  if (!has_same_events(known, q, first)) {
    layout *made = heap_new(sizeof *made + (q->count - first) * sizeof(event));
    for (const event *e = q->events + first; e < q->events + q->count; e++)
      made->events[made->count++] =
          (event){e->whole, e->part, value_keep(e->value), positions_keep(e->positions)};
    made->built = sequence_of(node, made);
    atomic_store_explicit(node->latest, known = made, memory_order_release);
  }
  q->count = first;
  return known->built;
}

static void ask_step_join(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);)
    pattern_ask(sequence_for((const step_join *)self, q, walk.cycle), q, &walk.piece, wanted);
}

const pattern *pattern_step_join(const pattern *outer) {
  step_join *made = node_new(sizeof *made, ask_step_join);
  made->mapped = as_mapping(outer);
  made->outer = made->mapped ? made->mapped->child : outer;
  made->latest = heap_new(sizeof *made->latest);
  node_set_steps(&made->base, pattern_steps(sequence_for(made, query_new(), rational_whole(0))));
  return &made->base;
}
