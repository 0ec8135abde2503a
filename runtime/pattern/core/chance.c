// The nodes that drop events or choose between patterns at random.
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/random.h"
#include "runtime/value/heap.h"

static double random_for(const span *over, rational time_offset) {
  return random_at(rational_add(span_sample_time(over), time_offset));
}

typedef struct {
  pattern base;
  const pattern *child;
  double amount;
  bool inverted;
  rational time_offset;
} degrade_node;

static void ask_degrade(const pattern *self, query *q, const span *asked, want wanted) {
  const degrade_node *node = (const degrade_node *)self;
  size_t first = q->count, kept = first;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = first; i < q->count; i++) {
    const event *e = &q->events[i];
    double number = random_for(event_has_whole(e) ? &e->whole : &e->part, node->time_offset);
    if ((number >= node->amount) != node->inverted)
      q->events[kept++] = *e;
  }
  q->count = kept;
}

const pattern *pattern_degrade(double amount, bool inverted, rational time_offset,
                               const pattern *p) {
  degrade_node *node = steady_node_like(p, sizeof *node, ask_degrade);
  node->child = p;
  node->amount = amount;
  node->inverted = inverted;
  node->time_offset = time_offset;
  return &node->base;
}

typedef struct {
  pattern base;
  size_t count;
  const pattern *const *items;
  rational time_offset;
} choice_node;

static void ask_choice(const pattern *self, query *q, const span *asked, want wanted) {
  const choice_node *node = (const choice_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    span cycle = span_of_cycle(walk.cycle);
    size_t chosen = (size_t)(random_for(&cycle, node->time_offset) * (double)node->count);
    // Wholes inside the cycle need no clipping. The exception is an instant on a cycle boundary,
    // which may find an event that ends there.
    if (node->items[chosen]->traits & TRAIT_WITHIN_CYCLE && !span_is_instant(asked)) {
      pattern_ask(node->items[chosen], q, &walk.piece, wanted);
      continue;
    }
    // Cutting a whole can make an onset only at the start of the cycle.
    bool inside = wanted == WANT_ONSETS && rational_less(cycle.begin, walk.piece.begin);
    size_t first = q->count, kept = first;
    pattern_ask(node->items[chosen], q, &walk.piece, inside ? WANT_ONSETS : WANT_ALL);
    for (size_t i = first; i < q->count; i++)
      if (overlap_wholes(&q->events[i], &(event){.whole = cycle}))
        q->events[kept++] = q->events[i];
    q->count = kept;
  }
}

const pattern *pattern_choice(size_t count, const pattern *const *items, rational time_offset) {
  if (count == 0)
    return pattern_silence();
  choice_node *node = node_new(sizeof *node, ask_choice);
  node->base.traits = TRAITS_ALL;
  node->base.is_steady = true;
  for (size_t i = 0; i < count; i++) {
    node->base.traits &= items[i]->traits;
    node->base.is_steady &= items[i]->is_steady;
  }
  rational one = rational_whole(1);
  node_set_steps(&node->base, &one);
  node->count = count;
  node->items = heap_copy(items, count * sizeof(const pattern *));
  node->time_offset = time_offset;
  return &node->base;
}
