// For writing new kinds of node. A node is a struct that starts with a `pattern`. Its `ask`
// function usually notes q->count, asks its child, and then changes the new events in place.
#pragma once

#include "runtime/pattern/positions.h"
#include "runtime/pattern/span.h"
#include "runtime/pattern/time_map.h"

typedef void ask_function(const pattern *self, query *q, const span *asked, want wanted);

// ---- Making a node ----

// A zeroed node of `size` bytes, with no steps. It must hold no pointer into itself, since
// pattern_with_steps copies it.
void *node_new(size_t size, ask_function *ask);

// The same, with the steps and the traits of a child whose events' times it leaves as they are.
void *node_like(const pattern *child, size_t size, ask_function *ask);

// The same, for a node whose work does not depend on where a query is cut. It is steady if its
// child is.
void *steady_node_like(const pattern *child, size_t size, ask_function *ask);

// The same two, for a node that holds nothing but its child, which node_child gives.
pattern *node_around(const pattern *child, ask_function *ask);
pattern *steady_node_around(const pattern *child, ask_function *ask);

typedef struct {
  pattern base;
  const pattern *child;
} wrapper;

static inline const pattern *node_child(const pattern *self) {
  return ((const wrapper *)self)->child;
}

// A copy of a node, which the caller may change until it shares it.
void *node_copy(const pattern *original);

// ---- Steps ----

// NULL for none; pattern_steps(child) keeps a child's.
void node_set_steps(pattern *made, const rational *steps);

// The least common multiple of two patterns' steps; none unless both have them.
void node_set_common_steps(pattern *made, const pattern *a, const pattern *b);

// The largest fraction that goes into both a whole number of times.
rational rational_gcd(rational a, rational b);

// ---- Events ----

// Whether an event is wanted, or could be once its part is clipped. As in Tidal, a part may reach
// outside its whole: that happens in a sequence when a step's event is longer than a cycle.
static inline bool event_is_wanted(const event *e, want wanted) {
  if (wanted == WANT_ALL)
    return true;
  return event_has_whole(e) &&
         (wanted == WANT_ONSETS ? !rational_less(e->whole.begin, e->part.begin)
                                : !rational_less(e->part.end, e->whole.end));
}

// Cuts an event's whole down to its overlap with another's; false if they do not meet.
static inline bool overlap_wholes(event *e, const event *other) {
  if (event_has_whole(e) && event_has_whole(other))
    return span_intersect(&e->whole, &other->whole, &e->whole);
  e->whole = span_none();
  return true;
}

// What to ask of a child whose time runs backwards.
static inline want want_reversed(want wanted) {
  return wanted == WANT_ALL ? WANT_ALL : wanted == WANT_ONSETS ? WANT_ENDS : WANT_ONSETS;
}

// ---- Asking a child ----

// Pushes all the events of one cycle.
static inline void pattern_ask_cycle(const pattern *p, query *q, rational cycle) {
  span all = span_of_cycle(cycle);
  pattern_ask(p, q, &all, WANT_ALL);
}

// Pushes all that sounds at an instant.
static inline void pattern_ask_at(const pattern *p, query *q, rational time) {
  pattern_ask(p, q, &(span){time, time}, WANT_ALL);
}

// Pushes all events with their positions, even if the query keeps none.
static inline void pattern_ask_with_positions(const pattern *p, query *q, const span *asked) {
  bool keeps_positions = q->keeps_positions;
  q->keeps_positions = true;
  pattern_ask(p, q, asked, WANT_ALL);
  q->keeps_positions = keeps_positions;
}

// ---- The stack ----

// Takes out the events from `begin` up to `end`; those above move down.
void query_remove(query *q, size_t begin, size_t end);

// Takes out the events from `first` up that are not wanted.
void query_drop_unwanted(query *q, size_t first, want wanted);

// Handles the event at `index`. It either changes the event and returns true, or pushes any number
// of events to replace it and returns false.
typedef bool expand_function(const pattern *self, query *q, size_t index, const span *asked,
                             want wanted);

// Does that to each event from `first` up, keeping their order.
__attribute__((always_inline)) static inline void query_expand(query *q, size_t first,
                                                               expand_function *expand,
                                                               const pattern *self,
                                                               const span *asked, want wanted) {
  // While each event gives at most one result, the results overwrite the inputs, below `kept`.
  // After an event has given several, all further results are pushed above `end`, to keep their
  // order.
  size_t kept = first, end = q->count;
  for (size_t i = first; i < end; i++) {
    bool spilled = q->count > end;
    if (!expand(self, q, i, asked, wanted)) {
      if (!spilled && q->count == end + 1)
        q->events[kept++] = q->events[--q->count];
    } else if (spilled) {
      event *top = query_push(q);
      *top = q->events[i];
    } else if (kept++ != i) {
      q->events[kept - 1] = q->events[i];
    }
  }
  if (kept < end)
    query_remove(q, kept, end);
}
