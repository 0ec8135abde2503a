// For authors of nodes. A node is a struct that starts with a `pattern`, and an `ask` function that
// usually notes q->count, asks its child, and changes the events above that mark in place.
#pragma once

#include <string.h>

#include "runtime/pattern/pattern.h"

typedef void ask_function(const pattern *self, query *q, const span *asked, want wanted);

// A zeroed node of `size` bytes, with no steps. It must hold no pointer into itself, since
// pattern_with_steps copies it.
void *node_new(size_t size, ask_function *ask);

// The same, with the steps and the traits of a child whose events' times it leaves as they are.
void *node_like(const pattern *child, size_t size, ask_function *ask);

// The same for a node that pays no heed to where a query is cut, and so is steady if its child is.
void *steady_node_like(const pattern *child, size_t size, ask_function *ask);

// The same two, for a node that holds nothing but its child, which node_child gives.
pattern *node_around(const pattern *child, ask_function *ask);
pattern *steady_node_around(const pattern *child, ask_function *ask);

typedef struct {
  pattern base;
  const pattern *child;
} wrapper;

static inline const pattern *node_child(const pattern *self) {
  return ((const wrapper *)self)->child;
}

// NULL for none; pattern_steps(child) keeps a child's.
void node_set_steps(pattern *made, const rational *steps);

// The least common multiple of two patterns' steps; none unless both have them.
void node_set_common_steps(pattern *made, const pattern *a, const pattern *b);

// ---- Spans ----

static inline bool span_is_instant(const span *s) { return rational_equal(s->begin, s->end); }

// Whether two spans are written alike. Equal ones need not be.
static inline bool span_identical(const span *a, const span *b) {
  return memcmp(a, b, sizeof *a) == 0; // NOLINT: a span has no padding
}

// The overlap, even if there is none (Tidal's `sect`).
static inline span span_overlap(const span *a, const span *b) {
  return (span){rational_max(a->begin, b->begin), rational_min(a->end, b->end)};
}

static inline span span_hull(const span *a, const span *b) {
  return (span){rational_min(a->begin, b->begin), rational_max(a->end, b->end)};
}

// False if they do not meet (Tidal's `subArc`). An overlap of no width counts, unless it sits at
// the end of a span that has width. `out` may be one of the two.
__attribute__((always_inline)) static inline bool span_intersect(const span *a, const span *b,
                                                                 span *out) {
  span both = span_overlap(a, b);
  if (!rational_less(both.begin, both.end)) {
    if (rational_less(both.end, both.begin) ||
        (rational_equal(both.end, a->end) && rational_less(a->begin, a->end)) ||
        (rational_equal(both.end, b->end) && rational_less(b->begin, b->end)))
      return false;
  }
  *out = both;
  return true;
}

static inline span span_of_cycle(rational cycle) {
  return (span){cycle, rational_add(cycle, rational_whole(1))};
}

static inline rational span_length(const span *s) { return rational_subtract(s->end, s->begin); }

static inline rational span_middle(const span *s) {
  return rational_multiply(rational_add(s->begin, s->end), rational_of(1, 2));
}

static inline span span_shift(const span *s, rational by) {
  return (span){rational_add(s->begin, by), rational_add(s->end, by)};
}

// The same span, moved by whole cycles to start in cycle 0.
static inline span span_in_first_cycle(const span *s) {
  return span_shift(s, rational_negate(rational_floor(s->begin)));
}

static inline span span_scale(const span *s, rational by) {
  return (span){rational_multiply(s->begin, by), rational_multiply(s->end, by)};
}

// time * scale + offset
static inline rational time_move(rational time, rational scale, rational offset) {
  if (scale.numerator != scale.denominator)
    time = rational_multiply(time, scale);
  return offset.numerator ? rational_add(time, offset) : time;
}

static inline span span_move(const span *s, rational scale, rational offset) {
  return (span){time_move(s->begin, scale, offset), time_move(s->end, scale, offset)};
}

// Of pieces of this length laid end to end from `begin`, the first that does not end by `time`.
static inline int64_t first_piece_touched(rational begin, rational length, rational time) {
  if (rational_sign(length) <= 0 || !rational_less(begin, time))
    return 0;
  return rational_to_int(rational_divide(rational_subtract(time, begin), length));
}

// Where a signal is sampled when it is asked for this span.
static inline rational span_sample_time(const span *asked) {
  return pattern_samples_at_midpoint() ? span_middle(asked) : asked->begin;
}

// A span cut at cycle lines. An instant is one piece, and a backward span none.
//   for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) ... walk.piece ...
typedef struct {
  span piece;
  rational cycle; // where the piece's cycle starts
  rational end;
  bool more;
} cycle_walk;

