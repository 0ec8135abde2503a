// Arithmetic on numbers of every type and on controls, told apart by their kinds.
#pragma once

#include "runtime/value/controls.h"

// What the structure operators do with the two values that meet.
typedef enum {
  OPERATION_ADD,
  OPERATION_SUBTRACT,
  OPERATION_MULTIPLY,
  OPERATION_DIVIDE,
  OPERATION_MODULO,
  OPERATION_POWER,
  OPERATION_JOIN,  // strings, end to end
  OPERATION_LEFT,  // the left value; of controls, all keys, and the left's where both have one
  OPERATION_RIGHT, // likewise
} operation;

// Both values are forced. Controls are made in `from`, or on the heap if it is NULL.
value value_operate(arena *from, operation which, value left, value right);

// An operation below OPERATION_JOIN with a single control on the right, done in place: nobody else
// has seen `own`, and it has room for one more.
void controls_operate(controls *own, operation which, control entry);

// The operand is forced. Of controls, these change the numbers and keep the rest.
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
