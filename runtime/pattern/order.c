// A merge sort of events. qsort is not stable, and it is not safe for a failing guard to jump out
// of it.
#include "runtime/pattern/order.h"

#include <string.h>

#include "runtime/pattern/node.h"

int span_compare(const span *a, const span *b) {
  int order = rational_compare(a->begin, b->begin);
  return order ? order : rational_compare(a->end, b->end);
}

int event_compare_wholes(const event *a, const event *b) {
  if (!event_has_whole(a) || !event_has_whole(b))
    return event_has_whole(a) - event_has_whole(b);
  if (span_identical(&a->whole, &b->whole)) // as the notes of a chord are
    return 0;
  return span_compare(&a->whole, &b->whole);
}

static void sort_events(event *events, size_t count, arena *scratch, event_order *order) {
  if (count < 2)
    return;
  guard_step();
  size_t half = count / 2;
  sort_events(events, half, scratch, order);
  sort_events(events + half, count - half, scratch, order);
  if (order(&events[half - 1], &events[half]) <= 0)
    return;
  event *front = memcpy(arena_new(scratch, half * sizeof *events), events, half * sizeof *events);
  for (size_t left = 0, right = half, next = 0; left < half; next++)
    if (right < count && order(&front[left], &events[right]) > 0)
      events[next] = events[right++];
    else
      events[next] = front[left++];
}

void query_sort(query *q, size_t first, event_order *order) {
  if (q->count > first)
    sort_events(q->events + first, q->count - first, &q->arena, order);
}
