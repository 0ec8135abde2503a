// Moving events in time.
#include "runtime/pattern/time_map.h"

rational rescale_slowly(rational time, int64_t times, int64_t plus, int64_t over) {
  return rational_add(rational_multiply(time, rational_of(times, over)), rational_of(plus, over));
}

void query_rescale(query *q, size_t first, int64_t times, int64_t plus, int64_t over) {
  for (event *e = q->events + first, *end = q->events + q->count; e < end; e++) {
    bool is_uncut = span_identical(&e->whole, &e->part);
    e->part = span_rescale(&e->part, times, plus, over);
    if (is_uncut)
      e->whole = e->part;
    else if (event_has_whole(e))
      e->whole = span_rescale(&e->whole, times, plus, over);
  }
}

void query_map_time(query *q, size_t first, const time_map *by) {
  if (by->over) {
    query_rescale(q, first, by->times, by->plus, by->over);
    return;
  }
  for (size_t i = first; i < q->count; i++) {
    guard_step();
    event *e = &q->events[i];
    if (event_has_whole(e))
      e->whole = span_move(&e->whole, by->scale, by->offset);
    e->part = span_move(&e->part, by->scale, by->offset);
  }
}

void query_move(query *q, size_t first, rational scale, rational offset) {
  if (first == q->count)
    return;
  time_map by = time_map_of(scale, offset);
  query_map_time(q, first, &by);
}

void pattern_ask_delayed(const pattern *p, rational delay, query *q, const span *asked,
                         want wanted) {
  size_t first = q->count;
  span earlier = {rational_subtract(asked->begin, delay), rational_subtract(asked->end, delay)};
  pattern_ask(p, q, &earlier, wanted);
  if (q->count > first)
    query_move(q, first, rational_whole(1), delay);
}
