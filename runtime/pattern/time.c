// Speeding up and shifting, which one node does by scaling time and adding to it; and time windows.
#include "runtime/pattern/shapes.h"
#include "runtime/pattern/ticks.h"

typedef struct {
  pattern base;
  const pattern *child;
  rational scale, offset;           // from this node's time to the child's
  rational back_scale, back_offset; // and back
} moved;

static void ask_moved(const pattern *self, query *q, const span *asked, want wanted) {
  const moved *node = (const moved *)self;
  size_t first = q->count;
  span inner = span_move(asked, node->scale, node->offset);
  pattern_ask(node->child, q, &inner, wanted);
  if (q->count > first)
    query_move(q, first, node->back_scale, node->back_offset);
}

void pattern_ask_delayed(const pattern *p, rational delay, query *q, const span *asked,
                         want wanted) {
  size_t first = q->count;
  span earlier = span_shift(asked, rational_negate(delay));
  pattern_ask(p, q, &earlier, wanted);
  query_move(q, first, rational_whole(1), delay);
}

// A leaf can repeat itself a whole number of times.
static pattern *faster_leaf(const leaf *l, rational scale) {
  rational rate = rational_multiply(scale, rational_whole(l->rate));
  if (!rational_is_whole(rate) || rational_less(rational_whole(TICK_RATE_LIMIT), rate))
    return NULL;
  leaf *made = node_copy(&l->base);
  made->rate = rational_to_int(rate);
  made->is_pure = false;
  return &made->base;
}

// `scale` is above zero.
static const pattern *move(rational scale, rational offset, const pattern *p,
                           const rational *steps) {
  if (p->ask == ask_moved) { // time is exact, so two such moves make one
    const moved *inner = (const moved *)p;
    scale = rational_multiply(scale, inner->scale);
    offset = time_move(offset, inner->scale, inner->offset);
    p = inner->child;
  }
  pattern *folded = as_leaf(p) && rational_is_whole(offset) ? faster_leaf(as_leaf(p), scale) : NULL;
  if (folded) {
    node_set_steps(folded, steps);
    return folded;
  }
  if (is_silent(p) || (rational_equal(scale, rational_whole(1)) && rational_sign(offset) == 0))
    return pattern_with_steps(steps, p);
  moved *made = node_new(sizeof *made, ask_moved);
  made->child = p;
  made->scale = rational_reduce(scale);
  made->offset = rational_reduce(offset);
  made->back_scale = rational_divide(rational_whole(1), made->scale);
  made->back_offset = rational_reduce(rational_negate(rational_divide(offset, scale)));
  bool keeps_cycle_lines = rational_is_whole(scale) && rational_is_whole(offset);
  made->base.traits = p->traits & (keeps_cycle_lines ? TRAITS_ALL : TRAIT_DISCRETE);
  node_set_steps(&made->base, steps);
  return &made->base;
}

const pattern *pattern_fast(rational rate, const pattern *p) {
  if (rational_sign(rate) == 0)
    return pattern_silence();
  if (rational_sign(rate) < 0)
    return pattern_rev(pattern_fast(rational_negate(rate), p));
  return move(rate, rational_whole(0), p, pattern_steps(p));
}

const pattern *pattern_slow(rational rate, const pattern *p) {
  return pattern_fast(rational_sign(rate) ? rational_divide(rational_whole(1), rate) : rate, p);
}

const pattern *pattern_early(rational cycles, const pattern *p) {
  return move(rational_whole(1), cycles, p, pattern_steps(p));
}

const pattern *pattern_late(rational cycles, const pattern *p) {
  return pattern_early(rational_negate(cycles), p);
}

typedef struct {
  pattern base;
  const pattern *child;
  span window;
} windowed;

static void ask_during(const pattern *self, query *q, const span *asked, want wanted) {
  const windowed *node = (const windowed *)self;
  span inside;
  if (span_intersect(&node->window, asked, &inside))
    pattern_ask(node->child, q, &inside, wanted);
}

const pattern *pattern_during(span window, const pattern *p) {
  windowed *made = node_new(sizeof *made, ask_during);
  *made = (windowed){made->base, p, window};
  made->base.traits = p->traits;
  return &made->base;
}
