// The kinds of node that other nodes of core/ recognise, so that a builder can choose a fast path.
#pragma once

#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/ticks.h"

// A value, `rate` times a cycle.
typedef struct {
  pattern base;
  value item;
  const positions *positions;
  int64_t rate;
  bool is_literal; // see pattern_is_literal
} leaf;

// The common header of a `cat` and a sequence. Time t falls at tick t * rate + shift. So speeding
// the node up, or shifting it by whole ticks, only changes these two numbers.
typedef struct {
  pattern base;
  int64_t rate, shift;   // neither is larger than MAX_TICK_RATE
  bool has_single_ticks; // every step lasts one tick
} tick_node;

typedef struct {
  pattern base;
  signal_function sample;
  const void *data;
  rational scale, offset; // from this node's time to the function's
} continuous;

ask_function leaf_ask, silence_ask, signal_ask, cat_ask, sequence_ask;

static inline const leaf *as_leaf(const pattern *p) {
  return p->ask == leaf_ask ? (const leaf *)p : NULL;
}

// A leaf that plays once a cycle, or NULL.
static inline const leaf *as_constant(const pattern *p) {
  return p->ask == leaf_ask && as_leaf(p)->rate == 1 ? as_leaf(p) : NULL;
}

static inline bool is_silent(const pattern *p) { return p->ask == silence_ask; }

static inline const positions *leaf_positions(const leaf *l, const query *q) {
  return q->keeps_positions ? l->positions : NULL;
}

// Pushes a constant that fills the ticks from `start` up to `stop`. `begin` and `end` are where the
// query cuts the event, or NULL on a side where it does not.
static inline void push_constant(const leaf *l, query *q, int64_t start, int64_t stop, int64_t rate,
                                 const rational *begin, const rational *end, want wanted) {
  if ((wanted == WANT_ONSETS && begin) || (wanted == WANT_ENDS && end))
    return;
  event *e = query_push(q);
  rational from = rational_of(start, rate), to = rational_of(stop, rate);
  e->whole = (span){from, to};
  e->part = (span){begin ? *begin : from, end ? *end : to};
  e->value = l->item;
  e->positions = leaf_positions(l, q);
}

typedef struct {
  pattern base;
  const pattern *child;
  map_function change;
  const void *data;
} mapping;

// The node that pattern_map made, or NULL.
const mapping *as_mapping(const pattern *p);

// The values of a pattern that pattern_control made, and its key; or NULL.
const pattern *control_values(const pattern *p, symbol *key);
