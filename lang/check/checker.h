// What the files of the type checker share.
#pragma once

#include "lang/check/binding.h"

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

// Why an expression must have the type that it is checked against. NULL if nothing is known.
typedef struct demand {
  role role;
  const call *call; // of an argument, with its index
  size_t index;
  symbol name; // of a definition with a signature
  type *expected;
} demand;

typedef struct {
  int level;
  predicates wanted; // not settled yet
  node **strings;    // literals, to be read once their types are known
  size_t string_count;
} checker;

// ---- infer.c ----

void check_expression(checker *c, node *tree, type *expected, const demand *why);

// ---- generalise.c ----

void check_definitions(checker *c, const binding_groups *groups);

// Checks a body against its signature.
void check_signed(checker *c, const binding *definition, node *body);

// Reduces the predicates from index `from` on to predicates on variables.
void check_reduce(checker *c, size_t from);

// ---- defaults.c ----

// Chooses types for the variables, deeper than `level` and not in `kept`, that the predicates from
// index `from` on are about. Afterwards those predicates are reduced.
void check_default(checker *c, size_t from, int level, const type_variables *kept);
