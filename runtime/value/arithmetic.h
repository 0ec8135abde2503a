// Arithmetic on numbers of every type and on controls. A value's kind selects the operation.
#pragma once

#include "runtime/value/controls.h"

// What an operator such as `#` or `|+` does with the values from its two sides.
typedef enum {
  OPERATION_ADD,
  OPERATION_SUBTRACT,
  OPERATION_MULTIPLY,
  OPERATION_DIVIDE,
  OPERATION_MODULO,
  OPERATION_POWER,
  OPERATION_JOIN,  // strings, end to end
  OPERATION_LEFT,  // the left value; for controls, their union, in which the left wins
  OPERATION_RIGHT, // the same for the right
} operation;

// Both values are forced. Controls are made in `from`, or on the heap if it is NULL.
value value_operate(arena *from, operation which, value left, value right);

// Applies an arithmetic operation (one before OPERATION_JOIN) in place, with a single control on
// the right. `own` must not be shared yet, and must have room for one more entry.
void controls_operate(controls *own, operation which, control entry);

// The operand is forced. In controls, these change the numbers and keep the other values.
value value_negate(arena *from, value operand);
value value_reciprocal(arena *from, value operand);
value value_absolute(arena *from, value operand);
value value_sign(arena *from, value operand);

// Any number, forced, as a double or exactly.
double number_to_double(value number);
rational number_to_rational(value number);

// A number of the given kind; whole kinds take the floor. KIND_INTEGER may give KIND_BIG.
value number_from_rational(value_kind kind, rational number);
value number_from_double(value_kind kind, double number);
