// Patterns: immutable graphs of nodes with one operation, `ask`, which appends the events of a span
// of time to a query's stack. They have no I/O and no clock, so playing, querying, rendering and
// drawing all share them.
//
// An event has a *whole*, its full extent in time, and a *part*, the piece of it that lies inside
// the span that was asked for. It has an *onset* if the two start together. A *question* is all the
// asking that is done between two resets of a query; while playing, that is one slice of one slot.
//
// To ask a pattern, this header is enough. To build one, see build.h and transform.h, whose nodes
// are in core/ and transform/. Only the nodes of core/ know each other's structs. To write a new
// kind of node, see node.h.
#pragma once

#include "runtime/value/arena.h"
#include "runtime/value/controls.h"
#include "runtime/value/guard.h"
#include "runtime/value/value.h"

typedef struct {
  rational begin, end;
} span;

// Where a mini-notation step stands.
typedef struct {
  int begin_column, begin_line, end_column, end_line; // inside its string, as Tidal counts them
  place place; // in the source; nowhere for a computed string
} position;

// On the heap or in the query's arena.
typedef struct positions {
  size_t count;
  const position *items[];
} positions;

typedef struct {
  span whole; // see event_has_whole
  span part;
  value value;                // forced; controls may be in the query's arena (see value_keep)
  const positions *positions; // NULL unless the query asks for them
} event;

// A signal's events have no whole.
static inline bool event_has_whole(const event *e) { return e->whole.begin.denominator >= 0; }
static inline span span_none(void) { return (span){.begin.denominator = -1}; }

static inline bool event_has_onset(const event *e) {
  return event_has_whole(e) && rational_equal(e->whole.begin, e->part.begin);
}

static inline span event_whole_or_part(const event *e) {
  return event_has_whole(e) ? e->whole : e->part;
}

// Which events the caller needs. A node may leave the others out, which usually saves most of its
// work, but it does not have to. WANT_ALL is always safe to pass to a child, and it is the only
// choice allowed for a span of no width.
typedef enum {
  WANT_ALL,
  WANT_ONSETS, // those whose part begins where their whole does
  WANT_ENDS,   // those whose part ends where their whole does: the onsets, once reversed
} want;

// The working state for asking patterns, on one thread. It may be used for any number of questions.
typedef struct query {
  event *events; // a stack: a node pushes its results, and may use the space above them meanwhile.
  size_t count, capacity; // Asking or pushing may move it, so hold indices, not pointers.
  arena arena;
  const controls *state; // what `cF`, `cS` and so on read; a value there may be a pattern
  bool keeps_positions;
  size_t max_events;    // unless 0, a stack with room for this many fails rather than grows,
  const char *too_many; // with this message
  uint64_t question;    // counts resets
  bool is_sliced;       // it has been reset, so more questions are likely to follow
  struct answer_cache *answers; // the answers of shared nodes (core/share.c)
  struct cached_cycle *cycles;  // cycles that are kept across questions (core/cycle_cache.c)
} query;

typedef struct pattern pattern;

// What is known of every event that a node can give. Claiming none is always safe.
enum {
  TRAIT_DISCRETE = 1, // it has a whole
  TRAIT_WITHIN_CYCLE =
      2, // its whole, if any, crosses no cycle boundary; its part is inside the query
  TRAITS_ALL = TRAIT_DISCRETE | TRAIT_WITHIN_CYCLE,
};

// Every node starts with this.
struct pattern {
  void (*ask)(const pattern *self, query *q, const span *asked, want wanted);
  uint32_t size; // of the whole node
  uint8_t traits;
  // Whether its events do not depend on where a query is cut. Exactly: they all have wholes, and
  // the events of a span with width are those of any larger span, clipped to it, in the same order.
  // False is always safe. Unlike traits, it is not copied from a child by node_like.
  bool is_steady;
  // Whether none of its events has a whole. False is always safe, and node_like does not copy it.
  bool is_continuous;
  bool has_steps;
  rational steps;
};

static inline void pattern_ask(const pattern *p, query *q, const span *asked, want wanted) {
  guard_descend();
  p->ask(p, q, asked, wanted);
}

// The same events with other steps; NULL for none.
const pattern *pattern_with_steps(const rational *steps, const pattern *p);

static inline const rational *pattern_steps(const pattern *p) {
  return p->has_steps ? &p->steps : NULL;
}

query *query_new(void);

// Forgets all events and empties the arena. Call it after each question, as shared nodes keep their
// answers until then. A failure may leave `state` and `keeps_positions` changed.
void query_reset(query *q);

void query_grow(query *q);

// A new event on top of the stack, for the caller to fill in.
static inline event *query_push(query *q) {
  if (__builtin_expect(q->count == q->capacity, 0))
    query_grow(q);
  return &q->events[q->count++];
}

// Whether the running interpreter samples signals in the middle of a span.
static inline bool pattern_samples_at_midpoint(void) {
  return guard_now.interpreter && guard_now.interpreter->samples_at_midpoint;
}

// A language value as a pattern. If it is a thunk that is being evaluated now, it is forced only
// when the pattern is asked, so that a pattern may be defined in terms of itself.
const pattern *to_pattern(value lazy);
