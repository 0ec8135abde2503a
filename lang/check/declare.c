// Signatures and declarations of types: from their syntax to types and bindings.
#include "lang/check/declare.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "lang/explain/explain.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

typedef struct {
  const scope *scope;
  type_variables variables;
  bool is_closed; // no further variables may appear
  int level;
} reader;

// How many arguments a built-in type takes, or -1 if the name is not one.
static int built_in_arity(symbol name) {
  static const char *const plain[] = {"Int", "Integer", "Double", "Rational", "Char", "()"};
  for (size_t i = 0; i < sizeof plain / sizeof *plain; i++)
    if (strcmp(name, plain[i]) == 0)
      return 0;
  if (strcmp(name, "IO") == 0 || strcmp(name, "[]") == 0)
    return 1;
  return strcmp(name, "->") == 0 ? 2 : name[0] == '(' ? (int)strlen(name) - 1 : -1;
}

static type *read_variable(reader *r, const node *written) {
  for (size_t i = 0; i < r->variables.count; i++)
    if (r->variables.items[i]->name == written->name)
      return r->variables.items[i];
  if (r->is_closed)
    guard_fail_at(written->place, NULL,
                  "the type variable `%s` is not among this type's parameters", written->name);
  type *made = type_variable(r->level);
  made->name = written->name;
  made->rigid = true;
  HEAP_PUSH(r->variables.items, r->variables.count, made);
  return made;
}

static type *read_type(reader *r, const node *written, bool may_be_partial);

static type *read_name(reader *r, const node *name, const type_variables *arguments,
                       bool may_be_partial, size_t *used) {
  int built_in = built_in_arity(name->name);
  type_definition *declared = built_in < 0 ? scope_type(r->scope, name->name) : NULL;
  if (built_in < 0 && !declared)
    explain_unknown_type(r->scope, name);
  size_t arity = declared ? declared->parameters.count : (size_t)built_in;
  bool is_synonym = declared && declared->is_synonym;
  if (is_synonym)
    declare_synonym(r->scope, declared);
  if ((arguments->count < arity && (is_synonym || !may_be_partial)) ||
      (arguments->count > arity && !is_synonym))
    guard_fail_at(name->place,
                  strcmp(name->name, "Pattern") == 0 ? "as in `Pattern Double`, or `ControlPattern`"
                                                     : NULL,
                  "the type `%s` takes %zu argument%s, not %zu", name->name, arity,
                  arity == 1 ? "" : "s", arguments->count);
  if (!is_synonym)
    return declared ? declared->type : type_named(name->name);
  *used = arity;
  return type_replace(declared->type, arity, declared->parameters.items, arguments->items);
}

static const node *read_arguments(reader *r, const node *written, type_variables *arguments) {
  guard_descend();
  if (written->kind != NODE_TYPE_APPLY)
    return written;
  const node *head = read_arguments(r, written->left, arguments);
  bool built_in = head->kind == NODE_TYPE_NAME &&
                  (built_in_arity(head->name) >= 0 || strcmp(head->name, "Pattern") == 0);
  for (size_t i = 0; i < written->count; i++) {
    type *argument = read_type(r, written->items[i], !built_in);
    HEAP_PUSH(arguments->items, arguments->count, argument);
  }
  return head;
}

static type *read_type(reader *r, const node *written, bool may_be_partial) {
  type_variables arguments = {0};
  const node *head = read_arguments(r, written, &arguments);
  if (head->kind == NODE_TYPE_CONTEXT)
    guard_fail_at(head->place, NULL, "a `=>` inside a type is not supported");
  size_t used = 0;
  type *result = head->kind == NODE_TYPE_VARIABLE
                     ? read_variable(r, head)
                     : read_name(r, head, &arguments, may_be_partial, &used);
  for (; used < arguments.count; used++)
    result = type_apply(result, arguments.items[used]);
  return result;
}

static void read_predicate(reader *r, const node *written, predicates *context) {
  if (written->kind != NODE_TYPE_APPLY || written->count != 1 ||
      written->left->kind != NODE_TYPE_NAME)
    guard_fail_at(written->place, NULL, "before `=>` stands a class and a type, such as `Num a`");
  symbol name = written->left->name;
  type *subject = read_type(r, written->items[0], true);
  predicate wanted = {class_named(name), subject, written}, refused = {0};
  if (strcmp(name, "Traversable") == 0) {
    if (subject->form == TYPE_VARIABLE)
      subject->bound = type_named("[]"); // the only such type here
  } else if (!wanted.class) {
    guard_fail_at(written->left->place, NULL, "there is no class called `%s`", name);
  } else if (!class_reduce(wanted, context, &refused)) {
    guard_fail_at(written->place, NULL, "%s is not in the class `%s`", type_format(refused.type),
                  name);
  }
}

void scheme_order_variables(scheme *unordered, const type_variables *all) {
  type_variables constrained = {0}, ordered = {0};
  for (size_t i = 0; i < unordered->context.count; i++)
    type_gather_variables(unordered->context.items[i].type, -1, &constrained);
  for (int pass = 0; pass < 2; pass++) {
    unordered->parameter_count = ordered.count;
    for (size_t i = 0; i < all->count; i++)
      if (!all->items[i]->bound && type_variables_hold(&constrained, all->items[i]) == (pass == 0))
        HEAP_PUSH(ordered.items, ordered.count, all->items[i]);
  }
  unordered->variables = ordered;
}

