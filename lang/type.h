// Types.
#pragma once

#include <stdbool.h>

#include "runtime/value/symbol.h"
#include "runtime/value/value.h"

// Synonyms are expanded. The names are "->", "[]", "()", "(,)", "(,,)", "Int", "Integer", "Double",
// "Rational", "Note", "Bool", "Char", "Pattern", "Map", "Value", "ColourD", "IO", "Maybe" and so
// on.
typedef enum { TYPE_VARIABLE, TYPE_NAME, TYPE_APPLY } type_form;

typedef struct type {
  type_form form;
  symbol name;                        // of a TYPE_NAME; of a variable that the user wrote
  struct type *function, *argument;   // of a TYPE_APPLY: `Map k a` is (Map k) a
  struct type *bound;                 // what a variable has turned out to be, or NULL
  int level;                          // of a variable: how many definitions deep it was made
  bool rigid;                         // a variable from a signature, which stands for any type
  struct type_definition *definition; // of a TYPE_NAME declared with `data`
} type;

// Whether the type is `name` applied to any number of arguments.
bool type_is(const type *t, const char *name);

// The argument at `index`, from 0, of such a type; NULL if it has none there.
const type *type_argument(const type *t, int index);

// The type that remains after all of a function's arguments.
const type *type_result(const type *t);

bool type_is_string(const type *t);
bool type_is_controls(const type *t);

// The kind of value that a number type has. Anything else counts as Double.
value_kind type_number_kind(const type *t);

// As a user would write it: ControlPattern, String and so on, with variables a, b, c.
const char *type_format(const type *t);
