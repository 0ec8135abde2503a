// Arithmetic on numbers of every type, and key by key on controls.
#include "runtime/value/arithmetic.h"

#include <math.h>

#include "runtime/value/buffer.h"
#include "runtime/value/controls.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/map.h"

typedef enum { UNARY_NEGATE, UNARY_RECIPROCAL, UNARY_ABSOLUTE, UNARY_SIGN } unary_operation;

static inline bool is_floating(value v) {
  return has_kind(v, KIND_DOUBLE) || has_kind(v, KIND_NOTE);
}

// ---- Conversions ----

double number_to_double(value number) {
  if (is_floating(number))
    return number.number;
  if (has_kind(number, KIND_INT) || has_kind(number, KIND_INTEGER))
    return (double)number.integer;
  return rational_to_double(number_to_rational(number));
}

rational number_to_rational(value number) {
  switch (kind_of(number)) {
  case KIND_RATIONAL:
    return to_rational(number);
  case KIND_INT:
  case KIND_INTEGER:
    return rational_whole(number.integer);
  case KIND_BIG:
    return rational_of_big(number.big);
  case KIND_DOUBLE:
  case KIND_NOTE:
    return rational_from_double(number.number);
  default:
    guard_fail("a plain number is needed here");
  }
}

value number_from_rational(value_kind kind, rational number) {
  switch (kind) {
  case KIND_RATIONAL:
    return from_rational(number);
  case KIND_INT:
    return from_int(rational_to_int(number));
  case KIND_INTEGER:
  case KIND_BIG:
    number = rational_floor(number);
    if (rational_is_small(number))
      return from_integer(number.numerator);
    return from_pointer(KIND_BIG, number.big);
  case KIND_NOTE:
    return from_note(rational_to_double(number));
  default:
    return from_double(rational_to_double(number));
  }
}

value number_from_double(value_kind kind, double number) {
  if (kind == KIND_DOUBLE || kind == KIND_NOTE)
    return (value){.number = number, .tag = -(int64_t)kind};
  if (kind != KIND_RATIONAL && fabs(number) < 0x1p63)
    return number_from_rational(kind, rational_whole((int64_t)floor(number)));
  // Haskell converts an infinity or NaN to a multiple of 2^1023, which is 0 as an Int. We do the
  // same, so that a pattern with such a value keeps playing.
  if (kind == KIND_INT && !isfinite(number))
    return from_int(0);
  return number_from_rational(kind, rational_from_double(number));
}

// ---- Two numbers of one type ----

// a - b * floor(a / b), where the quotient is exact: 1 modulo 0.1 is just under 0.1, not 0.
static double modulo_of_doubles(double a, double b) {
  if (b == 0)
    guard_fail("division by zero");
  if (!isfinite(a) || !isfinite(b))
    return fmod(a, b);
  double quotient = a / b, whole = floor(quotient);
  if (fabs(quotient) >= 0x1p52)
    whole = rational_to_double(
        rational_floor(rational_divide(rational_from_double(a), rational_from_double(b))));
  else if (whole == quotient && copysign(1, b) * fma(-whole, b, a) < 0)
    whole--;
  return a - whole * b;
}

static inline double operate_on_doubles(operation which, double a, double b) {
  switch (which) {
  case OPERATION_ADD:
    return a + b;
  case OPERATION_SUBTRACT:
    return a - b;
  case OPERATION_MULTIPLY:
    return a * b;
  case OPERATION_DIVIDE:
    return a / b;
  case OPERATION_MODULO:
    return modulo_of_doubles(a, b);
  default:
    return pow(a, b);
  }
}

static rational operate_on_rationals(operation which, rational a, rational b) {
  switch (which) {
  case OPERATION_ADD:
    return rational_add(a, b);
  case OPERATION_SUBTRACT:
    return rational_subtract(a, b);
  case OPERATION_MULTIPLY:
    return rational_multiply(a, b);
  case OPERATION_DIVIDE:
    return rational_divide(a, b);
  case OPERATION_MODULO:
    return rational_modulo(a, b);
  default:
    return rational_from_double(pow(rational_to_double(a), rational_to_double(b)));
  }
}