scheme *declare_signature(const scope *in, const node *written, int level) {
  reader r = {.scope = in, .level = level};
  scheme *made = heap_new(sizeof *made);
  for (; written->kind == NODE_TYPE_CONTEXT; written = written->left)
    for (size_t i = 0; i < written->count; i++)
      read_predicate(&r, written->items[i], &made->context);
  made->type = read_type(&r, written, false);
  scheme_order_variables(made, &r.variables);
  return made;
}

type_definition *declare_type_name(const node *declaration) {
  const node *head = declaration->left;
  reader r = {.level = 1};
  for (size_t i = 0; i < head->count; i++)
    read_variable(&r, head->items[i]);
  symbol name = head->kind == NODE_TYPE_APPLY ? head->left->name : head->name;
  type_definition *declared = heap_new(sizeof *declared);
  *declared = (type_definition){name, r.variables, .place = declaration->place};
  declared->is_synonym = declaration->kind == NODE_TYPE_SYNONYM;
  if (built_in_arity(name) >= 0)
    guard_fail_at(head->place, NULL, "the type `%s` is built in, and cannot be declared again",
                  name);
  if (declared->is_synonym) {
    declared->unread = declaration->right;
    return declared;
  }
  declared->type = type_named(name);
  declared->type->definition = declared;
  declared->constructors = heap_new_array(declaration->count, sizeof(const constructor *));
  for (size_t i = 0; i < declaration->count; i++) {
    const node *variant = declaration->items[i];
    const char **fields = variant->count && variant->items[0]->name
                              ? heap_new_array(variant->count, sizeof *fields)
                              : NULL;
    for (size_t k = 0; fields && k < variant->count; k++)
      fields[k] = variant->items[k]->name;
    constructor made = {variant->name, (int)i, (int)variant->count, fields};
    declared->constructors[i] = heap_copy(&made, sizeof made);
    binding *named = binding_new(BINDING_CONSTRUCTOR, variant->name, variant->place);
    named->constructor = declared->constructors[i];
    HEAP_PUSH(declared->variants.items, declared->variants.count, named);
  }
  return declared;
}

void declare_synonym(const scope *in, type_definition *declared) {
  if (declared->type)
    return;
  const node *written = declared->unread;
  if (!written)
    guard_fail_at(declared->place, "a type that holds itself is declared with `data`",
                  "the type `%s` is defined in terms of itself", declared->name);
  declared->unread = NULL;
  declared->type = read_type(&(reader){in, declared->parameters, .is_closed = true}, written, true);
}

static void give_type(binding *member, type_definition *declared, type *t) {
  member->scheme = heap_copy(&(scheme){t, declared->parameters}, sizeof(scheme));
  member->owner = declared;
  member->fingerprint = declared->fingerprint;
  member->is_global = member->is_checked = true;
}

// Adds `\(Variant _ x _) -> x` to the clauses of the function that reads a field.
static void add_selector(bindings *names, binding *variant, size_t index, type *t, place where) {
  binding *taken = binding_new(BINDING_PARAMETER, variant->constructor->fields[index], where);
  node *pattern = node_with_items(NODE_APPLY, where, node_naming(variant, where), 0, NULL);
  for (size_t i = 0; i < (size_t)variant->constructor->arity; i++) {
    node *part = i == index ? node_naming(taken, where) : tree_new(NODE_WILDCARD, where);
    HEAP_PUSH(pattern->items, pattern->count, part);
  }
  node *function = node_matching(NULL, pattern, node_naming(taken, where));
  function->name = taken->name;
  for (size_t i = 0; i < names->count; i++) {
    binding *earlier = names->items[i];
    if (earlier->name != taken->name)
      continue;
    if (!type_fits(earlier->scheme->type, t))
      guard_fail_at(where, NULL, "the field `%s` must have the same type in every constructor",
                    taken->name);
    HEAP_PUSH(earlier->body->items, earlier->body->count, function->items[0]);
    return;
  }
  binding *selector = binding_new(BINDING_DEFINITION, taken->name, where);
  selector->body = function;
  give_type(selector, variant->owner, t);
  HEAP_PUSH(names->items, names->count, selector);
}

bindings declare_constructors(const scope *in, type_definition *declared, const node *declaration) {
  reader r = {in, declared->parameters, .is_closed = true};
  type *whole = declared->type;
  for (size_t i = 0; i < declared->parameters.count; i++)
    whole = type_apply(whole, declared->parameters.items[i]);
  bindings names = {0};
  for (size_t i = 0; i < declared->variants.count; i++) {
    const node *written = declaration->items[i];
    binding *variant = declared->variants.items[i];
    variant->owner = declared;
    type *building = whole;
    for (size_t k = written->count; k-- > 0;) {
      type *field = read_type(&r, written->items[k]->left, false);
      building = type_function(field, building);
      if (variant->constructor->fields)
        add_selector(&names, variant, k, type_function(whole, field), written->items[k]->place);
    }
    give_type(variant, declared, building);
    HEAP_PUSH(names.items, names.count, variant);
  }
  return names;
}
