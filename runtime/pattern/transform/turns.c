// Patterns whose cycles repeat in rotation. The turn is computed from the cycle's number, so a
// rotation of a million cycles costs no more than one of two.
#include "runtime/pattern/node.h"
#include "runtime/pattern/ticks.h"
#include "runtime/pattern/transform.h"

typedef struct {
  pattern base;
  int64_t count;
  turn_function *ask;
  const void *data;
} turns_node;

static void ask_turns(const pattern *self, query *q, const span *asked, want wanted) {
  const turns_node *node = (const turns_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    rational behind;
    int64_t turn = turn_of_cycle(node->count, walk.cycle, &behind);
    span own = span_shift(&walk.piece, rational_negate(behind));
    size_t first = q->count;
    node->ask(node->data, q, turn, &own, wanted);
    if (q->count > first)
      query_move(q, first, rational_whole(1), behind);
  }
}

const pattern *pattern_turns(int64_t count, const pattern *like, turn_function *ask,
                             const void *data) {
  if (count < 1)
    return pattern_silence();
  turns_node *node = node_new(sizeof *node, ask_turns);
  node->base.traits = like->traits;
  node->base.is_steady = like->is_steady;
  node->count = count;
  node->ask = ask;
  node->data = data;
  return &node->base;
}

static void ask_turn_number(const void *pulse, query *q, int64_t turn, const span *asked,
                            want wanted) {
  size_t first = q->count;
  pattern_ask(pulse, q, asked, wanted);
  for (size_t i = first; i < q->count; i++)
    q->events[i].value = from_int(turn);
}

const pattern *pattern_count_cycles(int64_t count) {
  const pattern *pulse = pattern_pure(value_unit());
  return pattern_turns(count, pulse, ask_turn_number, pulse);
}

typedef struct {
  pattern base;
  int64_t count;
  bool backwards;
  const pattern *child;
} iteration;

static void ask_iteration(const pattern *self, query *q, const span *asked, want wanted) {
  const iteration *node = (const iteration *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    rational behind;
    int64_t turn = turn_of_cycle(node->count, walk.cycle, &behind);
    rational delay = rational_add(behind, rational_of(node->backwards ? turn : -turn, node->count));
    pattern_ask_delayed(node->child, delay, q, &walk.piece, wanted);
  }
}

const pattern *pattern_iter(int64_t count, bool backwards, const pattern *p) {
  if (count < 1)
    return pattern_silence();
  iteration *node = steady_node_like(p, sizeof *node, ask_iteration);
  *node = (iteration){node->base, count, backwards, p};
  node->base.traits &= TRAIT_DISCRETE;
  return &node->base;
}

static void ask_loop(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);)
    pattern_ask_delayed(node_child(self), walk.cycle, q, &walk.piece, wanted);
}

const pattern *pattern_loop_first(const pattern *p) { return steady_node_around(p, ask_loop); }
