// Joining an inner pattern to one outer event.
#pragma once

#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"

// Pushes what `inner` gives when it is joined to one outer event. `outer` is not on the stack.
void join_event(join_kind how, query *q, const event *outer, const pattern *inner,
                const span *asked, want wanted);

// What a join may ask of its outer pattern, when it is itself asked for `wanted`.
static inline want join_outer_want(join_kind how, want wanted) {
  return how == JOIN_OUTER ? wanted : WANT_ALL;
}

// When a result's whole is the overlap of two wholes, it has an onset only if one of the two events
// has one, and likewise for ends. So if the event from the first side has none, the second side
// need only be asked for those that do.
static inline want overlap_want(const event *first, want wanted) {
  return event_is_wanted(first, wanted) ? WANT_ALL : wanted;
}
