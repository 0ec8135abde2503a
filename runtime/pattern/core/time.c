// Speeding up and shifting. Both map time by t * scale + offset, so one kind of node does both.
//
// Where possible, no node is added. Two such maps in a row become one. A leaf, a signal, a sequence
// or a `cat` has its own rate and shift, so a copy with other numbers does the same job.
#include "runtime/pattern/core/shapes.h"

// A larger node is not copied. A patterned speed builds a new node for each new value, and that
// must not take longer for a longer sequence.
enum { MAX_COPY_BYTES = 2048 };

typedef struct {
  pattern base;
  const pattern *child;
  time_map to_child, from_child; // from this node's time to the child's, and back
} moved;

static void ask_moved(const pattern *self, query *q, const span *asked, want wanted) {
  const moved *node = (const moved *)self;
  size_t first = q->count;
  span inner = span_map_time(asked, &node->to_child);
  pattern_ask(node->child, q, &inner, wanted);
  if (q->count > first)
    query_map_time(q, first, &node->from_child);
}

bool pattern_is_literal(const pattern *p, value *item) {
  const leaf *l = as_leaf(p->ask == ask_moved ? ((const moved *)p)->child : p);
  if (!l || !l->is_literal)
    return false;
  *item = l->item;
  return true;
}

// False unless the number is whole, and small enough to be a rate or a shift.
static bool as_ticks(rational number, int64_t *ticks) {
  *ticks = rational_to_int(number);
  return rational_equal(number, rational_whole(*ticks)) && *ticks >= -MAX_TICK_RATE &&
         *ticks <= MAX_TICK_RATE;
}

static bool keeps_cycle_boundaries(rational scale, rational offset) {
  return rational_is_whole(scale) && rational_is_whole(offset);
}

// A leaf can repeat itself a whole number of times, and a shift by whole repeats changes nothing.
static pattern *moved_leaf(const leaf *l, rational scale, rational offset) {
  int64_t rate = 0;
  if (!as_ticks(rational_multiply(scale, rational_whole(l->rate)), &rate) ||
      !rational_is_whole(rational_multiply(offset, rational_whole(l->rate))))
    return NULL;
  leaf *made = node_copy(&l->base);
  made->rate = rate;
  return &made->base;
}

static pattern *moved_ticks(const tick_node *old, rational scale, rational offset) {
  int64_t rate = 0, shift = 0;
  if (old->base.size > MAX_COPY_BYTES ||
      !as_ticks(rational_multiply(scale, rational_whole(old->rate)), &rate) ||
      !as_ticks(time_move(offset, rational_whole(old->rate), rational_whole(old->shift)), &shift))
    return NULL;
  tick_node *made = node_copy(&old->base);
  made->rate = rate;
  made->shift = shift;
  if (!old->has_single_ticks && !keeps_cycle_boundaries(scale, offset))
    made->base.traits &= TRAIT_DISCRETE;
  return &made->base;
}

// A copy of `p` that includes the map, which saves mapping each query and each event; or NULL if
// `p` is not of a kind that can.
static pattern *fold_into(rational scale, rational offset, const pattern *p) {
  guard_descend();
  if (as_leaf(p))
    return moved_leaf(as_leaf(p), scale, offset);
  if (p->ask == cat_ask || p->ask == sequence_ask)
    return moved_ticks((const tick_node *)p, scale, offset);
  if (p->ask == signal_ask) {
    continuous *made = node_copy(p);
    made->offset = rational_reduce(time_move(offset, made->scale, made->offset));
    made->scale = rational_reduce(rational_multiply(scale, made->scale));
    return &made->base;
  }
  const pattern *child = as_mapping(p) ? fold_into(scale, offset, as_mapping(p)->child) : NULL;
  if (!child)
    return NULL;
  mapping *made = node_copy(p); // it changes only values, so the move can go below it
  made->child = child;
  made->base.traits = child->traits;
  return &made->base;
}

// `scale` is above zero.
static const pattern *move(rational scale, rational offset, const pattern *p,
                           const rational *steps) {
  if (p->ask == ask_moved) { // time is exact, so two such moves make one
    const moved *inner = (const moved *)p;
    scale = rational_multiply(scale, inner->to_child.scale);
    offset = time_move(offset, inner->to_child.scale, inner->to_child.offset);
    p = inner->child;
  }
  pattern *folded = fold_into(scale, offset, p);
  if (folded) {
    node_set_steps(folded, steps);
    return folded;
  }
  if (is_silent(p) || (rational_equal(scale, rational_whole(1)) && rational_sign(offset) == 0))
    return pattern_with_steps(steps, p);
  moved *made = node_new(sizeof *made, ask_moved);
  made->child = p;
  made->to_child = time_map_of(rational_reduce(scale), rational_reduce(offset));
  made->from_child = time_map_of(rational_divide(rational_whole(1), made->to_child.scale),
                                 rational_reduce(rational_negate(rational_divide(offset, scale))));
  made->base.traits =
      p->traits & (keeps_cycle_boundaries(scale, offset) ? TRAITS_ALL : TRAIT_DISCRETE);
  made->base.is_steady = p->is_steady;
  made->base.is_continuous = p->is_continuous;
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
