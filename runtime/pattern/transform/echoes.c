// The fading echoes of `stut`. One node computes them as they are asked for, so that building the
// pattern stays cheap when an argument is a signal.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"

typedef struct {
  pattern base;
  int64_t count;
  double level;
  rational delay;
  const pattern *child;
} stut_node;

static value with_gain_times(arena *from, value item, double factor) {
  controls *made = controls_copy(from, to_controls(item), 1);
  controls_operate(made, OPERATION_MULTIPLY, (control){SYMBOL("gain"), from_double(factor)});
  return from_controls(made);
}

static void ask_stut(const pattern *self, query *q, const span *asked, want wanted) {
  const stut_node *node = (const stut_node *)self;
  pattern_ask(node->child, q, asked, wanted);
  for (int64_t echo = 1; echo < node->count; echo++) {
    size_t first = q->count;
    pattern_ask_delayed(node->child, rational_multiply(node->delay, rational_whole(echo)), q, asked,
                        wanted);
    double left = (double)(node->count - echo) / (double)node->count;
    for (size_t i = first; i < q->count; i++)
      q->events[i].value =
          with_gain_times(&q->arena, q->events[i].value, left * (1 - node->level) + node->level);
  }
}

const pattern *pattern_stut(int64_t count, double level, rational delay, const pattern *p) {
  stut_node *node = steady_node_like(p, sizeof *node, ask_stut);
  node->base.traits &= TRAIT_DISCRETE;
  node->count = count;
  node->level = level;
  node->delay = delay;
  node->child = p;
  return &node->base;
}
