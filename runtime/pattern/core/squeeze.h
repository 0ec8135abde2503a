// Squeezing each cycle into a stretch of itself, as `compress` and the steps of a sequence do.
#pragma once

#include "runtime/pattern/pattern.h"

// Pushes `p`, with each of its cycles squeezed into `length` from `begin` of that cycle.
void ask_squeezed(const pattern *p, rational begin, rational length, query *q, const span *asked,
                  want wanted);

// The place of one of its spans in the result.
span span_squeeze(const span *s, rational begin, rational length);

// What to ask of a pattern so squeezed. A whole that starts in an earlier cycle is scaled from
// there, and may then end with its part though it did not before.
static inline want squeezed_want(const pattern *p, want wanted) {
  return wanted == WANT_ENDS && !(p->traits & TRAIT_WITHIN_CYCLE) ? WANT_ALL : wanted;
}
