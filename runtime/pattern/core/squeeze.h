// Squeezing each cycle into a part of itself, as `compress` and the steps of a sequence do.
#pragma once

#include "runtime/pattern/pattern.h"

// Pushes `p`, with each of its cycles squeezed into `length` from `begin` of that cycle.
void ask_squeezed(const pattern *p, rational begin, rational length, query *q, const span *asked,
                  want wanted);

// Maps a span of the squeezed pattern's own time to the result's time.
span span_squeeze(const span *s, rational begin, rational length);

// What to ask of a squeezed pattern. A whole that starts in an earlier cycle is scaled from that
// cycle's start. It may then end together with its part although it did not before, so WANT_ENDS
// cannot be passed on to a pattern that may have such wholes.
static inline want squeezed_want(const pattern *p, want wanted) {
  return wanted == WANT_ENDS && !(p->traits & TRAIT_WITHIN_CYCLE) ? WANT_ALL : wanted;
}
