// Type inference for expressions and patterns. The expected type is passed down the tree, so that
// an error is reported at the argument that is wrong.
#include "lang/check/infer.h"

#include "lang/check/checker.h"
#include "lang/check/constant.h"
#include "lang/check/lookup.h"
#include "lang/explain/explain.h"
#include "lang/syntax/desugar.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static type *fresh(const checker *c) { return type_variable(c->level); }

static const demand *demand_new(demand why) { return heap_copy(&why, sizeof why); }

static void want(checker *c, type_class class, type *t, const node *origin, const demand *why) {
  predicate refused;
  if (!class_reduce((predicate){class, t, origin, why}, &c->wanted, &refused))
    explain_not_in_class(&refused);
}

static void expect(const node *tree, type *expected, type *actual, const demand *why) {
  if (!type_unify(expected, actual))
    explain_mismatch(tree, expected, actual, why, NULL);
}

static type *instantiate(checker *c, node *name, const demand *why) {
  const binding *named = name->meaning->binding;
  if (named->kind == BINDING_BROKEN)
    return fresh(c);
  const scheme *general = named->scheme;
  if (!general)
    return named->type;
  size_t count = general->variables.count;
  type **chosen = name->meaning->arguments = type_fresh_variables(count, c->level);
  for (size_t i = 0; i < general->context.count; i++) {
    const predicate *each = &general->context.items[i];
    want(c, each->class, type_replace(each->type, count, general->variables.items, chosen), name,
         why);
  }
  return type_replace(general->type, count, general->variables.items, chosen);
}

// Splits a function's type; false if it cannot be one.
static bool take_parameter(const checker *c, type **function, type **parameter) {
  if (type_arity(*function) == 0 && !type_unify(*function, type_function(fresh(c), fresh(c))))
    return false;
  *parameter = type_argument(*function, 0);
  *function = type_argument(*function, 1);
  return true;
}

static call *gather_call(node *tree, const demand *why) {
  call *made = heap_copy(&(call){.whole = tree, .why = why}, sizeof(call));
  for (made->callee = tree; made->callee->kind == NODE_APPLY; made->callee = made->callee->left) {
    made->count += made->callee->count;
    made->is_infix = made->callee->is_infix;
  }
  made->arguments = heap_new_array(made->count, sizeof(node *));
  made->dollar = made->count;
  size_t end = made->count;
  for (const node *layer = tree; layer != made->callee; layer = layer->left) {
    for (size_t i = layer->count; i-- > 0;)
      made->arguments[--end] = layer->items[i];
    if (layer->right && made->dollar == made->count)
      made->dollar = end;
  }
  return made;
}

static bool is_name(const node *tree) {
  return tree->kind == NODE_VARIABLE || tree->kind == NODE_CONSTRUCTOR;
}

static type *type_of_callee(checker *c, node *callee, const demand *why) {
  if (is_name(callee))
    return instantiate(c, callee, why);
  type *t = fresh(c);
  check_expression(c, callee, t, NULL);
  return t;
}

// The `t` that a predicate from `first` on requires to be Foldable; or NULL.
static type *foldable_variable(const checker *c, size_t first) {
  for (size_t i = first; i < c->wanted.count; i++)
    if (c->wanted.items[i].class == CLASS_FOLDABLE)
      return type_resolve(c->wanted.items[i].type);
  return NULL;
}

// The argument of a fold such as `length`, where `expected` is `container a`. Unless it is another
// Foldable, the container is a list, so that a mistake is explained in terms of lists.
static void check_folded(checker *c, node *tree, type *container, type *expected,
                         const demand *why) {
  if (tree->kind == NODE_NUMBER || tree->kind == NODE_STRING || tree->kind == NODE_LIST ||
      tree->kind == NODE_TUPLE) {
    type_unify(container, type_named("[]"));
    check_expression(c, tree, expected, why);
    return;
  }
  type *actual = fresh(c);
  check_expression(c, tree, actual, why);
  if (!class_admits(CLASS_FOLDABLE, type_head(actual)))
    type_unify(container, type_named("[]"));
  expect(tree, expected, actual, why);
}

