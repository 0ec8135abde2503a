// A query's stack of events.
#include <string.h>

#include "runtime/pattern/node.h"
#include "runtime/pattern/share.h"
#include "runtime/pattern/ticks.h"
#include "runtime/value/heap.h"

enum {
  FIRST_CAPACITY = 8,
  KEPT_CAPACITY =
      4096, // every collection scans the stack, so one dense slice must not fix its size
};

static bool samples_at_midpoint;

void pattern_sample_at_midpoint(bool midpoint) { samples_at_midpoint = midpoint; }
bool pattern_samples_at_midpoint(void) { return samples_at_midpoint; }

query *query_new(void) {
  query *made = heap_new(sizeof *made);
  made->state = controls_empty();
  return made;
}

void query_reset(query *q) {
  q->count = 0;
  if (q->capacity > KEPT_CAPACITY) {
    q->events = NULL;
    q->capacity = 0;
    q->memory = NULL;
  }
  if (q->memory)
    q->memory->question++;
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

// One fraction does for the scale and the offset, if it fits; that halves the arithmetic.
static bool move_in_integers(query *q, size_t first, rational scale, rational offset) {
  int64_t times = 0, plus = 0, over = 0;
  if (__builtin_mul_overflow(scale.denominator, offset.denominator, &over) || !over ||
      __builtin_mul_overflow(scale.numerator, offset.denominator, &times) ||
      __builtin_mul_overflow(offset.numerator, scale.denominator, &plus))
    return false;
  for (event *e = q->events + first, *end = q->events + q->count; e < end; e++) {
    if (event_has_whole(e))
      e->whole = span_rescale(&e->whole, times, plus, over);
    e->part = span_rescale(&e->part, times, plus, over);
  }
  return true;
}

void query_move(query *q, size_t first, rational scale, rational offset) {
  if (first == q->count || move_in_integers(q, first, scale, offset))
    return;
  for (size_t i = first; i < q->count; i++) {
    guard_step();
    event *e = &q->events[i];
    if (event_has_whole(e))
      e->whole = span_move(&e->whole, scale, offset);
    e->part = span_move(&e->part, scale, offset);
  }
}
