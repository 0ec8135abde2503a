// Patterns whose cycles come round in rotation. The turn is worked out from the cycle's number, so
// a rotation of a million costs what one of two does.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

typedef struct {
  pattern base;
  rational count;
  turn_function *ask;
  const void *data;
} turns_node;

static void ask_turns(const pattern *self, query *q, const span *asked, want wanted) {
  const turns_node *node = (const turns_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    rational round = rational_floor(rational_divide(walk.cycle, node->count));
    rational turn = rational_subtract(walk.cycle, rational_multiply(round, node->count));
    span own = span_shift(&walk.piece, rational_subtract(round, walk.cycle));
    size_t first = q->count;
    node->ask(node->data, q, rational_to_int(turn), &own, wanted);
    if (q->count > first)
      query_move(q, first, rational_whole(1), rational_subtract(walk.cycle, round));
  }
}

const pattern *pattern_turns(int64_t count, uint8_t traits, turn_function *ask, const void *data) {
  if (count < 1)
    return pattern_silence();
  turns_node *node = node_new(sizeof *node, ask_turns);
  node->base.traits = traits;
  node->count = rational_whole(count);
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
  return pattern_turns(count, TRAITS_ALL, ask_turn_number, pattern_pure(value_unit()));
}

typedef struct {
  rational delay; // of the second turn
  const pattern *child;
} iteration;

static void ask_iteration(const void *data, query *q, int64_t turn, const span *asked,
                          want wanted) {
  const iteration *iter = data;
  pattern_ask_delayed(iter->child, rational_multiply(iter->delay, rational_whole(turn)), q, asked,
                      wanted);
}

const pattern *pattern_iter(int64_t count, bool backwards, const pattern *p) {
  if (count < 1)
    return pattern_silence();
  iteration iter = {rational_of(backwards ? 1 : -1, count), p};
  return pattern_with_steps(pattern_steps(p),
                            pattern_turns(count, p->traits & TRAIT_DISCRETE, ask_iteration,
                                          heap_copy(&iter, sizeof iter)));
}

typedef struct {
  pattern base;
  const pattern *child;
} loop_node;

static void ask_loop(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);)
    pattern_ask_delayed(((const loop_node *)self)->child, walk.cycle, q, &walk.piece, wanted);
}

const pattern *pattern_loop_first(const pattern *p) {
  loop_node *node = node_new(sizeof *node, ask_loop);
  node->base.traits = p->traits;
  node->child = p;
  node_set_steps(&node->base, pattern_steps(p));
  return &node->base;
}
