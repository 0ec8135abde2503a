// What the core nodes know of each other, so that a builder can choose a short cut.
#pragma once

#include "runtime/pattern/build.h"
#include "runtime/pattern/ticks.h"

// A value, `rate` times a cycle.
typedef struct {
  pattern base;
  value item;
  const positions *positions;
  int64_t rate;
  bool is_pure;
} leaf;

// The start of a `cat` or a sequence. Time t falls at its tick t * rate + shift, so that it can be
// sped up or shifted by whole ticks at no cost.
typedef struct {
  pattern base;
  int64_t rate, shift;   // neither is larger than TICK_RATE_LIMIT
  bool has_single_ticks; // every step lasts one tick
} ticking;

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

// Pushes a constant that fills the ticks from `start` up to `stop`. `begin` and `end` are the
// query's, or NULL where it takes in all of them on that side.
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

// Whether asking a constant over the event would leave it in one piece: its part has width, lies
// inside its whole, and crosses no cycle line.
static inline bool survives_constant(const event *e) {
  division begin = tick_at(e->part.begin, 1);
  return tick_is_in_range(begin.quotient) && rational_less(e->part.begin, e->part.end) &&
         !rational_less(rational_whole(begin.quotient + 1), e->part.end) &&
         (!event_has_whole(e) || (!rational_less(e->part.begin, e->whole.begin) &&
                                  !rational_less(e->whole.end, e->part.end)));
}

// Pushes the wanted pieces into which `follower` cuts the event at `index`. They have that event's
// whole, and the follower's values and positions. `is_intact` may be true if survives_constant is.
void ask_follower(const pattern *follower, query *q, size_t index, bool is_intact, want wanted);

// What an operator does with a pattern of single controls on its right.
typedef struct {
  const pattern *values;
  symbol key;
  operation which; // OPERATION_RIGHT, or one below OPERATION_JOIN
} setting;

// That operation, with the structure and the steps of the left.
pattern *settings_new(const pattern *leader, setting last);

// A copy of a node, to be changed before anyone sees it.
void *node_copy(const pattern *original);

// The largest fraction that goes into both a whole number of times.
rational common_measure(rational a, rational b);

// Pushes what `inner` gives when it is joined to one outer event. `outer` is not on the stack.
void join_event(join_kind how, query *q, const event *outer, const pattern *inner,
                const span *asked, want wanted);

// What a join may ask of its outer pattern, when it is itself asked for `wanted`.
static inline want join_outer_want(join_kind how, want wanted) {
  return how == JOIN_OUTER ? wanted : WANT_ALL;
}

// Where the whole is the overlap of two, it can start with its part only if one of the two does.
// So this is what to ask of the second side, given an event of the first.
static inline want overlap_want(const event *first, want wanted) {
  return event_is_wanted(first, wanted) ? WANT_ALL : wanted;
}

// Cuts an event's whole down to its overlap with another's; false if they do not meet.
static inline bool overlap_wholes(event *e, const event *other) {
  if (event_has_whole(e) && event_has_whole(other))
    return span_intersect(&e->whole, &other->whole, &e->whole);
  e->whole = span_none();
  return true;
}

// Pushes `p`, with each of its cycles squeezed into `length` from `begin` of that cycle.
void ask_squeezed(const pattern *p, rational begin, rational length, query *q, const span *asked,
                  want wanted);

// The place of one of its spans in the result.
span span_squeeze(const span *s, rational begin, rational length);

// What to ask of a pattern so squeezed. A whole that starts in an earlier cycle is scaled from
// there, and may then end with its part though it did not before.
static inline want squeezed_want(const pattern *p, want wanted) {
  return wanted == WANT_ENDS && !(p->traits & TRAIT_WITHIN_CYCLE) ? WANT_ALL : wanted;
}
