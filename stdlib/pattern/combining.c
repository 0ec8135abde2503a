// The primitives of combining.tidalc: mapping values, and combining those of two patterns.
#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

// The library's Structure and Operation list their constructors in the order of the C enums.
static structure to_structure(value how) { return (structure)to_data(how)->constructor->index; }
static operation to_operation(value which) { return (operation)to_data(which)->constructor->index; }

static value apply_pattern(value *arguments) {
  return from_pattern(pattern_apply(to_structure(arguments[0]), to_pattern(arguments[1]),
                                    to_pattern(arguments[2])));
}

static value operate(value *arguments) {
  return from_pattern(pattern_operate(to_structure(arguments[0]), to_operation(arguments[1]),
                                      to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value operate_on_values(value *arguments) {
  return value_operate(NULL, to_operation(arguments[0]), force(arguments[1]), force(arguments[2]));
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
  calculation how = {to_operation(arguments[1]), arguments[2]};
  structure structure_kind = to_structure(arguments[0]);
  const pattern *left = to_pattern(arguments[3]), *right = to_pattern(arguments[4]);
  if (how.which >= OPERATION_JOIN || pattern_is_one_control(right))
    return from_pattern(pattern_operate(structure_kind, how.which, left, right));
  return from_pattern(
      pattern_combine(structure_kind, calculate_values, heap_copy(&how, sizeof how), left, right));
}

static value fmap(value *arguments) {
  return from_pattern(pattern_fmap(arguments[0], to_pattern(arguments[1])));
}

static value pure(value *arguments) { return from_pattern(pattern_pure(arguments[0])); }

const primitive pattern_combining_primitives[] = {
    {"applyPattern", 3, apply_pattern},
    {"operatePatterns", 4, operate},
    {"operateValues", 3, operate_on_values},
    {"calculatePatterns", 5, calculate},
    {"mapPattern", 2, fmap},
    {"purePattern", 1, pure},
    {0},
};
