// Primitives for any value: comparing, forcing and failing; and the constructors of Value.
#include "runtime/value/arithmetic.h"
#include "runtime/value/compare.h"
#include "runtime/value/controls.h"
#include "runtime/value/guard.h"
#include "stdlib/primitives.h"

static value equal(value *arguments) { return from_bool(value_equal(arguments[0], arguments[1])); }

static value unequal(value *arguments) {
  return from_bool(!value_equal(arguments[0], arguments[1]));
}

static value compare(value *arguments) {
  return from_int(value_compare(arguments[0], arguments[1]));
}

// NaN compares as greater on either side, so asking only "is it less?" makes all four tests false.
static value less(value *arguments) {
  return from_bool(value_compare(arguments[0], arguments[1]) < 0);
}

static value less_or_equal(value *arguments) {
  return from_bool(value_compare(arguments[0], arguments[1]) <= 0);
}

static value greater(value *arguments) {
  return from_bool(value_compare(arguments[1], arguments[0]) < 0);
}

static value greater_or_equal(value *arguments) {
  return from_bool(value_compare(arguments[1], arguments[0]) <= 0);
}

static value reverse_order(value *arguments) { return value_in_reverse_order(arguments[0]); }
static value view_down(value *arguments) { return maybe_just(to_data(arguments[0])->fields[0]); }

static value force_first(value *arguments) {
  force(arguments[0]);
  return arguments[1];
}

static value fail_with(value *arguments) { guard_fail("%s", to_text(arguments[0])->bytes); }

static value pack_string(value *arguments) { return from_text(to_text(arguments[0])); }
static value as_value(value *arguments) { return control_value(arguments[0]); }

static bool is_bytes(value list) {
  for (value item; list_next(&list, &item);)
    if (!has_kind(item, KIND_INT) && !has_kind(item, KIND_INTEGER))
      return false;
  return true;
}

// Every type is in the class Valuable, so the value's kind decides.
static value to_value(value *arguments) {
  value item = control_value(arguments[0]);
  value_kind kind = kind_of(item);
  if (kind == KIND_INTEGER || kind == KIND_BIG)
    return number_from_rational(KIND_INT, number_to_rational(item));
  if (kind <= KIND_BOOL || kind == KIND_TEXT || kind == KIND_STATEFUL ||
      ((kind == KIND_NIL || kind == KIND_CONS) && is_bytes(item)))
    return item;
  guard_fail("`toValue` takes a String, a number, a Bool or a list of bytes");
}

static value view_kind(value item, value_kind kind) {
  item = force(item);
  return has_kind(item, kind) ? maybe_just(item) : maybe_nothing();
}

static value view_string(value *arguments) { return view_kind(arguments[0], KIND_TEXT); }
static value view_double(value *arguments) { return view_kind(arguments[0], KIND_DOUBLE); }
static value view_note(value *arguments) { return view_kind(arguments[0], KIND_NOTE); }
static value view_rational(value *arguments) { return view_kind(arguments[0], KIND_RATIONAL); }
static value view_int(value *arguments) { return view_kind(arguments[0], KIND_INT); }
static value view_bool(value *arguments) { return view_kind(arguments[0], KIND_BOOL); }

static value view_bytes(value *arguments) {
  return view_kind(arguments[0], has_kind(force(arguments[0]), KIND_NIL) ? KIND_NIL : KIND_CONS);
}

const primitive value_primitives[] = {
    {"equal", 2, equal, .strict = true},
    {"unequal", 2, unequal, .strict = true},
    {"compare", 2, compare, .strict = true},
    {"less", 2, less, .strict = true},
    {"lessOrEqual", 2, less_or_equal, .strict = true},
    {"greater", 2, greater, .strict = true},
    {"greaterOrEqual", 2, greater_or_equal, .strict = true},
    {"reverseOrder", 1, reverse_order},
    {"viewDown", 1, view_down},
    {"seq", 2, force_first},
    {"error", 1, fail_with},
    {"packString", 1, pack_string},
    {"asValue", 1, as_value},
    {"toValue", 1, to_value},
    {"viewVS", 1, view_string},
    {"viewVF", 1, view_double},
    {"viewVN", 1, view_note},
    {"viewVR", 1, view_rational},
    {"viewVI", 1, view_int},
    {"viewVB", 1, view_bool},
    {"viewVX", 1, view_bytes},
    {0},
};
