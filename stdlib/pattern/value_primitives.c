// Primitives that make, change, test and combine the values of patterns.
//
// The library's Structure, Operation and Join list their constructors in the order of the C enums.
#include "lang/library/primitive.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

static int choice(value constructed) { return to_data(constructed)->constructor->index; }

static const value *held(value item) { return heap_copy(&item, sizeof item); }

static value pure(value *arguments) { return from_pattern(pattern_pure(arguments[0])); }

static value pure_value(value *arguments) {
  value item;
  return pattern_is_pure(to_pattern(arguments[0]), &item) ? maybe_just(item) : maybe_nothing();
}

static value fmap(value *arguments) {
  return from_pattern(pattern_fmap(arguments[0], to_pattern(arguments[1])));
}

// ---- Combining ----

static value apply_pattern(value *arguments) {
  return from_pattern(pattern_apply((structure)choice(arguments[0]), to_pattern(arguments[1]),
                                    to_pattern(arguments[2])));
}

static value operate(value *arguments) {
  return from_pattern(pattern_operate((structure)choice(arguments[0]),
                                      (operation)choice(arguments[1]), to_pattern(arguments[2]),
                                      to_pattern(arguments[3])));
}

static value operate_on_values(value *arguments) {
  return value_operate(NULL, (operation)choice(arguments[0]), force(arguments[1]),
                       force(arguments[2]));
}

typedef struct {
  operation which;
  value otherwise; // the same operation in the language, for arcs, patterns and mixed Values
} calculation;

static value calculate_values(const void *data, arena *from, value left, value right) {
  const calculation *how = data;
  value_kind kind = kind_of(left);
  if (kind == kind_of(right) && (kind <= KIND_NOTE || kind == KIND_CONTROLS))
    return value_operate(from, how->which, left, right);
  return apply2(how->otherwise, value_keep(left), value_keep(right));
}

static value calculate(value *arguments) {
  calculation how = {(operation)choice(arguments[1]), arguments[2]};
  structure shape = (structure)choice(arguments[0]);
  const pattern *left = to_pattern(arguments[3]), *right = to_pattern(arguments[4]);
  if (how.which >= OPERATION_JOIN || pattern_is_one_control(right))
    return from_pattern(pattern_operate(shape, how.which, left, right));
  return from_pattern(
      pattern_combine(shape, calculate_values, heap_copy(&how, sizeof how), left, right));
}

// ---- Joining ----

static value join(value *arguments) {
  return from_pattern(pattern_join((join_kind)choice(arguments[0]), to_pattern(arguments[1])));
}

typedef struct {
  value build;
  int count;
} builder;

static const pattern *build_in_language(const void *data, const value *items) {
  const builder *how = data;
  value given[ARGUMENT_LIMIT];
  for (int i = 0; i < how->count; i++)
    given[i] = items[i];
  return apply(how->build, how->count, given).pattern;
}

static const builder *builder_of(value build, int count) {
  return heap_copy(&(builder){build, count}, sizeof(builder));
}

static value bind_pattern(value *arguments) {
  return from_pattern(pattern_bind((join_kind)choice(arguments[0]), to_pattern(arguments[1]),
                                   build_in_language, builder_of(arguments[2], 1)));
}

static value bind_wholes(value *arguments) {
  return from_pattern(pattern_bind_wholes(to_bool(arguments[0]), to_pattern(arguments[2]),
                                          build_in_language, builder_of(arguments[1], 3)));
}

// A function, and then `count` patterns of its arguments.
static value with_arguments(structure how, int count, const value *arguments) {
  const pattern *given[ARGUMENT_LIMIT];
  for (int i = 0; i < count; i++)
    given[i] = to_pattern(arguments[i + 1]);
  return from_pattern(pattern_with_arguments(how, (size_t)count, given, build_in_language,
                                             builder_of(arguments[0], count)));
}

