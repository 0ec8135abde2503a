// A query's stack of events.
#include <string.h>

#include "runtime/pattern/node.h"
#include "runtime/value/heap.h"

enum {
  INITIAL_CAPACITY = 8,
  // Every collection scans the stack, so a reset drops one that a dense slice has made large.
  MAX_KEPT_CAPACITY = 4096,
};

// An empty stack points here, since C does not allow adding even 0 to NULL.
static event no_events[1];

query *query_new(void) {
  query *made = heap_new(sizeof *made);
  made->events = no_events;
  made->state = controls_empty();
  return made;
}

void query_reset(query *q) {
  q->count = 0;
  if (q->capacity > MAX_KEPT_CAPACITY) {
    q->events = no_events;
    q->capacity = 0;
    q->answers = NULL;
  }
  q->question++;
  q->is_sliced = true;
  arena_reset(&q->arena);
}

void query_grow(query *q) {
  if (q->max_events && q->capacity >= q->max_events)
    guard_exceed("%s", q->too_many);
  size_t capacity = q->capacity ? 2 * q->capacity : INITIAL_CAPACITY;
  event *larger = heap_new_array(capacity, sizeof(event));
  if (q->count)
    memcpy(larger, q->events, q->count * sizeof(event));
  q->events = larger;
  q->capacity = capacity;
}

void query_remove(query *q, size_t begin, size_t end) {
  if (end < q->count)
    memmove(q->events + begin, q->events + end, (q->count - end) * sizeof(event));
  q->count -= end - begin;
}

void query_drop_unwanted(query *q, size_t first, want wanted) {
  if (wanted == WANT_ALL)
    return;
  size_t kept = first;
  for (size_t i = first; i < q->count; i++)
    if (event_is_wanted(&q->events[i], wanted) && kept++ != i)
      q->events[kept - 1] = q->events[i];
  q->count = kept;
}
