// What the files of the type checker share.
#pragma once

#include "lang/types/call.h"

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