static void check_call(checker *c, node *tree, type *expected, const demand *why) {
  call *whole = gather_call(tree, why);
  // A class constraint of the callee that fails is reported as an error of the whole call.
  const demand *as_callee =
      demand_new((demand){ROLE_ARGUMENT, whole, whole->count, .expected = expected});
  size_t first_wanted = c->wanted.count;
  whole->type = type_of_callee(c, whole->callee, as_callee);
  type *container = is_name(whole->callee) ? foldable_variable(c, first_wanted) : NULL;
  type *result = whole->type, **parameters = heap_new_array(whole->count, sizeof(type *));
  size_t taken = 0;
  while (taken < whole->count && take_parameter(c, &result, &parameters[taken]))
    taken++;
  // A wrong result is reported last, because a wrong argument gives a more useful message.
  bool fits = taken == whole->count && type_unify(expected, result);
  for (size_t i = 0; i < taken; i++) {
    const demand *as_argument =
        demand_new((demand){ROLE_ARGUMENT, whole, i, .expected = parameters[i]});
    if (container && type_head(parameters[i]) == container)
      check_folded(c, whole->arguments[i], container, parameters[i], as_argument);
    else
      check_expression(c, whole->arguments[i], parameters[i], as_argument);
  }
  if (taken < whole->count)
    explain_extra_argument(whole, taken, result);
  if (!fits)
    explain_mismatch(tree, expected, result, why, whole);
}

static void check_section(checker *c, node *tree, type *expected, const demand *why) {
  call *whole = heap_new(sizeof *whole);
  *whole = (call){.callee = tree->left,
                  .arguments = heap_copy((node *[]){tree, tree->right}, 2 * sizeof(node *)),
                  .count = 2,
                  .whole = tree,
                  .is_infix = true,
                  .dollar = 2,
                  .type = type_of_callee(c, tree->left, why),
                  .why = why};
  type *result = whole->type, *left = NULL, *right = NULL;
  if (!take_parameter(c, &result, &left) || !take_parameter(c, &result, &right))
    guard_fail_at(tree->left->place, NULL,
                  "this does not take two arguments, so it cannot be used as an operator");
  type *actual = type_function(left, result);
  bool fits = type_unify(expected, actual);
  check_expression(c, tree->right, right,
                   demand_new((demand){ROLE_ARGUMENT, whole, 1, .expected = right}));
  if (!fits)
    explain_mismatch(tree, expected, actual, why, NULL);
}

static void check_literal(checker *c, node *tree, type *expected, const demand *why) {
  if (tree->kind == NODE_CHARACTER) {
    expect(tree, expected, type_named("Char"), why);
    return;
  }
  meaning_of(tree)->type = expected;
  want(c,
       tree->kind == NODE_STRING ? CLASS_IS_STRING
       : tree->is_decimal        ? CLASS_FRACTIONAL
                                 : CLASS_NUM,
       expected, tree, why);
  if (tree->kind == NODE_STRING)
    HEAP_PUSH(c->strings, c->string_count, tree);
}

typedef void item_checker(checker *, node *, type *, const demand *);

static void check_list(checker *c, node *tree, type *expected, const demand *why,
                       item_checker *check_item) {
  type *item = fresh(c);
  bool fits = type_unify(expected, type_list(item));
  const demand *as_item = demand_new((demand){ROLE_ITEM, why ? why->call : NULL, .expected = item});
  for (size_t i = 0; i < tree->count; i++)
    check_item(c, tree->items[i], item, as_item);
  if (!fits)
    explain_mismatch(tree, expected, type_list(item), why, NULL);
}

static void check_tuple(checker *c, node *tree, type *expected, const demand *why,
                        item_checker *check_item) {
  type **items = type_fresh_variables(tree->count, c->level);
  expect(tree, expected, type_tuple(tree->count, items), why);
  for (size_t i = 0; i < tree->count; i++)
    check_item(c, tree->items[i], items[i], NULL);
}

static const demand as_pattern = {ROLE_PATTERN};

static void check_pattern(checker *c, node *tree, type *expected, const demand *why);

