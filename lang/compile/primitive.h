// The C functions that the library is built on. The library names one with `x = primitive "name"`.
#pragma once

#include "lang/types/type.h"
#include "runtime/value/value.h"

enum { MAX_STRICT_ARGUMENTS = 2 };

// A table ends with {0}.
typedef struct primitive {
  const char *name;
  // An IO action takes one more argument than its type shows, a (), and has its effect then.
  // With 0, the code runs once, when the value is first needed.
  int arity;
  // The arguments may be thunks, and so may the result.
  value (*code)(value *arguments);
  // If set, an extra first argument that `arity` does not count: the type at which the primitive is
  // used (see to_type). With `show :: Show a => a -> String`, that might be Int -> String.
  bool typed;
  // If set, the code always forces all its arguments, so a caller may evaluate them first instead
  // of making thunks. It must not be typed, make a tail call, or take more than
  // MAX_STRICT_ARGUMENTS.
  bool strict;
} primitive;

extern const primitive *const primitive_tables[]; // in stdlib/primitives.c; ends with NULL

// A typed primitive's first argument. Where the type does not matter to any class, a part of it may
// be left as a variable.
static inline const type *to_type(value argument) { return argument.opaque; }
