// Types: making them, looking into them, unifying them and writing them out.
#pragma once

#include <stdbool.h>

#include "runtime/value/symbol.h"
#include "runtime/value/value.h"

// Synonyms are expanded. The names are "->", "[]", "()", "(,)", "(,,)", "Int", "Integer", "Double",
// "Rational", "Note", "Bool", "Char", "Pattern", "Map", "Value", "ColourD", "IO", "Maybe" and so
// on.
typedef enum { TYPE_VARIABLE, TYPE_NAME, TYPE_APPLY } type_form;

typedef struct type {
  type_form form : 8;
  bool rigid;                         // a variable from a signature, which stands for any type
  int level;                          // of a variable: how many definitions deep it was made
  struct type *bound;                 // what a variable has turned out to be, or NULL
  struct type *function, *argument;   // of a TYPE_APPLY: `Map k a` is (Map k) a
  symbol name;                        // of a TYPE_NAME; of a variable that the user wrote
  struct type_definition *definition; // of a TYPE_NAME declared with `data`
} type;

// Whether the type is `name` applied to any number of arguments. That means the built-in or the
// library's type, never one that a user has declared with the same name. `t` may be NULL.
bool type_is(const type *t, const char *name);

// Whether it is one that a user has declared with `data`.
bool type_is_users(const type *t);

// The argument at `index`, from 0, of such a type; NULL if it has none there.
type *type_argument(const type *t, int index);

// The type that remains after all of a function's arguments.
type *type_result(const type *t);

// The type of a function's argument at `index`, from 0; NULL if it takes fewer.
type *type_parameter(const type *function, size_t index);

bool type_is_string(const type *t);
bool type_is_controls(const type *t);
bool type_is_control_pattern(const type *t);
bool type_is_arc(const type *t);

// The kind of value that a number type has. Anything else counts as Double.
value_kind type_number_kind(const type *t);

// As a user would write it: ControlPattern, String and so on, with variables a, b, c.
const char *type_format(const type *t);

// The constructors of a type declared with `data`, in order; none for any other type.
size_t type_constructors(const type *t, const constructor *const **constructors);

// ---- For the type checker ----

type *type_variable(int level);
type **type_fresh_variables(size_t count, int level);
type *type_named(const char *name);
type *type_apply(type *function, type *argument);
type *type_function(type *from, type *to);
type *type_list(type *item);
type *type_pattern(type *item);
type *type_string(void);
type *type_controls(void);
type *type_tuple(size_t size, type *const *items);

// What a type stands for, past any variables that are bound.
static inline type *type_resolve(const type *t) {
  while (t->bound)
    t = t->bound;
  return (type *)t;
}

// The name or variable that a type applies to its arguments.
type *type_head(const type *t);

size_t type_argument_count(const type *t);

// How many arguments a function of this type takes; 0 if it is no function.
size_t type_arity(const type *t);

bool type_is_tuple(const type *t);

// Whether two TYPE_NAMEs are the same type.
bool type_names_equal(const type *a, const type *b);

// A set of variables, in order of appearance.
typedef struct {
  type **items;
  size_t count;
} type_variables;

bool type_variables_hold(const type_variables *set, const type *variable);

// Adds the variables of `t` that were made deeper than `level`.
void type_gather_variables(const type *t, int level, type_variables *into);

// A copy with each of the `count` variables replaced. Parts without them are shared.
type *type_replace(const type *t, size_t count, type *const *variables, type *const *replacements);

// Makes the two the same by binding variables, if that can be done; if not, it binds none.
bool type_unify(type *expected, type *actual);

// Whether that could be done.
bool type_fits(type *expected, type *actual);

// Formats several types with the same names for the same variables. `names` starts as {0}.
const char *type_format_among(const type *t, type_variables *names, bool as_argument);