static void check_constructed(checker *c, node *tree, type *expected) {
  node *name = tree->kind == NODE_APPLY ? tree->left : tree;
  const constructor *variant = name->meaning->binding->constructor;
  if (variant && (size_t)variant->arity != tree->count)
    guard_fail_at(tree->place, NULL, "`%s` has %d field%s, but this gives it %zu", name->name,
                  variant->arity, variant->arity == 1 ? "" : "s", tree->count);
  type *result = instantiate(c, name, NULL), **fields = heap_new_array(tree->count, sizeof(type *));
  for (size_t i = 0; i < tree->count; i++)
    take_parameter(c, &result, &fields[i]);
  expect(tree, expected, result, &as_pattern);
  for (size_t i = 0; i < tree->count; i++)
    check_pattern(c, tree->items[i], fields[i], &as_pattern);
}

static void check_pattern(checker *c, node *tree, type *expected, const demand *why) {
  guard_descend();
  switch (tree->kind) {
  case NODE_WILDCARD:
    break;
  case NODE_VARIABLE:
  case NODE_AS:
    tree->meaning->binding->type = expected;
    if (tree->left)
      check_pattern(c, tree->left, expected, why);
    break;
  case NODE_NUMBER:
  case NODE_STRING:
  case NODE_CHARACTER:
    check_literal(c, tree, expected, why);
    want(c, CLASS_EQ, expected, tree, why);
    break;
  case NODE_LIST:
    check_list(c, tree, expected, why, check_pattern);
    break;
  case NODE_TUPLE:
    check_tuple(c, tree, expected, why, check_pattern);
    break;
  case NODE_ANNOTATION:
    expect(tree, expected, tree->meaning->type, why);
    check_pattern(c, tree->left, expected, why);
    break;
  default:
    check_constructed(c, tree, expected);
  }
}

static void check_condition(checker *c, node *tree) {
  static const demand as_condition = {ROLE_CONDITION};
  if (tree->kind != NODE_BIND) {
    check_expression(c, tree, type_named("Bool"), &as_condition);
    return;
  }
  type *subject = fresh(c);
  check_expression(c, tree->right, subject, NULL);
  check_pattern(c, tree->left, subject, NULL);
}

static void check_clauses(checker *c, node *tree, type *const *subjects, type *result,
                          const demand *why) {
  for (size_t i = 0; i < tree->count; i++) {
    node *clause = tree->items[i];
    for (size_t k = 0; k < clause->count; k++)
      check_pattern(c, clause->items[k], subjects[k], &as_pattern);
    check_expression(c, clause->left, result, why);
  }
}

static void check_function(checker *c, node *tree, type *expected, const demand *why) {
  size_t count = tree->items[0]->count;
  type *result = fresh(c), *actual = result, **parameters = type_fresh_variables(count, c->level);
  for (size_t i = count; i-- > 0;)
    actual = type_function(parameters[i], actual);
  expect(tree, expected, actual, why);
  check_clauses(c, tree, parameters, result, NULL);
}

static void check_case(checker *c, node *tree, type *expected, const demand *why) {
  type *subject = fresh(c);
  if (tree->left)
    check_expression(c, tree->left, subject, NULL);
  check_clauses(c, tree, &subject, expected, why);
}

static void check_annotation(checker *c, node *tree, type *expected, const demand *why) {
  type *written = tree->meaning->type;
  bool fits = type_unify(expected, written);
  check_expression(c, tree->left, written,
                   demand_new((demand){ROLE_ANNOTATED, .expected = written}));
  if (!fits)
    explain_mismatch(tree, expected, written, why, NULL);
}

// A name or a call where a slot is expected. It may also be a String, as in `p ("hat" ++ show i)`.
static void check_slot(checker *c, node *tree, type *slot, const demand *why) {
  type *actual = fresh(c);
  check_expression(c, tree, actual, why);
  if (!type_is(actual, "[]") || !type_unify(actual, type_string())) {
    expect(tree, slot, actual, why);
    return;
  }
  node *string = heap_copy(tree, sizeof *tree);
  node *convert = node_naming(library_require("fromString'ID"), tree->place);
  *tree = *node_with_items(NODE_APPLY, tree->place, convert, 1, &string);
  instantiate(c, convert, why);
}

