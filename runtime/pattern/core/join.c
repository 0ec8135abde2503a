// The joins: how a pattern inside an event is asked, and what becomes of its wholes.
#include "runtime/pattern/core/join.h"

// Scales one cycle of the inner pattern to fill the outer's whole. It is the cycle with the same
// number as the one in which that whole starts.
static void ask_fitted(query *q, const event *outer, const pattern *inner, want wanted) {
  span whole = event_whole_or_part(outer);
  rational length = span_length(&whole), cycle = rational_floor(whole.begin);
  if (rational_sign(length) <= 0)
    return;
  size_t first = q->count;
  rational offset = rational_subtract(whole.begin, rational_multiply(cycle, length));
  span over = {rational_divide(rational_subtract(outer->part.begin, offset), length),
               rational_divide(rational_subtract(outer->part.end, offset), length)};
  pattern_ask(inner, q, &over, wanted);
  query_move(q, first, length, offset);
}

static void ask_inner(join_kind how, query *q, const event *outer, const pattern *inner,
                      const span *asked, want wanted) {
  if (how == JOIN_INNER) {
    pattern_ask(inner, q, &outer->part, wanted);
  } else if (wanted != WANT_ALL && !event_has_whole(outer)) {
    return; // nothing under an outer signal has a whole
  } else if (how == JOIN_OUTER) {
    pattern_ask_at(inner, q, event_whole_or_part(outer).begin);
  } else if (how == JOIN_BOTH) {
    pattern_ask(inner, q, &outer->part, overlap_want(outer, wanted));
  } else if (how == JOIN_SQUEEZE) {
    ask_fitted(q, outer, inner, overlap_want(outer, wanted));
  } else if (event_has_whole(outer)) {
    rational start = outer->whole.begin;
    pattern_ask_delayed(inner, how == JOIN_RESET ? rational_fraction(start) : start, q, asked,
                        overlap_want(outer, wanted));
  }
}

// Gives an inner event its joined times; false if nothing is left of it.
static inline bool join_times(join_kind how, event *e, const event *outer, const span *asked) {
  if (how == JOIN_INNER)
    return span_intersect(&e->part, asked, &e->part);
  if (how == JOIN_OUTER) {
    e->whole = outer->whole;
    return span_intersect(&outer->part, asked, &e->part);
  }
  return overlap_wholes(e, outer) && span_intersect(&e->part, &outer->part, &e->part);
}

void join_event(join_kind how, query *q, const event *outer, const pattern *inner,
                const span *asked, want wanted) {
  size_t first = q->count, kept = first;
  ask_inner(how, q, outer, inner, asked, wanted);
  for (size_t i = first; i < q->count; i++) {
    event *e = &q->events[i];
    if (!join_times(how, e, outer, asked) || !event_is_wanted(e, wanted))
      continue;
    e->positions = how == JOIN_OUTER ? positions_join(q, outer->positions, e->positions)
                                     : positions_join(q, e->positions, outer->positions);
    if (kept++ != i)
      q->events[kept - 1] = *e;
  }
  q->count = kept;
}
