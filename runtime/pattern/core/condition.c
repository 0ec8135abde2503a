// Playing one pattern or another according to the time, as `every` and `whenmod` do.
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/ticks.h"
#include "runtime/value/heap.h"

typedef struct {
  pattern base;
  time_test passes;
  const void *data;
  const pattern *changed, *plain;
} condition;

static void ask_when(const pattern *self, query *q, const span *asked, want wanted) {
  const condition *node = (const condition *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);)
    pattern_ask(node->passes(node->data, walk.piece.begin) ? node->changed : node->plain, q,
                &walk.piece, wanted);
}

const pattern *pattern_when(time_test passes, const void *data, bool by_cycle,
                            const pattern *changed, const pattern *plain) {
  condition *made = node_like(plain, sizeof *made, ask_when);
  *made = (condition){made->base, passes, data, changed, plain};
  made->base.traits &= changed->traits;
  made->base.is_steady = by_cycle && changed->is_steady && plain->is_steady;
  return &made->base;
}

typedef struct {
  int64_t period, offset;
} periodic;

static bool is_due(const void *data, rational time) {
  const periodic *every = data;
  int64_t cycle = time.denominator ? tick_at(time, 1).quotient : rational_to_int(time);
  int64_t phase =
      every->period > 0
          ? divide_down(cycle, every->period).remainder
          : rational_to_int(rational_modulo(rational_whole(cycle), rational_whole(every->period)));
  return phase == every->offset;
}

const pattern *pattern_every(int64_t period, int64_t offset, const pattern *changed,
                             const pattern *plain) {
  periodic every = {period, offset};
  return pattern_when(is_due, heap_copy(&every, sizeof every), true, changed, plain);
}

typedef struct {
  rational period, from;
} period_choice;

static bool is_late_in_period(const void *data, rational time) {
  const period_choice *choice = data;
  return !rational_less(rational_modulo(time, choice->period), choice->from);
}

const pattern *pattern_late_in_period(rational period, rational from, const pattern *late,
                                      const pattern *early) {
  if (rational_sign(period) == 0)
    return early;
  period_choice choice = {period, from};
  return pattern_when(is_late_in_period, heap_copy(&choice, sizeof choice),
                      rational_is_whole(period) && rational_is_whole(from), late, early);
}
