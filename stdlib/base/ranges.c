// Primitives for Enum and Bounded: ranges, successors and bounds.
#include "lang/syntax/literals.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "stdlib/base/numbers.h"
#include "stdlib/primitives.h"

// How a type is enumerated. Each value has an ordinal: a number is its own ordinal, and other
// values are numbered with Integers.
typedef struct {
  const type *type;
  value_kind kind;
  bool is_bounded;
  int64_t lowest, highest;
  const constructor *const *constructors;
} numbering;

static numbering numbering_of(const type *t) {
  if (type_is(t, "Int"))
    return (numbering){t, KIND_INT, true, INT64_MIN, INT64_MAX};
  if (type_is(t, "Char"))
    return (numbering){t, KIND_CHAR, true, 0, LAST_CHARACTER};
  if (type_is(t, "Bool"))
    return (numbering){t, KIND_BOOL, true, 0, 1};
  const constructor *const *constructors = NULL;
  size_t count = type_constructors(t, &constructors);
  if (count && constructors[0]->arity == 0)
    return (numbering){t, KIND_DATA, true, 0, (int64_t)count - 1, constructors};
  return (numbering){t, type_number_kind(t)};
}

static value ordinal_of(value item) {
  item = force(item);
  if (has_kind(item, KIND_DATA))
    return from_integer(item.data->constructor->index);
  if (has_kind(item, KIND_INT) || has_kind(item, KIND_CHAR) || has_kind(item, KIND_BOOL))
    return from_integer(item.integer);
  return item;
}

static value item_at(const numbering *counted, value ordinal) {
  if (!counted->is_bounded)
    return ordinal;
  if (has_kind(ordinal, KIND_BIG) || ordinal.integer < counted->lowest ||
      ordinal.integer > counted->highest)
    guard_fail("there is no %s with the number %s", type_format(counted->type),
               rational_format(number_to_rational(ordinal)));
  if (counted->kind == KIND_DATA)
    return data_new(counted->constructors[ordinal.integer], NULL);
  return (value){.integer = ordinal.integer, .tag = -(int64_t)counted->kind};
}

static value ordinal_numbered(const numbering *counted, int64_t number) {
  return number_from_rational(counted->is_bounded ? KIND_INTEGER : counted->kind,
                              rational_whole(number));
}

static value neighbour(const value *arguments, int distance) {
  numbering counted = numbering_of(type_result(to_type(arguments[0])));
  return item_at(&counted, value_operate(NULL, OPERATION_ADD, ordinal_of(arguments[1]),
                                         ordinal_numbered(&counted, distance)));
}

static value successor(value *arguments) { return neighbour(arguments, 1); }
static value predecessor(value *arguments) { return neighbour(arguments, -1); }

static value to_enumerated(value *arguments) {
  numbering counted = numbering_of(type_result(to_type(arguments[0])));
  return item_at(&counted, ordinal_numbered(&counted, to_int(arguments[1])));
}

static value from_enumerated(value *arguments) {
  rational number = number_to_rational(ordinal_of(plain_number(arguments[0], "fromEnum")));
  return from_int(rational_to_int(rational_sign(number) < 0 ? rational_ceiling(number) : number));
}

static value bound_of(const type *t, bool highest) {
  if (type_is_tuple(t) || type_is(t, "()")) {
    value parts[MAX_TUPLE_SIZE];
    int size = (int)type_argument_count(t);
    for (int i = 0; i < size; i++)
      parts[i] = bound_of(type_argument(t, i), highest);
    return tuple_of(size, parts);
  }
  numbering counted = numbering_of(t);
  return item_at(&counted, from_integer(highest ? counted.highest : counted.lowest));
}

static value lowest_value(value *arguments) { return bound_of(to_type(arguments[0]), false); }
static value highest_value(value *arguments) { return bound_of(to_type(arguments[0]), true); }

// The part of a range from its item number `done` on. Item k is first + k * step, so that
// rounding errors do not add up.
typedef struct {
  function base;
  numbering counted;
  value first, step, limit;
  bool has_limit, descends;
  int64_t done;
} range;

// A range is made this many items at a time, which saves a thunk for each.
enum { RANGE_BATCH = 32 };

static bool is_past_limit(const range *current, value ordinal) {
  if (!current->has_limit)
    return false;
  return (current->descends ? value_compare(current->limit, ordinal)
                            : value_compare(ordinal, current->limit)) > 0;
}

static value continue_range(const function *self, value *no_arguments) {
  (void)no_arguments;
  const range *current = (const range *)self;
  value items[RANGE_BATCH], list = list_empty();
  int count = 0;
  for (; count < RANGE_BATCH; count++) {
    value steps = ordinal_numbered(&current->counted, current->done + count);
    value ordinal = value_operate(NULL, OPERATION_ADD, current->first,
                                  value_operate(NULL, OPERATION_MULTIPLY, steps, current->step));
    if (is_past_limit(current, ordinal))
      break;
    items[count] = item_at(&current->counted, ordinal);
  }
  if (count == RANGE_BATCH) {
    range *rest = heap_copy(current, sizeof *current);
    rest->done += count;
    list = value_suspend(&rest->base);
  }
  while (count > 0)
    list = list_prepend(items[--count], list);
  return list;
}

// The arguments are the type, the first item, and Maybe the second and the last.
static value enumerate(value *arguments) {
  if (has_kind(force(arguments[1]), KIND_PATTERN))
    guard_fail_at((place){0},
                  "count plain numbers and make a pattern of each, as in map pure [1 .. 4]",
                  "a range with `..` counts plain numbers, but here it would count whole patterns");
  numbering counted = numbering_of(type_argument(to_type(arguments[0]), 0));
  range all = {{continue_range, 0}, counted, ordinal_of(arguments[1])};
  value second, last;
  all.step = maybe_get(arguments[2], &second)
                 ? value_operate(NULL, OPERATION_SUBTRACT, ordinal_of(second), all.first)
                 : ordinal_numbered(&counted, 1);
  all.descends = value_compare(all.step, ordinal_numbered(&counted, 0)) < 0;
  if (maybe_get(arguments[3], &last)) {
    all.has_limit = true;
    all.limit = ordinal_of(last);
    if (!counted.is_bounded && counted.kind != KIND_INTEGER) // fractions overshoot by half a step
      all.limit = value_operate(
          NULL, OPERATION_ADD, all.limit,
          value_operate(NULL, OPERATION_DIVIDE, all.step, ordinal_numbered(&counted, 2)));
  } else if (counted.is_bounded) {
    all.has_limit = true;
    all.limit = from_integer(all.descends ? counted.lowest : counted.highest);
  }
  return continue_range(&all.base, NULL);
}

const primitive range_primitives[] = {
    {"succ", 1, successor, true},        {"pred", 1, predecessor, true},
    {"toEnum", 1, to_enumerated, true},  {"fromEnum", 1, from_enumerated},
    {"minBound", 0, lowest_value, true}, {"maxBound", 0, highest_value, true},
    {"enumerate", 3, enumerate, true},   {0},
};
