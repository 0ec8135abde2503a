// What combine.c and settings.c share: asking one pattern over the events of another.
#pragma once

#include "runtime/pattern/core/shapes.h"

// Whether combining the event with a constant leaves it in one piece. That is so if its part has
// width, lies inside its whole, and crosses no cycle boundary.
static inline bool stays_in_one_piece(const event *e) {
  division begin = tick_at(e->part.begin, 1);
  return tick_is_in_range(begin.quotient) && rational_less(e->part.begin, e->part.end) &&
         !rational_less(rational_whole(begin.quotient + 1), e->part.end) &&
         (!event_has_whole(e) || (!rational_less(e->part.begin, e->whole.begin) &&
                                  !rational_less(e->whole.end, e->part.end)));
}

// Pushes the wanted pieces into which `follower` cuts the event at `index`. They have that event's
// whole, and the follower's values and positions. Set `is_intact` only if stays_in_one_piece is
// true of the event; it saves work.
void ask_follower(const pattern *follower, query *q, size_t index, bool is_intact, want wanted);

// What an operator does with a pattern of single controls on its right.
typedef struct {
  const pattern *values;
  symbol key;
  operation which; // OPERATION_RIGHT, or one below OPERATION_JOIN
} setting;

// Applies `last` to each event of `leader`, whose structure and step count are kept.
pattern *settings_new(const pattern *leader, setting last);
