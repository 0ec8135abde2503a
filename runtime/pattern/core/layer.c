// `stack`, which plays several patterns at once, and `cat`, which plays them in rotation.
//
// In a `cat` of n patterns, each *turn* lasts one tick. Tick i belongs to pattern i mod n, which
// then plays its own cycle number i div n.
#include "runtime/pattern/core/shapes.h"

typedef struct {
  tick_node time; // of a `cat`, whose turns last a tick each
  int64_t turns;  // in one rotation of a `cat`; if there is only one item, it has them all
  size_t count;
  const pattern *items[];
} group;

static group *group_new(ask_function *ask, size_t capacity) {
  group *made = node_new(sizeof *made + capacity * sizeof(const pattern *), ask);
  made->time.base.traits = TRAITS_ALL;
  made->time.base.is_steady = true;
  made->time.base.is_continuous = true;
  return made;
}

static void group_add(group *made, const pattern *item) {
  made->items[made->count++] = item;
  made->time.base.traits &= item->traits;
  made->time.base.is_steady &= item->is_steady;
  made->time.base.is_continuous &= item->is_continuous;
}

static void ask_stack(const pattern *self, query *q, const span *asked, want wanted) {
  const group *node = (const group *)self;
  for (size_t i = 0; i < node->count; i++)
    pattern_ask(node->items[i], q, asked, wanted);
}

static pattern *stack_new(size_t count, const pattern *const *items) {
  group *made = group_new(ask_stack, count);
  for (size_t i = 0; i < count; i++)
    if (!is_silent(items[i]))
      group_add(made, items[i]);
  return &made->time.base;
}

const pattern *pattern_stack(size_t count, const pattern *const *items) {
  pattern *made = stack_new(count, items);
  node_set_steps(made, count ? pattern_steps(items[0]) : NULL);
  for (size_t i = 1; i < count; i++)
    node_set_common_steps(made, made, items[i]);
  return made;
}

const pattern *pattern_overlay(const pattern *first, const pattern *second) {
  return stack_new(2, (const pattern *[]){first, second});
}

static inline const pattern *item_at(const group *node, int64_t turn) {
  return node->items[node->count == 1 ? 0 : turn];
}

// The slow path, for times too large to count in ticks.
__attribute__((noinline)) static void ask_far_cat(const group *node, query *q, const span *asked,
                                                  want wanted) {
  size_t first = q->count;
  span ticks = span_rescale(asked, node->time.rate, node->time.shift, 1);
  for (cycle_walk walk = cycle_walk_over(&ticks); cycle_walk_next(&walk);) {
    rational behind;
    const pattern *item = item_at(node, turn_of_cycle(node->turns, walk.cycle, &behind));
    pattern_ask_delayed(item, behind, q, &walk.piece, wanted);
  }
  query_rescale(q, first, 1, -node->time.shift, node->time.rate);
}

// Plays the item's cycle number `round` in one tick. `begin` and `end` are as for push_constant.
__attribute__((noinline)) static void ask_turn(const pattern *item, int64_t round, int64_t tick,
                                               int64_t rate, const rational *begin,
                                               const rational *end, query *q, want wanted) {
  size_t first = q->count;
  span own = {begin ? rescale(*begin, rate, round - tick, 1) : rational_whole(round),
              end ? rescale(*end, rate, round - tick, 1) : rational_whole(round + 1)};
  pattern_ask(item, q, &own, wanted);
  if (q->count > first)
    query_rescale(q, first, 1, tick - round, rate);
}

void cat_ask(const pattern *self, query *q, const span *asked, want wanted) {
  const group *node = (const group *)self;
  tick_range ticks;
  if (!ticks_over(asked, node->time.rate, &ticks)) {
    ask_far_cat(node, q, asked, wanted);
    return;
  }
  for (int64_t i = ticks.first; i <= ticks.last; i++) {
    guard_step();
    division round = divide_down(i + node->time.shift, node->turns);
    const pattern *item = item_at(node, round.remainder);
    const rational *begin = cut_before(&ticks, i, asked), *end = cut_after(&ticks, i + 1, asked);
    if (as_constant(item)) // every cycle of it is the same
      push_constant(as_leaf(item), q, i, i + 1, node->time.rate, begin, end, wanted);
    else if (!is_silent(item))
      ask_turn(item, round.quotient, i, node->time.rate, begin, end, q, wanted);
  }
}

static const pattern *cat_new(int64_t turns, size_t count, const pattern *const *items) {
  if (turns <= 1)
    return turns == 1 ? items[0] : pattern_silence();
  group *made = group_new(cat_ask, count);
  made->time.rate = 1;
  made->time.has_single_ticks = true;
  made->turns = turns;
  for (size_t i = 0; i < count; i++)
    group_add(made, items[i]);
  return &made->time.base;
}

const pattern *pattern_cat(size_t count, const pattern *const *items) {
  return cat_new((int64_t)count, count, items);
}

const pattern *pattern_repeat_cycles(int64_t times, const pattern *p) {
  return cat_new(times, 1, &p);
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
