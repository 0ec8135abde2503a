// Finishing expressions: operators are resolved, and `do`, comprehensions, tuple sections and
// `where` become plainer things.
#include "lang/syntax/desugar.h"

#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static node *let_in(node *declarations, node *body) {
  if (!declarations->count)
    return body;
  declarations->left = body;
  return tree_recast(declarations, NODE_LET, place_spanning(declarations->place, body->place));
}

static node *desugar_clause(fixity_scope *scope, node *clause) {
  const struct shadowed_fixity *mark = scope->shadowed;
  node deferred = {.place = clause->place};
  for (size_t i = 0; i < clause->count; i++)
    clause->items[i] = desugar_pattern(scope, clause->items[i], &deferred);
  clause->left = desugar_expression(scope, clause->left);
  if (deferred.count)
    clause->left = let_in(heap_copy(&deferred, sizeof deferred), clause->left);
  fixity_unbind(scope, mark);
  return clause;
}

node *desugar_statement(fixity_scope *scope, node *statement, node *deferred) {
  if (statement->kind == NODE_DECLARATIONS) {
    desugar_declarations(scope, statement, false);
  } else if (statement->kind == NODE_BIND) {
    statement->right = desugar_expression(scope, statement->right);
    statement->left = desugar_pattern(scope, statement->left, deferred);
  } else {
    return desugar_expression(scope, statement);
  }
  return statement;
}

// Finishes statements in turn, each in the scope of those before it.
static node *desugar_statements(fixity_scope *scope, const node *block) {
  node *done = tree_new(SURFACE_ITEMS, block->place);
  for (size_t i = 0; i < block->count; i++) {
    node deferred = {.kind = NODE_DECLARATIONS, .place = block->items[i]->place};
    tree_add(done, desugar_statement(scope, block->items[i], &deferred));
    if (deferred.count)
      tree_add(done, heap_copy(&deferred, sizeof deferred));
  }
  return done;
}

static node *clause_of(node *pattern, node *body) {
  return surface_clause(tree_around(SURFACE_ITEMS, pattern), body);
}

static node *call_of(symbol name, place where, node *first, node *second) {
  return tree_add(tree_add(tree_implicit_call(name, where), first), second);
}

// The function after `pattern <-`. A value that does not fit is skipped, where that is possible.
static node *binder_of(node *pattern, node *rest) {
  node *binder = tree_around(NODE_FUNCTION, clause_of(pattern, rest));
  if (pattern->kind == NODE_VARIABLE || pattern->kind == NODE_WILDCARD)
    return binder;
  node *skip = tree_implicit_call(SYMBOL("skipMisfit"), pattern->place);
  tree_add(skip, tree_new(NODE_TUPLE, pattern->place));
  return tree_add(binder, clause_of(tree_new(NODE_WILDCARD, pattern->place), skip));
}

static node *desugar_do(fixity_scope *scope, node *block) {
  if (!block->count)
    guard_fail_at(block->place, "its lines must follow with no blank line between, and be indented",
                  "this `do` has nothing in it");
  node *done = desugar_statements(scope, block), *last = block->items[block->count - 1];
  if (last->kind == NODE_BIND || last->kind == NODE_DECLARATIONS)
    guard_fail_at(last->place, "add a line that uses the name, level with the others",
                  "a `do` cannot end with a `%s`", last->kind == NODE_BIND ? "<-" : "let");
  node *rest = done->items[done->count - 1];
  for (size_t i = done->count - 1; i-- > 0;) {
    node *step = done->items[i];
    if (step->kind == NODE_DECLARATIONS)
      rest = let_in(step, rest);
    else if (step->kind == NODE_BIND)
      rest = call_of(SYMBOL(">>="), step->place, step->right, binder_of(step->left, rest));
    else
      rest = call_of(SYMBOL(">>"), step->place, step, rest);
  }
  return block->is_bracketed ? surface_bracketed(rest, block->place) : rest;
}

static node *desugar_comprehension(fixity_scope *scope, node *list) {
  place where = list->place;
  node *done = desugar_statements(scope, list);
  node *rest = tree_add(tree_new(NODE_LIST, where), desugar_expression(scope, list->left));
  for (size_t i = done->count; i-- > 0;) {
    node *step = done->items[i];
    if (step->kind == NODE_DECLARATIONS) {
      rest = let_in(step, rest);
    } else if (step->kind == NODE_BIND) {
      rest = call_of(SYMBOL("concatMap"), where, binder_of(step->left, rest), step->right);
    } else {
      rest = tree_add(tree_add(tree_around(NODE_IF, step), rest), tree_new(NODE_LIST, where));
    }
  }
  rest->place = where;
  rest->is_bracketed = list->is_bracketed;
  return rest;
}

