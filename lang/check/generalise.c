// Type checking of definitions. One with a signature is checked against it. The others are inferred
// one recursive group at a time, and then generalised: each type variable has the level (nesting
// depth) at which it was made, and those deeper than the current level become the variables of the
// scheme.
#include "lang/check/checker.h"

#include "lang/check/declare.h"
#include "lang/explain/explain.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// Takes the predicates from index `from` on out of the checker.
static predicates take_from(checker *c, size_t from) {
  size_t count = c->wanted.count - from;
  predicates taken = {count ? heap_copy(c->wanted.items + from, count * sizeof(predicate)) : NULL,
                      count};
  c->wanted.count = from;
  return taken;
}

void check_reduce(checker *c, size_t from) {
  // Reducing one may bind a variable that an earlier one is about.
  for (bool settled = false; !settled;) {
    predicates taken = take_from(c, from);
    predicate refused;
    for (size_t i = 0; i < taken.count; i++)
      if (!class_reduce(taken.items[i], &c->wanted, &refused))
        explain_not_in_class(&refused);
    settled = true;
    for (size_t i = from; i < c->wanted.count; i++)
      settled = settled && type_head(c->wanted.items[i].type)->form == TYPE_VARIABLE;
  }
}

static bool same_type(const type *a, const type *b) {
  guard_descend();
  a = type_resolve(a);
  b = type_resolve(b);
  if (a->form == TYPE_APPLY && b->form == TYPE_APPLY)
    return same_type(a->function, b->function) && same_type(a->argument, b->argument);
  return a == b || (a->form == TYPE_NAME && b->form == TYPE_NAME && type_names_equal(a, b));
}

static bool entails(const predicates *given, const predicate *wanted) {
  for (size_t i = 0; i < given->count; i++)
    if (same_type(given->items[i].type, wanted->type) &&
        class_implies(given->items[i].class, wanted->class))
      return true;
  return false;
}

// Adds a predicate, unless it follows from the others, and drops those that follow from it.
static void add_to_context(predicates *context, predicate added) {
  if (entails(context, &added))
    return;
  size_t kept = 0;
  for (size_t i = 0; i < context->count; i++)
    if (!entails(&(predicates){&added, 1}, &context->items[i]))
      context->items[kept++] = context->items[i];
  context->count = kept;
  added.origin = NULL;
  added.why = NULL;
  HEAP_PUSH(context->items, context->count, added);
}

// Leaves in the checker the predicates that are only about outer variables, and returns the others.
static predicates take_own(checker *c, size_t from) {
  predicates taken = take_from(c, from), own = {0};
  for (size_t i = 0; i < taken.count; i++) {
    type_variables inner = {0};
    type_gather_variables(taken.items[i].type, c->level, &inner);
    predicates *into = inner.count ? &own : &c->wanted;
    HEAP_PUSH(into->items, into->count, taken.items[i]);
  }
  return own;
}

void check_signed(checker *c, const binding *definition, node *body) {
  const scheme *signature = definition->scheme;
  size_t from = c->wanted.count;
  demand why = {ROLE_SIGNED, .name = definition->name, .expected = signature->type};
  c->level++;
  check_expression(c, body, signature->type, heap_copy(&why, sizeof why));
  c->level--;
  check_default(c, from, c->level, &signature->variables);
  predicates own = take_own(c, from);
  for (size_t i = 0; i < own.count; i++)
    if (!entails(&signature->context, &own.items[i]))
      explain_missing_constraint(&own.items[i], definition);
}

// The members share their variables and predicates, so that a call from one to another needs no
// types of its own.
static void infer_together(checker *c, const bindings *members) {
  size_t from = c->wanted.count;
  c->level++;
  for (size_t i = 0; i < members->count; i++)
    members->items[i]->type = type_variable(c->level);
  for (size_t i = 0; i < members->count; i++)
    check_expression(c, members->items[i]->body, members->items[i]->type, NULL);
  c->level--;
  check_reduce(c, from);
  type_variables variables = {0};
  for (size_t i = 0; i < members->count; i++)
    type_gather_variables(members->items[i]->type, c->level, &variables);
  check_default(c, from, c->level, &variables);
  predicates own = take_own(c, from);
  scheme shared = {0};
  for (size_t i = 0; i < own.count; i++) {
    add_to_context(&shared.context, own.items[i]);
    type_gather_variables(own.items[i].type, c->level, &variables);
  }
  scheme_order_variables(&shared, &variables);
  for (size_t i = 0; i < members->count; i++) {
    shared.type = members->items[i]->type;
    members->items[i]->scheme = heap_copy(&shared, sizeof shared);
  }
}

void check_definitions(checker *c, const binding_groups *groups) {
  for (size_t g = 0; g < groups->count; g++) {
    bindings with_signature = {0}, without = {0};
    for (size_t i = 0; i < groups->items[g].count; i++) {
      binding *member = groups->items[g].items[i];
      bindings *into = member->scheme ? &with_signature : &without;
      HEAP_PUSH(into->items, into->count, member);
    }
    infer_together(c, &without);
    for (size_t i = 0; i < with_signature.count; i++)
      check_signed(c, with_signature.items[i], with_signature.items[i]->body);
  }
}
