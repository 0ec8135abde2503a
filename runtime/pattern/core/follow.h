// What combine.c and settings.c share: asking one pattern over the events of another.
#pragma once

#include "runtime/pattern/core/shapes.h"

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