void check_expression(checker *c, node *tree, type *expected, const demand *why) {
  guard_descend();
  if ((tree->kind == NODE_VARIABLE || tree->kind == NODE_APPLY) && type_is(expected, "ID")) {
    check_slot(c, tree, expected, why);
    return;
  }
  switch (tree->kind) {
  case NODE_VARIABLE:
  case NODE_CONSTRUCTOR:
    expect(tree, expected, instantiate(c, tree, why), why);
    break;
  case NODE_NUMBER:
  case NODE_STRING:
  case NODE_CHARACTER:
    check_literal(c, tree, expected, why);
    break;
  case NODE_LIST:
    check_list(c, tree, expected, why, check_expression);
    break;
  case NODE_TUPLE:
    check_tuple(c, tree, expected, why, check_expression);
    break;
  case NODE_APPLY:
    check_call(c, tree, expected, why);
    break;
  case NODE_SECTION:
    check_section(c, tree, expected, why);
    break;
  case NODE_ANNOTATION:
    check_annotation(c, tree, expected, why);
    break;
  case NODE_FUNCTION:
    check_function(c, tree, expected, why);
    break;
  case NODE_CASE:
    check_case(c, tree, expected, why);
    break;
  case NODE_IF:
    check_condition(c, tree->items[0]);
    check_expression(c, tree->items[1], expected, why);
    check_expression(c, tree->items[2], expected, why);
    break;
  case NODE_LET:
    check_definitions(c, &tree->meaning->groups);
    check_expression(c, tree->left, expected, why);
    break;
  case NODE_GUARDS:
    for (size_t i = 0; i < tree->count; i++) {
      for (size_t k = 0; k < tree->items[i]->count; k++)
        check_condition(c, tree->items[i]->items[k]);
      check_expression(c, tree->items[i]->left, expected, why);
    }
    break;
  default:
    guard_fail_at(tree->place, NULL, "this cannot stand where a value is needed");
  }
}

// Chooses defaults for the remaining type variables. Then parses every string whose type is known,
// so that bad mini-notation is reported before the statement runs.
static void finish(checker *c) {
  check_default(c, 0, -1, &(type_variables){0});
  for (size_t i = 0; i < c->string_count; i++) {
    node *string = c->strings[i];
    value read;
    if (constant_of_literal(string, string->meaning->type, &read))
      string->meaning->constant = heap_copy(&read, sizeof read);
  }
}

void infer_declarations(const binding_groups *groups) {
  checker c = {0};
  check_definitions(&c, groups);
  finish(&c);
}

void infer_library_definition(const binding *definition, node *body) {
  checker c = {0};
  check_signed(&c, definition, body);
  finish(&c);
}

void infer_as(node *tree, type *expected) {
  checker c = {.level = 1};
  check_expression(&c, tree, expected, demand_new((demand){ROLE_ANNOTATED, .expected = expected}));
  finish(&c);
}

// Whether the only constraint on the type is that it is a monad or functor, as for `return 1`.
static bool could_be_action(const checker *c, const type *t) {
  const type *head = type_head(t);
  if (head->form != TYPE_VARIABLE || type_argument_count(t) != 1)
    return false;
  for (size_t i = 0; i < c->wanted.count; i++)
    if (type_head(c->wanted.items[i].type) == head &&
        !(c->wanted.items[i].class & CLASSES_OF_CONTAINERS))
      return false;
  return true;
}

type *infer_statement(node *tree, bool prefers_pattern, bool *is_polymorphic) {
  checker c = {.level = 1};
  type *t = fresh(&c);
  check_expression(&c, tree, t, NULL);
  check_reduce(&c, 0);
  type_variables open = {0};
  type_gather_variables(t, -1, &open);
  *is_polymorphic = open.count > 0;
  if (could_be_action(&c, t) && (!prefers_pattern || type_is(type_argument(t, 0), "()")))
    type_unify(type_head(t), type_named("IO"));
  if (!type_is(t, "IO")) {
    if (!class_admits(CLASS_SHOW, t))
      explain_unshowable(gather_call(tree, NULL), t);
    want(&c, CLASS_SHOW, t, tree, NULL);
  }
  finish(&c);
  return t;
}

scheme *infer_general(node *tree) {
  binding *subject = binding_new(BINDING_DEFINITION, SYMBOL("it"), tree->place);
  subject->body = tree;
  infer_declarations(&(binding_groups){&(bindings){&subject, 1}, 1});
  return subject->scheme;
}
