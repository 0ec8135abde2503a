// The context in which an expression is checked, which error messages describe.
#pragma once

#include "lang/types/binding.h"

typedef enum {
  ROLE_ARGUMENT,
  ROLE_ITEM,
  ROLE_CONDITION,
  ROLE_ANNOTATED,
  ROLE_SIGNED,
  ROLE_PATTERN
} role;

// A function with all the arguments that it is given, whether through brackets or `$`.
typedef struct call {
  node *callee;
  node **arguments;
  size_t count;
  const node *whole;
  bool is_infix;
  size_t dollar; // the index of the last argument that follows a `$`, or `count` if none does
  type *type;    // the callee's
  const struct demand *why;
} call;

// The reason why an expression must have its expected type. NULL if it is not known.
typedef struct demand {
  role role;
  const call *call; // of an argument, with its index
  size_t index;
  symbol name; // of a definition with a signature
  type *expected;
} demand;
