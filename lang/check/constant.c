// The constant that a number or a string stands for, once its type is known.
#include "lang/check/constant.h"

#include "lang/notation/notation.h"
#include "runtime/pattern/build.h"
#include "runtime/value/arithmetic.h"

static bool number_value(const node *literal, const type *t, value *result) {
  if (type_is(t, "Pattern")) {
    if (!number_value(literal, type_argument(t, 0), result))
      return false;
    *result = from_pattern(pattern_pure(*result));
    return true;
  }
  value_kind kind = type_number_kind(t);
  if (kind == KIND_DOUBLE && !type_is(t, "Double"))
    return false;
  *result = number_from_rational(kind, to_rational(literal->literal));
  return true;
}

static bool string_value(const node *literal, const type *t, value *result) {
  if (type_is(t, "[]")) {
    *result = literal->literal;
    return true;
  }
  type_variables open = {0};
  type_gather_variables(t, -1, &open);
  if (!type_is(t, "Pattern") || open.count > 0)
    return false;
  *result = from_pattern(notation_read(literal->literal.text, type_argument(t, 0), literal->place));
  return true;
}

bool constant_of_literal(const node *literal, const type *t, value *result) {
  return literal->kind == NODE_NUMBER ? number_value(literal, t, result)
                                      : string_value(literal, t, result);
}
