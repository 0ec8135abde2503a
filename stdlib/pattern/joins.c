// The primitives of joins.tidalc: joins, binds and patterned arguments.
#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

// The library's Join lists its constructors in the order of join_kind.
static join_kind to_join(value how) { return (join_kind)to_data(how)->constructor->index; }

static value join(value *arguments) {
  return from_pattern(pattern_join(to_join(arguments[0]), to_pattern(arguments[1])));
}

typedef struct {
  value build;
  int count;
} builder;

static const pattern *build_in_language(const void *data, const value *items) {
  const builder *how = data;
  value given[MAX_ARGUMENTS];
  for (int i = 0; i < how->count; i++)
    given[i] = items[i];
  return apply(how->build, how->count, given).pattern;
}

static const builder *builder_of(value build, int count) {
  return heap_copy(&(builder){build, count}, sizeof(builder));
}

static value bind_pattern(value *arguments) {
  return from_pattern(pattern_bind(to_join(arguments[0]), to_pattern(arguments[1]),
                                   build_in_language, builder_of(arguments[2], 1)));
}

static value bind_wholes(value *arguments) {
  return from_pattern(pattern_bind_wholes(to_bool(arguments[0]), to_pattern(arguments[2]),
                                          build_in_language, builder_of(arguments[1], 3)));
}

static value share(value *arguments) {
  return from_pattern(pattern_share(to_pattern(arguments[0])));
}

// A function, and then `count` patterns of its arguments.
static value with_arguments(structure how, int count, const value *arguments) {
  const pattern *given[MAX_ARGUMENTS];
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

const primitive pattern_joins_primitives[] = {
    {"joinPatterns", 2, join},
    {"bindPattern", 3, bind_pattern},
    {"bindWholes", 3, bind_wholes},
    {"share", 1, share},
    {"withArgument", 2, with_one_argument},
    {"withArguments2", 3, with_two_arguments},
    {"withArguments3", 4, with_three_arguments},
    {"withArgumentsFromLeft", 3, with_arguments_from_left},
    {0},
};