// False if the result does not fit in 64 bits, or is not one that the processor gives directly.
static inline bool operate_on_words(operation which, int64_t a, int64_t b, int64_t *result) {
  switch (which) {
  case OPERATION_ADD:
    return !__builtin_add_overflow(a, b, result);
  case OPERATION_SUBTRACT:
    return !__builtin_sub_overflow(a, b, result);
  case OPERATION_MULTIPLY:
    return !product_overflows(a, b, result);
  case OPERATION_MODULO:
    if (b > 0)
      *result = a % b + (a % b < 0 ? b : 0);
    return b > 0;
  default:
    return false;
  }
}

static value operate_exactly(operation which, value left, value right) {
  bool are_words = has_kind(left, KIND_INT) || has_kind(left, KIND_INTEGER);
  int64_t word = 0;
  if (are_words && left.tag == right.tag &&
      operate_on_words(which, left.integer, right.integer, &word))
    return (value){.integer = word, .tag = left.tag};
  return number_from_rational(kind_of(left), operate_on_rationals(which, number_to_rational(left),
                                                                  number_to_rational(right)));
}

static double unary_on_double(unary_operation which, double number) {
  switch (which) {
  case UNARY_NEGATE:
    return -number;
  case UNARY_RECIPROCAL:
    return 1 / number;
  case UNARY_ABSOLUTE:
    return fabs(number);
  default:
    return number > 0 ? 1 : number < 0 ? -1 : number;
  }
}

static rational unary_on_rational(unary_operation which, rational number) {
  switch (which) {
  case UNARY_NEGATE:
    return rational_negate(number);
  case UNARY_RECIPROCAL:
    return rational_divide(rational_whole(1), number);
  case UNARY_ABSOLUTE:
    return rational_sign(number) < 0 ? rational_negate(number) : number;
  default:
    return rational_whole(rational_sign(number));
  }
}

static value unary_on_number(unary_operation which, value number) {
  if (is_floating(number))
    return (value){.number = unary_on_double(which, number.number), .tag = number.tag};
  return number_from_rational(kind_of(number),
                              unary_on_rational(which, number_to_rational(number)));
}

// ---- The values of one control ----

// An operation with a stateful operand. It is done when the event is sent, so it is itself a
// stateful value: a function ValueMap -> (ValueMap, Value).
typedef struct {
  function base;
  int which; // an operation, or a unary_operation on `left`
  value left, right;
} deferred;

static value operate_on_control(operation which, value left, value right);
static value unary_on_control(unary_operation which, value operand);

static value defer(value (*code)(const function *, value *), int which, value left, value right) {
  const deferred *made = heap_copy(&(deferred){{code, 1}, which, left, right}, sizeof(deferred));
  return from_pointer(KIND_STATEFUL, &made->base);
}

static value resolve_stateful(value item, value *state) {
  if (!has_kind(item, KIND_STATEFUL))
    return item;
  const datum *outcome = to_data(apply1(from_function(item.function), *state));
  *state = outcome->fields[0];
  return control_value(outcome->fields[1]);
}

static value operate_with_state(const function *self, value *arguments) {
  const deferred *waiting = (const deferred *)self;
  value state = arguments[0];
  value left = resolve_stateful(waiting->left, &state);
  value right = resolve_stateful(waiting->right, &state);
  return pair_of(state, operate_on_control((operation)waiting->which, left, right));
}

static value unary_with_state(const function *self, value *arguments) {
  const deferred *waiting = (const deferred *)self;
  value state = arguments[0];
  value operand = resolve_stateful(waiting->left, &state);
  return pair_of(state, unary_on_control((unary_operation)waiting->which, operand));
}

// As in Tidal, a double combines with a note or an integer. For any other pair of different kinds,
// the result is the left value.
static value operate_on_control(operation which, value left, value right) {
  if (is_floating(left) && is_floating(right))
    return (value){.number = operate_on_doubles(which, left.number, right.number),
                   .tag = has_kind(left, KIND_NOTE) ? left.tag : right.tag};
  if (has_kind(left, KIND_INT) && has_kind(right, KIND_INT))
    return operate_exactly(which, left, right);
  if ((has_kind(left, KIND_INT) && has_kind(right, KIND_DOUBLE)) ||
      (has_kind(left, KIND_DOUBLE) && has_kind(right, KIND_INT)))
    return from_double(operate_on_doubles(which, number_to_double(left), number_to_double(right)));
  if (has_kind(left, KIND_STATEFUL) || has_kind(right, KIND_STATEFUL))
    return defer(operate_with_state, (int)which, left, right);
  return left;
}

