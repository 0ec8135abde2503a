// Spans of time: where two meet, and walking through one cycle by cycle.
#pragma once

#include <string.h>

#include "runtime/pattern/pattern.h"

static inline bool span_is_instant(const span *s) { return rational_equal(s->begin, s->end); }

// Whether two spans have the same bits. Equal spans need not, since fractions are not always
// reduced.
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

// Given `count` pieces of this length, laid end to end from `begin`: the index of the first that
// ends after `time`, or `count` if there is none.
static inline int64_t first_piece_touched(rational begin, rational length, int64_t count,
                                          rational time) {
  if (rational_sign(length) <= 0 || !rational_less(begin, time))
    return 0;
  rational passed = rational_floor(rational_divide(rational_subtract(time, begin), length));
  return rational_is_small(passed) && passed.numerator < count ? passed.numerator : count;
}

// Where a signal is sampled when it is asked for this span.
static inline rational span_sample_time(const span *asked) {
  return pattern_samples_at_midpoint() ? span_middle(asked) : asked->begin;
}

// A span cut at cycle boundaries. An instant is one piece, and a backward span none.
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
