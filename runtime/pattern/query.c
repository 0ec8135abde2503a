// A query's stack of events.
#include <string.h>

#include "runtime/pattern/node.h"
#include "runtime/pattern/ticks.h"
#include "runtime/value/heap.h"

enum {
  FIRST_CAPACITY = 8,
  KEPT_CAPACITY =
      4096, // every collection scans the stack, so one dense slice must not fix its size
};

static bool samples_at_midpoint;

// Where a stack with no room lies, since not even 0 may be added to NULL.
static event no_events[1];

void pattern_sample_at_midpoint(bool midpoint) { samples_at_midpoint = midpoint; }
bool pattern_samples_at_midpoint(void) { return samples_at_midpoint; }

query *query_new(void) {
  query *made = heap_new(sizeof *made);
  made->events = no_events;
  made->state = controls_empty();
  return made;
}

void query_reset(query *q) {
  q->count = 0;
  if (q->capacity > KEPT_CAPACITY) {
    q->events = no_events;
    q->capacity = 0;
    q->memory = NULL;
  }
  q->question++;
  q->is_sliced = true;
  arena_reset(&q->arena);
}

void query_grow(query *q) {
  if (q->most_events && q->capacity >= q->most_events)
    guard_exceed("%s", q->too_many);
  size_t capacity = q->capacity ? 2 * q->capacity : FIRST_CAPACITY;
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

void query_apply_motion(query *q, size_t first, const motion *by) {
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
  motion by = motion_of(scale, offset);
  query_apply_motion(q, first, &by);
}
