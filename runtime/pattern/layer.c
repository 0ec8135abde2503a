// Several patterns at once, or taking turns of a cycle each.
#include "runtime/pattern/shapes.h"
#include "runtime/pattern/ticks.h"

typedef struct {
  pattern base;
  int64_t turns; // of a `cat`; with a single item, it takes them all
  size_t count;
  const pattern *items[];
} group;

static group *group_new(ask_function *ask, size_t room) {
  group *made = node_new(sizeof *made + room * sizeof(const pattern *), ask);
  made->base.traits = TRAITS_ALL;
  return made;
}

static void group_add(group *made, const pattern *item) {
  made->items[made->count++] = item;
  made->base.traits &= item->traits;
}

static void ask_stack(const pattern *self, query *q, const span *asked, want wanted) {
  const group *node = (const group *)self;
  for (size_t i = 0; i < node->count; i++)
    pattern_ask(node->items[i], q, asked, wanted);
}

static pattern *layered(size_t count, const pattern *const *items) {
  group *made = group_new(ask_stack, count);
  for (size_t i = 0; i < count; i++)
    if (!is_silent(items[i]))
      group_add(made, items[i]);
  return &made->base;
}

const pattern *pattern_stack(size_t count, const pattern *const *items) {
  pattern *made = layered(count, items);
  node_set_steps(made, count ? pattern_steps(items[0]) : NULL);
  for (size_t i = 1; i < count; i++)
    node_set_common_steps(made, made, items[i]);
  return made;
}

const pattern *pattern_overlay(const pattern *first, const pattern *second) {
  return layered(2, (const pattern *[]){first, second});
}

// Whose turn a cycle is, and how many cycles that pattern is behind.
static inline const pattern *take_turn(const group *node, rational cycle, rational *behind) {
  int64_t index = 0;
  if (cycle.denominator == 1) {
    division round = divide_down(cycle.numerator, node->turns);
    index = round.remainder;
    *behind = rational_whole(cycle.numerator - round.quotient);
  } else {
    rational turns = rational_whole(node->turns);
    index = rational_to_int(rational_modulo(cycle, turns));
    *behind = rational_subtract(cycle, rational_floor(rational_divide(cycle, turns)));
  }
  return node->items[node->count == 1 ? 0 : index];
}

static void ask_cat(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    rational behind;
    const pattern *item = take_turn((const group *)self, walk.cycle, &behind);
    if (as_leaf(item)) // every cycle of a leaf is the same
      leaf_ask(item, q, &walk.piece, wanted);
    else
      pattern_ask_delayed(item, behind, q, &walk.piece, wanted);
  }
}

static const pattern *taking_turns(int64_t turns, size_t count, const pattern *const *items) {
  if (turns <= 1)
    return turns == 1 ? items[0] : pattern_silence();
  group *made = group_new(ask_cat, count);
  made->turns = turns;
  for (size_t i = 0; i < count; i++)
    group_add(made, items[i]);
  return &made->base;
}

const pattern *pattern_cat(size_t count, const pattern *const *items) {
  return taking_turns((int64_t)count, count, items);
}

const pattern *pattern_repeat_cycles(int64_t times, const pattern *p) {
  return taking_turns(times, 1, &p);
}

const pattern *pattern_fastcat(size_t count, const pattern *const *items) {
  if (count == 1)
    return items[0];
  rational sum = rational_whole(0);
  size_t counted = 0;
  for (; counted < count && items[counted]->has_steps; counted++)
    sum = rational_add(sum, items[counted]->steps);
  const pattern *made = pattern_fast(rational_whole((int64_t)count), pattern_cat(count, items));
  return pattern_with_steps(counted == count ? &sum : NULL, made);
}