static value with_one_argument(value *arguments) {
  return with_arguments(STRUCTURE_BOTH, 1, arguments);
}
static value with_two_arguments(value *arguments) {
  return with_arguments(STRUCTURE_BOTH, 2, arguments);
}
static value with_three_arguments(value *arguments) {
  return with_arguments(STRUCTURE_BOTH, 3, arguments);
}

static value with_arguments_from_left(value *arguments) {
  return with_arguments(STRUCTURE_LEFT, 2, arguments);
}

// ---- Filtering ----

static bool passes(const void *test, value item) {
  return to_bool(apply1(*(const value *)test, item));
}

static bool value_passes(const void *test, query *q, event *e) {
  (void)q;
  return passes(test, value_keep(e->value));
}

static bool start_passes(const void *test, query *q, event *e) {
  (void)q;
  return passes(test, from_rational(event_whole_or_part(e).begin));
}

static bool event_passes(const void *test, query *q, event *e) {
  (void)q;
  return passes(test, from_event(e));
}

static value filter_by(event_test test, const value *arguments) {
  return from_pattern(pattern_filter_wholes(test, held(arguments[0]), to_pattern(arguments[1])));
}

static value filter_values(value *arguments) { return filter_by(value_passes, arguments); }
static value filter_when(value *arguments) { return filter_by(start_passes, arguments); }

static value filter_events(value *arguments) {
  return from_pattern(pattern_filter(event_passes, held(arguments[0]), to_pattern(arguments[1])));
}

static bool unwrap_just(const void *data, value *item) {
  (void)data;
  value inside;
  if (!maybe_get(*item, &inside))
    return false;
  *item = force(inside);
  return true;
}

static bool is_just(const void *data, query *q, event *e) {
  (void)q;
  return unwrap_just(data, &e->value);
}

static value filter_just(value *arguments) {
  return from_pattern(pattern_filter_wholes(is_just, NULL, to_pattern(arguments[0])));
}

static bool pair_passes(const void *test, value item, value sample) {
  return to_bool(apply2(*(const value *)test, item, value_keep(sample)));
}

static value match_many_to_one(value *arguments) {
  return from_pattern(pattern_mark_matches(pair_passes, held(arguments[0]),
                                           to_pattern(arguments[1]), to_pattern(arguments[2])));
}

// ---- State and positions ----

static bool convert_in_language(const void *convert, value *item) {
  *item = apply1(*(const value *)convert, *item);
  return unwrap_just(NULL, item);
}

static value read_control(value *arguments) {
  const text *name = to_text(arguments[2]);
  return from_pattern(pattern_state(symbol_of_bytes(name->bytes, name->length), convert_in_language,
                                    held(arguments[0]), to_pattern(arguments[1])));
}

static value shift_positions(value *arguments) {
  return from_pattern(pattern_shift_positions((int)to_int(arguments[0]), (int)to_int(arguments[1]),
                                              to_pattern(arguments[2])));
}

const primitive pattern_value_primitives[] = {
    {"purePattern", 1, pure},
    {"pureValue", 1, pure_value},
    {"mapPattern", 2, fmap},
    {"applyPattern", 3, apply_pattern},
    {"operatePatterns", 4, operate},
    {"operateValues", 3, operate_on_values},
    {"calculatePatterns", 5, calculate},
    {"joinPatterns", 2, join},
    {"bindPattern", 3, bind_pattern},
    {"bindWholes", 3, bind_wholes},
    {"withArgumentsFromLeft", 3, with_arguments_from_left},
    {"withArgument", 2, with_one_argument},
    {"withArguments2", 3, with_two_arguments},
    {"withArguments3", 4, with_three_arguments},
    {"filterValues", 2, filter_values},
    {"filterWhen", 2, filter_when},
    {"filterEvents", 2, filter_events},
    {"filterJust", 1, filter_just},
    {"matchManyToOne", 3, match_many_to_one},
    {"readStateControl", 3, read_control},
    {"shiftPositions", 3, shift_positions},
    {0},
};
