// The primitives of filters.tidalc: keeping the events that pass a user's test.
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static bool passes(const void *test, value item) {
  return to_bool(apply1(*(const value *)test, item));
}

static bool value_passes(const void *test, query *q, event *e) {
  (void)q;
  return passes(test, value_keep(e->value));
}

static const value *boxed(value item) { return heap_copy(&item, sizeof item); }

static value filter_by(event_test test, const value *arguments) {
  return from_pattern(pattern_filter_wholes(test, boxed(arguments[0]), to_pattern(arguments[1])));
}

static value filter_values(value *arguments) { return filter_by(value_passes, arguments); }

static bool start_passes(const void *test, query *q, event *e) {
  (void)q;
  return passes(test, from_rational(event_whole_or_part(e).begin));
}

static value filter_when(value *arguments) { return filter_by(start_passes, arguments); }

static bool event_passes(const void *test, query *q, event *e) {
  (void)q;
  return passes(test, from_event(e));
}

static value filter_events(value *arguments) {
  return from_pattern(pattern_filter(event_passes, boxed(arguments[0]), to_pattern(arguments[1])));
}

static bool is_just(const void *data, query *q, event *e) {
  (void)data, (void)q;
  if (!maybe_get(e->value, &e->value))
    return false;
  e->value = force(e->value);
  return true;
}

static value filter_just(value *arguments) {
  return from_pattern(pattern_filter_wholes(is_just, NULL, to_pattern(arguments[0])));
}

static bool pair_passes(const void *test, value item, value reference) {
  return to_bool(apply2(*(const value *)test, item, value_keep(reference)));
}

static value match_many_to_one(value *arguments) {
  return from_pattern(pattern_mark_matches(pair_passes, boxed(arguments[0]),
                                           to_pattern(arguments[1]), to_pattern(arguments[2])));
}

const primitive pattern_filters_primitives[] = {
    {"filterValues", 2, filter_values},       {"filterWhen", 2, filter_when},
    {"filterEvents", 2, filter_events},       {"filterJust", 1, filter_just},
    {"matchManyToOne", 3, match_many_to_one}, {0},
};