static inline cycle_walk cycle_walk_over(const span *whole) {
  return (cycle_walk){.piece.end = whole->begin,
                      .end = whole->end,
                      .more = !rational_less(whole->end, whole->begin)};
}

static inline bool cycle_walk_next(cycle_walk *walk) {
  if (!walk->more)
    return false;
  guard_step();
  walk->piece.begin = walk->piece.end;
  walk->cycle = rational_floor(walk->piece.begin);
  rational next = walk->cycle;
  if (!rational_is_small(next) || __builtin_add_overflow(next.numerator, 1, &next.numerator))
    next = rational_add_slowly(walk->cycle, rational_whole(1));
  walk->more = rational_less(next, walk->end);
  walk->piece.end = walk->more ? next : walk->end;
  return true;
}

// ---- Events ----

// Whether an event is of use, or could be once its part is cut. As in Tidal, a part may stick out
// of its whole: a sequence does that to a step that lasts longer than a cycle.
static inline bool event_is_wanted(const event *e, want wanted) {
  if (wanted == WANT_ALL)
    return true;
  return event_has_whole(e) &&
         (wanted == WANT_ONSETS ? !rational_less(e->whole.begin, e->part.begin)
                                : !rational_less(e->part.end, e->whole.end));
}

// What to ask of a child whose time runs backwards.
static inline want want_reversed(want wanted) {
  return wanted == WANT_ALL ? WANT_ALL : wanted == WANT_ONSETS ? WANT_ENDS : WANT_ONSETS;
}

const positions *positions_append(query *q, const positions *first, const positions *second);

// One list after the other; either may be NULL.
static inline const positions *positions_join(query *q, const positions *first,
                                              const positions *second) {
  return !first ? second : !second ? first : positions_append(q, first, second);
}

// A list of just one of them, or NULL if there are too few.
const positions *positions_at(query *q, const positions *all, size_t index);

// A copy on the heap, since a list and the positions in it may both be in a query's arena.
const positions *positions_keep(const positions *passing);

// Two lists that are on the heap as one, there too; either may be NULL.
const positions *positions_keep_both(const positions *first, const positions *second);

// ---- The stack ----

// Takes out the events from `begin` up to `end`; those above move down.
void query_remove(query *q, size_t begin, size_t end);

// Takes out the events from `first` up that are not wanted.
void query_drop_unwanted(query *q, size_t first, want wanted);

// Moves the events from `first` up: each time t becomes t * scale + offset. `scale` is above zero.
void query_move(query *q, size_t first, rational scale, rational offset);

// Pushes all the events of one cycle.
static inline void pattern_ask_cycle(const pattern *p, query *q, rational cycle) {
  span all = span_of_cycle(cycle);
  pattern_ask(p, q, &all, WANT_ALL);
}

// Pushes all that sounds at an instant.
static inline void pattern_ask_at(const pattern *p, query *q, rational time) {
  pattern_ask(p, q, &(span){time, time}, WANT_ALL);
}

// Pushes all events with their positions, even if the query keeps none.
static inline void pattern_ask_with_positions(const pattern *p, query *q, const span *asked) {
  bool keeps_positions = q->keeps_positions;
  q->keeps_positions = true;
  pattern_ask(p, q, asked, WANT_ALL);
  q->keeps_positions = keeps_positions;
}

// Pushes the events of `p`, played this much later.
void pattern_ask_delayed(const pattern *p, rational delay, query *q, const span *asked,
                         want wanted);

// Deals with the event at `index`: either changes it and gives true, or pushes any number of events
// to take its place and gives false.
typedef bool expand_function(const pattern *self, query *q, size_t index, const span *asked,
                             want wanted);

// Does that to each event from `first` up, keeping their order.
__attribute__((always_inline)) static inline void query_expand(query *q, size_t first,
                                                               expand_function *expand,
                                                               const pattern *self,
                                                               const span *asked, want wanted) {
  // Results go below `kept` for as long as each event gives at most one, and then above `end`.
  size_t kept = first, end = q->count;
  for (size_t i = first; i < end; i++) {
    bool spilled = q->count > end;
    if (!expand(self, q, i, asked, wanted)) {
      if (!spilled && q->count == end + 1)
        q->events[kept++] = q->events[--q->count];
    } else if (spilled) {
      event *top = query_push(q);
      *top = q->events[i];
    } else if (kept++ != i) {
      q->events[kept - 1] = q->events[i];
    }
  }
  if (kept < end)
    query_remove(q, kept, end);
}
