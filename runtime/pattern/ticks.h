// Time counted in ticks, equal parts of a cycle, so that finding steps takes plain integers.
#pragma once

#include "runtime/pattern/pattern.h"

// With at most MAX_TICK_RATE ticks to a cycle, and none further than MAX_TICKS from time 0, a
// few of them can be added without overflow.
#define MAX_TICK_RATE (INT64_C(1) << 31)
#define MAX_TICKS (INT64_C(1) << 60)

typedef struct {
  int64_t quotient, remainder; // rounded down, so the remainder is not negative
} division;

static inline division divide_down(int64_t top, int64_t bottom) {
  if (!(bottom & (bottom - 1))) // as on the usual grid, and many times quicker
    return (division){top >> __builtin_ctzll((uint64_t)bottom), top & (bottom - 1)};
  int64_t quotient = top / bottom, remainder = top % bottom;
  return remainder < 0 ? (division){quotient - 1, remainder + bottom}
                       : (division){quotient, remainder};
}

// The tick that contains a time. The remainder is 0 only if the tick starts at that time. If the
// time is out of range, the quotient's magnitude is at least MAX_TICKS.
division tick_at_slowly(rational time, int64_t rate);

static inline division tick_at(rational time, int64_t rate) {
  int64_t top = 0;
  if (__builtin_expect(!time.denominator || product_overflows(time.numerator, rate, &top), 0))
    return tick_at_slowly(time, rate);
  return divide_down(top, time.denominator);
}

static inline bool tick_is_in_range(int64_t tick) { return tick > -MAX_TICKS && tick < MAX_TICKS; }

// The ticks that a span meets; `last` is below `first` if the span runs backwards.
typedef struct {
  int64_t first, last;
  // Whether it includes the first tick's start, and the last tick's end.
  bool holds_start, holds_end;
} tick_range;

// False if they are out of range.
static inline bool ticks_over(const span *asked, int64_t rate, tick_range *out) {
  division begin = tick_at(asked->begin, rate), end = tick_at(asked->end, rate);
  *out = (tick_range){begin.quotient, end.quotient, !begin.remainder, false};
  if (!tick_is_in_range(begin.quotient) || !tick_is_in_range(end.quotient))
    return false;
  if (begin.quotient < end.quotient) {
    out->holds_end = !end.remainder;
    out->last -= out->holds_end;
  } else if (rational_less(asked->end, asked->begin)) {
    out->last = out->first - 1;
  }
  return true;
}

// For a step that starts at the tick `start`: the beginning of `asked` if that lies inside the
// step, or NULL if the step's start is not cut off. cut_after is the same for the step's end.
// `ticks` is the range of `asked`.
static inline const rational *cut_before(const tick_range *ticks, int64_t start,
                                         const span *asked) {
  return start < ticks->first + !ticks->holds_start ? &asked->begin : NULL;
}

static inline const rational *cut_after(const tick_range *ticks, int64_t stop, const span *asked) {
  return stop > ticks->last + ticks->holds_end ? &asked->end : NULL;
}

// Given `count` patterns that play one cycle each in rotation: the index of the one that plays in
// `cycle`. `*behind` is set to `cycle` minus that pattern's own cycle number.
static inline int64_t turn_of_cycle(int64_t count, rational cycle, rational *behind) {
  if (rational_is_small(cycle)) {
    division round = divide_down(cycle.numerator, count);
    *behind = rational_whole(cycle.numerator - round.quotient);
    return round.remainder;
  }
  rational turns = rational_whole(count);
  *behind = rational_subtract(cycle, rational_floor(rational_divide(cycle, turns)));
  return rational_to_int(rational_modulo(cycle, turns));
}
