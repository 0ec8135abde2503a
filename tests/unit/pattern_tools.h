// What the tests of patterns share: asking, hiding, and a few functions on whole numbers.
#pragma once

#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"

static inline query *ask(const pattern *p, span asked, want wanted) {
  query *q = query_new();
  q->keeps_positions = true;
  pattern_ask(p, q, &asked, wanted);
  query_drop_unwanted(q, 0, wanted);
  return q;
}

static inline void ask_screen(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  pattern_ask(node_child(self), q, asked, WANT_ALL);
}

// Hides what kind of node a pattern is, its traits, and what is wanted of it.
static inline const pattern *hidden(const pattern *p) {
  wrapper *made = node_new(sizeof *made, ask_screen);
  made->child = p;
  return &made->base;
}

static inline value mix(const void *data, arena *from, value left, value right) {
  (void)data, (void)from;
  return from_int((int64_t)(((uint64_t)left.integer * 31 + (uint64_t)right.integer) % 1000003));
}

static inline value sample_sixteenths(const void *data, rational time) {
  (void)data;
  return from_int(rational_to_int(rational_multiply(rational_fraction(time), rational_whole(16))));
}

static inline const pattern *vary(const void *varied, const value *items) {
  return pattern_fast(rational_of(1 + items[0].integer % 4, 2), varied);
}