static value unary_on_control(unary_operation which, value operand) {
  if (is_floating(operand) || (has_kind(operand, KIND_INT) && which != UNARY_RECIPROCAL))
    return unary_on_number(which, operand);
  if (has_kind(operand, KIND_STATEFUL))
    return defer(unary_with_state, (int)which, operand, operand);
  return operand;
}

// ---- Sets of controls ----

// a - b is a + negate b, and a / b is a * recip b, which also changes keys that only b has.
void controls_operate(controls *own, operation which, control entry) {
  if (which == OPERATION_SUBTRACT) {
    which = OPERATION_ADD;
    entry.value = unary_on_control(UNARY_NEGATE, entry.value);
  } else if (which == OPERATION_DIVIDE) {
    which = OPERATION_MULTIPLY;
    entry.value = unary_on_control(UNARY_RECIPROCAL, entry.value);
  }
  control *found = controls_entry_for(own, entry.key);
  if (found < own->entries + own->count)
    found->value = operate_on_control(which, found->value, entry.value);
  else
    own->entries[own->count++] = entry;
}

static value operate_on_controls(arena *from, operation which, const controls *left,
                                 const controls *right) {
  controls *made = controls_copy(from, left, right->count);
  for (uint32_t i = 0; i < right->count; i++) {
    guard_step();
    controls_operate(made, which, right->entries[i]);
  }
  return from_controls(made);
}

static value unary_on_value(arena *from, unary_operation which, value operand) {
  if (!has_kind(operand, KIND_CONTROLS) && !has_kind(operand, KIND_DATA))
    return unary_on_number(which, operand);
  const controls *old = to_controls(operand);
  controls *made = controls_new(from, old->count);
  made->count = old->count;
  for (uint32_t i = 0; i < old->count; i++)
    made->entries[i] =
        (control){old->entries[i].key, unary_on_control(which, old->entries[i].value)};
  return from_controls(made);
}

// Controls, or a Map built by hand whose keys could name controls.
static bool is_control_map(value item) {
  if (!has_kind(item, KIND_DATA) || !value_is_map(item))
    return has_kind(item, KIND_CONTROLS);
  value entries = map_entries(item), first;
  if (!list_next(&entries, &first))
    return true;
  value key = force(to_data(first)->fields[0]);
  return has_kind(key, KIND_TEXT) ||
         (has_kind(key, KIND_CONS) && has_kind(force(key.cons->head), KIND_CHAR));
}

static inline value union_preferring(arena *from, value winner, value other) {
  if (has_kind(winner, KIND_CONTROLS) && has_kind(other, KIND_CONTROLS))
    return from_controls(controls_union(from, winner.controls, other.controls));
  if (is_control_map(winner) && is_control_map(other))
    return from_controls(controls_union(from, to_controls(winner), to_controls(other)));
  return winner;
}

static value join_strings(value left, value right) {
  const text *front = to_text(left), *back = to_text(right);
  buffer joined = {0};
  buffer_add(&joined, front->bytes, front->length);
  buffer_add(&joined, back->bytes, back->length);
  return text_new(buffer_string(&joined), joined.length);
}

value value_operate(arena *from, operation which, value left, value right) {
  if (which == OPERATION_LEFT)
    return union_preferring(from, left, right);
  if (which == OPERATION_RIGHT)
    return union_preferring(from, right, left);
  if (which == OPERATION_JOIN)
    return join_strings(left, right);
  if (is_floating(left))
    return (value){.number = operate_on_doubles(which, left.number, right.number), .tag = left.tag};
  if (has_kind(left, KIND_CONTROLS) || has_kind(left, KIND_DATA))
    return operate_on_controls(from, which, to_controls(left), to_controls(right));
  return operate_exactly(which, left, right);
}

value value_negate(arena *from, value operand) {
  return unary_on_value(from, UNARY_NEGATE, operand);
}

value value_reciprocal(arena *from, value operand) {
  return unary_on_value(from, UNARY_RECIPROCAL, operand);
}

value value_absolute(arena *from, value operand) {
  return unary_on_value(from, UNARY_ABSOLUTE, operand);
}

value value_sign(arena *from, value operand) { return unary_on_value(from, UNARY_SIGN, operand); }
