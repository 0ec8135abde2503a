// Scaling and shifting times: of spans, and of the events on a query's stack.
#pragma once

#include "runtime/pattern/span.h"

// time * scale + offset
static inline rational time_move(rational time, rational scale, rational offset) {
  if (scale.numerator != scale.denominator)
    time = rational_multiply(time, scale);
  return offset.numerator ? rational_add(time, offset) : time;
}

static inline span span_move(const span *s, rational scale, rational offset) {
  return (span){time_move(s->begin, scale, offset), time_move(s->end, scale, offset)};
}

// (time * times + plus) / over
rational rescale_slowly(rational time, int64_t times, int64_t plus, int64_t over);

static inline rational rescale(rational time, int64_t times, int64_t plus, int64_t over) {
  int64_t top = 0, added = 0, bottom = 0;
  if (__builtin_expect(product_overflows(time.denominator, over, &bottom) || !bottom ||
                           product_overflows(time.numerator, times, &top) ||
                           product_overflows(time.denominator, plus, &added) ||
                           __builtin_add_overflow(top, added, &top),
                       0))
    return rescale_slowly(time, times, plus, over);
  return rational_of(top, bottom);
}

static inline span span_rescale(const span *s, int64_t times, int64_t plus, int64_t over) {
  return (span){rescale(s->begin, times, plus, over), rescale(s->end, times, plus, over)};
}

// The same for the events from `first` up.
void query_rescale(query *q, size_t first, int64_t times, int64_t plus, int64_t over);

// The map from a time t to t * scale + offset. If the numbers fit in 64 bits, it is also stored as
// (t * times + plus) / over, which takes half the arithmetic.
typedef struct {
  int64_t times, plus, over; // `over` is 0 if it does not
  rational scale, offset;
} time_map;

static inline time_map time_map_of(rational scale, rational offset) {
  time_map made = {.scale = scale, .offset = offset};
  if (product_overflows(scale.denominator, offset.denominator, &made.over) ||
      product_overflows(scale.numerator, offset.denominator, &made.times) ||
      product_overflows(offset.numerator, scale.denominator, &made.plus))
    made.over = 0;
  return made;
}

static inline span span_map_time(const span *s, const time_map *by) {
  return by->over ? span_rescale(s, by->times, by->plus, by->over)
                  : span_move(s, by->scale, by->offset);
}

void query_map_time(query *q, size_t first, const time_map *by);

// Moves the events from `first` up: each time t becomes t * scale + offset. `scale` is above zero.
void query_move(query *q, size_t first, rational scale, rational offset);

// Pushes the events of `p`, played this much later.
void pattern_ask_delayed(const pattern *p, rational delay, query *q, const span *asked,
                         want wanted);
