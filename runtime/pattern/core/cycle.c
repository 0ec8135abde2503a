// Nodes that work one cycle at a time: reversing, zooming and squeezing.
#include "runtime/pattern/build.h"
#include "runtime/pattern/core/squeeze.h"
#include "runtime/pattern/node.h"

static void ask_split(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);)
    pattern_ask(node_child(self), q, &walk.piece, wanted);
}

const pattern *pattern_split(const pattern *p) { return steady_node_around(p, ask_split); }

static inline span mirror(const span *s, rational sum) {
  return (span){rational_subtract(sum, s->end), rational_subtract(sum, s->begin)};
}

static void ask_rev(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    rational sum = time_move(walk.cycle, rational_whole(2), rational_whole(1));
    span inner = mirror(&walk.piece, sum);
    pattern_ask(node_child(self), q, &inner, want_reversed(wanted));
    for (size_t i = first; i < q->count; i++) {
      event *e = &q->events[i];
      if (event_has_whole(e))
        e->whole = mirror(&e->whole, sum);
      e->part = mirror(&e->part, sum);
    }
  }
}

const pattern *pattern_rev(const pattern *p) { return steady_node_around(p, ask_rev); }

typedef struct {
  pattern base;
  const pattern *child;
  rational begin, length;           // the window of a cycle that is zoomed or squeezed into
  rational back_begin, back_length; // the same, to undo a zoom
} cycle_node;

static cycle_node *cycle_node_new(ask_function *ask, span window, const pattern *child) {
  cycle_node *made = steady_node_like(child, sizeof *made, ask);
  made->child = child;
  made->begin = rational_reduce(window.begin);
  made->length = rational_reduce(span_length(&window));
  return made;
}

static bool lies_in_cycle(const span *window) {
  return rational_sign(window->begin) >= 0 && !rational_less(rational_whole(1), window->end);
}

// Both ends are measured from the start of the cycle in which the span begins.
span span_squeeze(const span *s, rational begin, rational length) {
  rational cycle = rational_floor(s->begin);
  time_map by = time_map_of(length, begin);
  int64_t plus = 0;
  if (by.over && rational_is_small(cycle) && !__builtin_sub_overflow(by.over, by.times, &plus) &&
      !product_overflows(plus, cycle.numerator, &plus) &&
      !__builtin_add_overflow(plus, by.plus, &plus))
    return span_rescale(s, by.times, plus, by.over);
  rational slack = rational_multiply(cycle, rational_subtract(rational_whole(1), length));
  return span_move(s, length, rational_add(slack, begin));
}

static void squeeze_events(query *q, size_t first, rational begin, rational length) {
  for (size_t i = first; i < q->count; i++) {
    event *e = &q->events[i];
    if (event_has_whole(e))
      e->whole = span_squeeze(&e->whole, begin, length);
    e->part = span_squeeze(&e->part, begin, length);
  }
}

static void ask_zoom(const pattern *self, query *q, const span *asked, want wanted) {
  const cycle_node *node = (const cycle_node *)self;
  // After zooming, a whole that started in an earlier cycle than its part may start with that part.
  bool keeps_onsets = node->child->traits & TRAIT_WITHIN_CYCLE;
  size_t first = q->count;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    span inner = span_squeeze(&walk.piece, node->begin, node->length);
    pattern_ask(node->child, q, &inner, keeps_onsets ? wanted : WANT_ALL);
  }
  if (q->count == first)
    return;
  squeeze_events(q, first, node->back_begin, node->back_length);
  if (!keeps_onsets)
    query_drop_unwanted(q, first, wanted);
}

const pattern *pattern_zoom(span window, const pattern *p) {
  if (!rational_less(window.begin, window.end))
    return pattern_nothing();
  cycle_node *made = cycle_node_new(ask_zoom, window, p);
  made->back_length = rational_divide(rational_whole(1), made->length);
  made->back_begin = rational_reduce(rational_negate(rational_divide(made->begin, made->length)));
  made->base.traits &= TRAIT_DISCRETE;
  // A part is mapped back to the cycle that it came from only if the window lies inside a cycle.
  made->base.is_steady &= lies_in_cycle(&window);
  if (p->has_steps)
    made->base.steps = rational_multiply(p->steps, made->length);
  return &made->base;
}

void ask_squeezed(const pattern *p, rational begin, rational length, query *q, const span *asked,
                  want wanted) {
  size_t first = q->count;
  span shifted = span_shift(asked, rational_negate(begin));
  for (cycle_walk walk = cycle_walk_over(&shifted); cycle_walk_next(&walk);) {
    rational from = rational_subtract(walk.piece.begin, walk.cycle);
    if (!rational_less(from, length))
      continue;
    rational to = rational_min(rational_subtract(walk.piece.end, walk.cycle), length);
    span inner = {rational_add(walk.cycle, rational_divide(from, length)),
                  rational_add(walk.cycle, rational_divide(to, length))};
    pattern_ask(p, q, &inner, squeezed_want(p, wanted));
  }
  squeeze_events(q, first, begin, length);
}

static void ask_compressed(const pattern *self, query *q, const span *asked, want wanted) {
  const cycle_node *node = (const cycle_node *)self;
  ask_squeezed(node->child, node->begin, node->length, q, asked, wanted);
}

const pattern *pattern_compress(span window, const pattern *p) {
  if (!rational_less(window.begin, window.end) || !lies_in_cycle(&window))
    return pattern_with_steps(NULL, pattern_silence());
  return &cycle_node_new(ask_compressed, window, p)->base;
}

const pattern *pattern_fast_gap(rational rate, const pattern *p) {
  const rational one = rational_whole(1);
  rational end = rational_sign(rate) ? rational_divide(one, rational_max(rate, one)) : rate;
  return pattern_compress((span){rational_whole(0), end}, p);
}
