// Bindings (what a name refers to), and the annotations that the checker adds to the syntax tree
// for the compiler.
#pragma once

#include "lang/syntax/surface.h"
#include "lang/types/classes.h"

// A type that holds for any choice of `variables` that meets the predicates. The first
// `parameter_count` variables are those that the predicates mention: a definition is compiled once
// for each choice of them, so no class is looked up at run time.
typedef struct {
  type *type;
  type_variables variables;
  size_t parameter_count;
  predicates context;
} scheme;

typedef enum {
  BINDING_PARAMETER,  // bound by a pattern
  BINDING_DEFINITION, // has a body
  BINDING_CONSTRUCTOR,
  BINDING_RESULT,     // of `x <- action` at the top level
  BINDING_PRIMITIVE,  // detail: its name in a table of primitives
  BINDING_OVERLOADED, // detail: the stem of its instances' names
  BINDING_REMOVED,    // detail: what to use instead
  BINDING_BROKEN,     // its definition had an error; it has any type, so that its uses give no more
} binding_kind;

typedef struct binding {
  binding_kind kind;
  symbol name;
  place place;
  fixity fixity;
  bool is_global, is_library;
  bool is_checked; // a library definition's body is checked when it is first compiled
  scheme *scheme;  // NULL for a parameter, and until it has been inferred; `type` serves meanwhile
  type *type;
  node *body;
  const char *detail;
  value *result;                  // where the action leaves it; zeroed until then
  const constructor *constructor; // with its `make` and `view` functions, if it has them
  struct binding *maker, *viewer;
  struct type_definition *owner; // of a constructor or a record's field
  uint64_t fingerprint;          // of its text and of all that it uses
  struct instance *instances;    // of a global: what has been compiled
} binding;

typedef struct {
  binding **items;
  size_t count;
} bindings;

typedef struct type_definition {
  symbol name;
  type_variables parameters;
  type *type; // the TYPE_NAME; or what a synonym expands to, NULL until that has been read
  bool is_synonym;
  const node *unread; // the right side of a synonym, until it is converted to a type
  bindings variants;
  const constructor **constructors;
  uint64_t fingerprint; // the same declaration again gives the same type; 0 in the library
  place place;
} type_definition;

// Definitions that are made together: in sets that use one another, each after those it uses.
typedef struct {
  bindings *items;
  size_t count;
} binding_groups;

typedef struct meaning {
  binding *binding;      // of a name, whether it is used or bound here
  type **arguments;      // for that binding's parameters; NULL for a use within its own group
  type *type;            // of a literal; as written, of an annotation
  const value *constant; // of a string, if its type alone decides it
  binding_groups groups; // of a NODE_LET
} meaning;

// A node's meaning, made empty if it has none yet.
meaning *meaning_of(node *tree);

binding *binding_new(binding_kind kind, symbol name, place where);

// A placeholder for a global name whose definition is missing or has an error.
binding *binding_broken(symbol name, place where);

// Making syntax. A name made from its binding needs no resolving.
node *node_with_items(node_kind kind, place where, node *left, size_t count, node *const *items);
node *node_naming(binding *named, place where);

// `case subject of pattern -> body`; `\pattern -> body` if there is no subject.
node *node_matching(node *subject, node *pattern, node *body);

// Whether a resolved tree gives arguments to the library's function of this name.
bool node_calls(const node *tree, const char *name);

// The x of a resolved `return x` or `pure x`; NULL for any other tree.
node *node_returned(const node *action);

// Whether a name, with or without a prefix, is an operator.
bool name_is_operator(const char *name);

// "Map.lookup" or "rev", as the user wrote it.
const char *node_spelling(const node *name);