// (a, (b, ())), for the names that some declarations define.
static node *nested_names(const node *group) {
  node *names = tree_new(SURFACE_ITEMS, group->place), *rest = tree_new(NODE_TUPLE, group->place);
  for (size_t i = 0; i < group->count; i++)
    declaration_names(group->items[i], names);
  for (size_t i = names->count; i-- > 0;)
    rest = tree_add(tree_around(NODE_TUPLE, names->items[i]), rest);
  return rest;
}

// Among guards, `let a = 1` becomes `(a, ()) <- let a = 1 in (a, ())`.
static node *desugar_guarded(fixity_scope *scope, node *guarded) {
  node *done = desugar_statements(scope, guarded);
  for (size_t i = 0; i < done->count; i++) {
    node *step = done->items[i];
    if (step->kind != NODE_DECLARATIONS)
      continue;
    done->items[i] = tree_new(NODE_BIND, step->place);
    done->items[i]->left = nested_names(step);
    done->items[i]->right = let_in(step, nested_names(step));
  }
  done->left = desugar_expression(scope, guarded->left);
  return tree_recast(done, NODE_GUARDED, guarded->place);
}

static void desugar_parts(fixity_scope *scope, node *whole) {
  if (whole->left)
    whole->left = desugar_expression(scope, whole->left);
  for (size_t i = 0; i < whole->count; i++)
    whole->items[i] = desugar_expression(scope, whole->items[i]);
}

// A tuple with holes is a function of them.
static node *desugar_tuple(fixity_scope *scope, node *tuple) {
  node *parameters = NULL;
  for (size_t i = 0; i < tuple->count; i++) {
    if (!tree_is(tuple->items[i], SURFACE_HOLE))
      continue;
    tuple->items[i] = generated_variable(tuple->place, i);
    parameters = tree_add(parameters ? parameters : tree_new(SURFACE_ITEMS, tuple->place),
                          generated_variable(tuple->place, i));
  }
  desugar_parts(scope, tuple);
  return parameters ? tree_around(NODE_FUNCTION, surface_clause(parameters, tuple)) : tuple;
}

static _Noreturn void fail_pattern_only(const node *pattern) {
  if (pattern->kind == NODE_WILDCARD)
    guard_fail_at(pattern->place, "in mini-notation it goes inside the quotes: \"bd _ sn\"",
                  "`_` can stand for an unused argument, but it has no value");
  if (pattern->kind == NODE_AS && pattern->left->kind == NODE_CONSTRUCTOR)
    guard_fail_at(pattern->place, "give the type after `::`, as in: (read \"1\" :: Int)",
                  "giving a type with `@` is not supported");
  if (pattern->kind == NODE_AS)
    guard_fail_at(pattern->place, "in mini-notation it goes inside the quotes: \"bd@3 sn\"",
                  "`@` means nothing here");
  char mark = tree_is(pattern, SURFACE_LAZY) ? '~' : '!';
  guard_fail_at(pattern->place,
                "in mini-notation it goes inside the quotes; as an operator it needs a space after",
                "`%c` in front of a value means nothing here", mark);
}

static node *desugar_in_scope(fixity_scope *scope, node *e) {
  switch ((int)e->kind) {
  case SURFACE_CHAIN:
    desugar_parts(scope, e);
    return fixity_resolve(scope, e);
  case SURFACE_DO:
    return desugar_do(scope, e);
  case SURFACE_COMPREHENSION:
    return desugar_comprehension(scope, e);
  case SURFACE_WHERE:
  case NODE_LET:
    desugar_declarations(scope, e, false);
    e->left = desugar_expression(scope, e->left);
    e->kind = NODE_LET;
    return e;
  case NODE_CLAUSE:
    return desugar_clause(scope, e);
  case NODE_GUARDED:
    return desugar_guarded(scope, e);
  case NODE_TUPLE:
    return desugar_tuple(scope, e);
  case NODE_CASE:
  case NODE_FUNCTION:
    if (!e->count)
      guard_fail_at(e->place, "as in: case x of { 0 -> \"bd\"; _ -> \"sn\" }",
                    "this `case` has nothing to choose from");
    break;
  case NODE_WILDCARD:
  case NODE_AS:
  case SURFACE_STRICT:
  case SURFACE_LAZY:
    fail_pattern_only(e);
  default:
    break;
  }
  desugar_parts(scope, e);
  return e;
}

node *desugar_expression(fixity_scope *scope, node *expression) {
  guard_descend();
  const struct shadowed_fixity *mark = scope->shadowed;
  node *done = desugar_in_scope(scope, expression);
  fixity_unbind(scope, mark);
  return done;
}
