// Converting an expression to a pattern, in Haskell's sense: the shape of an argument. Messages
// avoid that word, because it means something else to a musician.
#include "lang/syntax/desugar.h"
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

node *generated_variable(place where, size_t number) {
  node *variable = tree_new(NODE_VARIABLE, where);
  variable->name = symbol_of(string_format("argument %u.%zu", where.begin, number));
  return variable;
}

static _Noreturn void fail_not_pattern(const node *n) {
  guard_fail_at(n->place,
                "before `=`, `<-` or `->` go names, or shapes such as (a, b), [x] and Just x",
                "%s stands where a name should be", syntax_quote(n->place));
}

// Negation has become a call by now.
static node *negative_number(node *call) {
  node *number = call->items[0];
  if (call->left->name != SYMBOL("negate") || number->kind != NODE_NUMBER)
    fail_not_pattern(call);
  number->literal = from_rational(rational_negate(to_rational(number->literal)));
  number->is_bracketed = call->is_bracketed;
  number->place = call->place;
  return number;
}

static node *defer(fixity_scope *scope, node *lazy, node *deferred) {
  node *inner = desugar_pattern(scope, lazy->left, deferred);
  if (!deferred)
    return inner;
  node *taking_apart = tree_pair(NODE_DESTRUCTURE, inner, generated_variable(lazy->place, 0));
  tree_add(deferred, taking_apart);
  return generated_variable(lazy->place, 0);
}

// (Pair a) b is Pair a b.
static void flatten_call(node *call) {
  while (call->left->kind == NODE_APPLY && !call->left->left->is_implicit) {
    node *inner = call->left;
    for (size_t i = 0; i < call->count; i++)
      tree_add(inner, call->items[i]);
    call->left = inner->left;
    call->items = inner->items;
    call->count = inner->count;
  }
}

node *desugar_pattern(fixity_scope *scope, node *p, node *deferred) {
  guard_descend();
  switch ((int)p->kind) {
  case NODE_VARIABLE:
    if (p->qualifier)
      syntax_fail_qualified(p->place);
    fixity_bind(scope, p->name, NULL);
    return p;
  case SURFACE_CHAIN:
    if (tree_is(p->items[0], SURFACE_HOLE) || tree_is(p->items[p->count - 1], SURFACE_HOLE))
      fail_not_pattern(p);
    return desugar_pattern(scope, fixity_resolve(scope, p), deferred);
  case SURFACE_STRICT:
    return desugar_pattern(scope, p->left, deferred);
  case SURFACE_LAZY:
    return defer(scope, p, deferred);
  case NODE_AS:
    fixity_bind(scope, p->name, NULL);
    p->left = desugar_pattern(scope, p->left, deferred);
    return p;
  case NODE_ANNOTATION:
  case NODE_FIELD:
    p->left = desugar_pattern(scope, p->left, deferred);
    return p;
  case NODE_APPLY:
    if (p->left->is_implicit)
      return negative_number(p);
    flatten_call(p);
    // fall through
  case NODE_RECORD:
    if (p->left->kind != NODE_CONSTRUCTOR)
      fail_not_pattern(p);
    break;
  case NODE_CONSTRUCTOR:
  case NODE_NUMBER:
  case NODE_CHARACTER:
  case NODE_STRING:
  case NODE_WILDCARD:
  case NODE_LIST:
  case NODE_TUPLE:
    break;
  default:
    fail_not_pattern(p);
  }
  for (size_t i = 0; i < p->count; i++) {
    if (tree_is(p->items[i], SURFACE_HOLE))
      fail_not_pattern(p);
    p->items[i] = desugar_pattern(scope, p->items[i], deferred);
  }
  return p;
}

void pattern_names(const node *pattern, node *names) {
  guard_descend();
  if (pattern->kind == NODE_VARIABLE || pattern->kind == NODE_AS) {
    node *variable = tree_new(NODE_VARIABLE, pattern->place);
    variable->name = pattern->name;
    tree_add(names, variable);
  }
  if (pattern->left)
    pattern_names(pattern->left, names);
  for (size_t i = 0; i < pattern->count; i++)
    pattern_names(pattern->items[i], names);
}
