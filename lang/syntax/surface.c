// Building the surface tree: the grammar's actions.
#include "lang/syntax/surface.h"

#include <string.h>

#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

node *tree_new(int kind, place where) { return tree_recast(heap_new(sizeof(node)), kind, where); }

node *tree_recast(node *n, int kind, place where) {
  n->kind = (node_kind)kind;
  n->place = where;
  return n;
}

node *tree_pair(int kind, node *left, node *right) {
  node *made = tree_new(kind, place_spanning(left->place, right->place));
  made->left = left;
  made->right = right;
  return made;
}

node *tree_add(node *parent, node *item) {
  HEAP_PUSH(parent->items, parent->count, item);
  if (item->place.end > parent->place.end)
    parent->place.end = item->place.end;
  return parent;
}

node *tree_around(int kind, node *item) { return tree_add(tree_new(kind, item->place), item); }

node *tree_copy(const node *tree) {
  guard_descend();
  if (!tree)
    return NULL;
  node *copy = heap_copy(tree, sizeof *tree);
  copy->left = tree_copy(tree->left);
  copy->right = tree_copy(tree->right);
  copy->items = NULL;
  for (copy->count = 0; copy->count < tree->count;) {
    node *item = tree_copy(tree->items[copy->count]);
    HEAP_PUSH(copy->items, copy->count, item);
  }
  return copy;
}

node *tree_implicit_call(symbol name, place where) {
  node *call = tree_new(NODE_APPLY, where);
  call->left = tree_new(NODE_VARIABLE, where);
  call->left->name = name;
  call->left->is_implicit = true;
  return call;
}

// ---- Expressions ----

node *surface_named(int kind, const token *name) {
  node *made = tree_new(kind, name->place);
  made->name = name->name;
  return made;
}

node *surface_name(const token *name) {
  node *made = surface_named(name->is_constructor ? NODE_CONSTRUCTOR : NODE_VARIABLE, name);
  made->qualifier = name->qualifier;
  return made;
}

node *surface_bracketed(node *inner, place where) {
  inner->place = where;
  inner->is_bracketed = true;
  return inner;
}

// Whether more may still be added to it, as it has no brackets of its own.
static bool is_growing(const node *n, int kind) {
  return tree_is(n, kind) && !n->is_bracketed && !(n->left && n->left->is_implicit);
}

node *surface_apply(int kind, node *callee, node *argument) {
  node *call = callee;
  if (!is_growing(callee, kind)) {
    call = tree_new(kind, callee->place);
    call->left = callee;
  }
  return tree_add(call, argument);
}

node *surface_operate(node *before, const token *op) {
  node *name = surface_name(op);
  name->is_infix = true;
  return tree_add(is_growing(before, SURFACE_CHAIN) ? before : tree_around(SURFACE_CHAIN, before),
                  name);
}

node *surface_left_section(node *chain, place where) {
  node *last = chain->items[chain->count - 1];
  if (!tree_is(last, SURFACE_MINUS))
    return surface_bracketed(tree_add(chain, tree_new(SURFACE_HOLE, last->place)), where);
  if (chain->count > 1)
    syntax_fail_unfinished(last->place);
  return surface_bracketed(tree_recast(last, NODE_VARIABLE, where), where);
}

node *surface_right_section(const token *op, node *operand, place where) {
  node *chain = surface_operate(tree_new(SURFACE_HOLE, op->place), op);
  if (!is_growing(operand, SURFACE_CHAIN))
    return surface_bracketed(tree_add(chain, operand), where);
  for (size_t i = 0; i < operand->count; i++)
    tree_add(chain, operand->items[i]);
  return surface_bracketed(chain, where);
}

symbol surface_tuple_name(size_t size, place where) {
  if (size > MAX_TUPLE_SIZE)
    guard_fail_at(where, "a list, in square brackets, may be of any length",
                  "round brackets can hold %d things at most, and these hold %zu", MAX_TUPLE_SIZE,
                  size);
  char name[MAX_TUPLE_SIZE + 1] = "(";
  memset(name + 1, ',', size - 1);
  name[size] = ')';
  return symbol_of_bytes(name, size + 1);
}

node *surface_tuple(node *slots, place where) {
  symbol name = surface_tuple_name(slots->count, where);
  for (size_t i = 0; i < slots->count; i++)
    if (!tree_is(slots->items[i], SURFACE_HOLE))
      return tree_recast(slots, NODE_TUPLE, where);
  node *bare = tree_new(NODE_CONSTRUCTOR, where);
  bare->name = name;
  return bare;
}

node *surface_range(node *first, node *then, node *last, place where) {
  symbol name = then ? (last ? SYMBOL("enumFromThenTo") : SYMBOL("enumFromThen"))
                     : (last ? SYMBOL("enumFromTo") : SYMBOL("enumFrom"));
  node *call = tree_add(tree_implicit_call(name, where), first);
  if (then)
    tree_add(call, then);
  return last ? tree_add(call, last) : call;
}

node *surface_clause(node *patterns, node *body) {
  patterns->left = body;
  return tree_recast(patterns, NODE_CLAUSE, place_spanning(patterns->place, body->place));
}

// ---- Types ----

node *surface_type_name(symbol name, place where) {
  node *made = tree_new(NODE_TYPE_NAME, where);
  made->name = name;
  return made;
}

node *surface_tuple_type(node *types, place where) {
  if (types->count == 1)
    return surface_bracketed(types->items[0], where);
  types->left = surface_type_name(surface_tuple_name(types->count, where), where);
  return tree_recast(types, NODE_TYPE_APPLY, where);
}

node *surface_function_type(node *from, const token *arrow, node *to) {
  node *made = tree_add(tree_around(NODE_TYPE_APPLY, from), to);
  made->left = surface_type_name(SYMBOL("->"), arrow->place);
  return made;
}

// The name that a type starts with, or else the type itself.
static node *head_of(node *type) { return type->kind == NODE_TYPE_APPLY ? type->left : type; }

// Whether it is a capitalised name, or an operator that starts with a colon.
static bool is_proper_name(const node *type) {
  return type->kind == NODE_TYPE_NAME && !strchr("([-", type->name[0]);
}

static void add_constraints(node *context, node *constraint) {
  guard_descend();
  const node *head = head_of(constraint);
  if (head->kind == NODE_TYPE_NAME && head->name[0] == '(') {
    for (size_t i = 0; i < constraint->count; i++)
      add_constraints(context, constraint->items[i]);
    return;
  }
  // Tidal 1.10 passes its stream through this class. Here a stream is always available.
  if (constraint->kind == NODE_TYPE_NAME && constraint->name == SYMBOL("Tidally"))
    return;
  if (!is_proper_name(head) || constraint->count != 1)
    guard_fail_at(constraint->place, "a function's arguments are joined by `->`",
                  "before `=>` there should be a class and a type, such as `Num a`");
  tree_add(context, constraint);
}

node *surface_context(node *constraints, node *type) {
  node *context = type;
  if (type->kind != NODE_TYPE_CONTEXT) {
    context = tree_new(NODE_TYPE_CONTEXT, type->place);
    context->left = type;
  }
  context->place.begin = constraints->place.begin;
  add_constraints(context, constraints);
  return context;
}

// ---- Declarations ----

static void check_declarable(const node *name) {
  if (name->qualifier && !name->place.source->is_library)
    syntax_fail_qualified(name->place);
}

node *surface_signatures(node *names, node *type) {
  for (size_t i = 0; i < names->count; i++) {
    node *name = names->items[i];
    if (name->kind != NODE_VARIABLE)
      guard_fail_at(name->place, "write the type on a line of its own: name :: Type",
                    "among definitions, only a name can stand before `::`");
    check_declarable(name);
    name->left = type;
    name->is_bracketed = false;
    tree_recast(name, NODE_SIGNATURE, place_spanning(name->place, type->place));
  }
  return names;
}

node *surface_signed_equation(node *signatures, node *body) {
  const node *signature = signatures->items[0];
  if (signatures->count > 1)
    guard_fail_at(signatures->place, "give each name a line of its own",
                  "only one name can stand before `=`");
  node *name = tree_new(NODE_VARIABLE, signature->place);
  name->name = signature->name;
  return tree_add(signatures, tree_pair(SURFACE_EQUATION, name, body));
}

node *surface_fixities(const token *keyword, const token *precedence, node *names) {
  char side = token_start(keyword)[strlen("infix")];
  fixity declared = {side == 'l' ? ASSOCIATES_LEFT : ASSOCIATES_NOT, 9};
  if (side == 'r')
    declared.associativity = ASSOCIATES_RIGHT;
  if (precedence && precedence->place.end - precedence->place.begin != 1)
    guard_fail_at(precedence->place, NULL, "an operator's precedence goes from 0 to 9");
  if (precedence)
    declared.precedence = *token_start(precedence) - '0';
  for (size_t i = 0; i < names->count; i++) {
    check_declarable(names->items[i]);
    names->items[i]->kind = NODE_FIXITY;
    names->items[i]->fixity = declared;
  }
  return names;
}

node *surface_variant(node *type) {
  const node *head = head_of(type);
  if (!is_proper_name(head))
    guard_fail_at(head->place, "as in: data Hit = Kick | Snare Double",
                  "each choice in a `data` starts with a capitalised name");
  node *variant = tree_new(NODE_VARIANT, type->place);
  variant->name = head->name;
  for (size_t i = 0; i < type->count; i++) {
    node *field = tree_new(NODE_SIGNATURE, type->items[i]->place);
    field->left = type->items[i];
    tree_add(variant, field);
  }
  return variant;
}

static node *checked_head(node *head) {
  bool is_plain = is_proper_name(head_of(head));
  for (size_t i = 0; i < head->count; i++)
    is_plain &= head->items[i]->kind == NODE_TYPE_VARIABLE;
  if (!is_plain)
    guard_fail_at(head->place, NULL,
                  "a new type needs a capitalised name, with only lower-case names after it");
  return head;
}

node *surface_data(const token *keyword, node *head, node *variants) {
  variants->left = checked_head(head);
  const node *last = variants->count ? variants : head;
  return tree_recast(variants, NODE_DATA, place_spanning(keyword->place, last->place));
}

node *surface_synonym(const token *keyword, node *head, node *type) {
  node *made = tree_pair(NODE_TYPE_SYNONYM, checked_head(head), type);
  made->place.begin = keyword->place.begin;
  return made;
}

static symbol module_name(const node *word) {
  return word->qualifier ? symbol_of(string_format("%s.%s", word->qualifier, word->name))
                         : word->name;
}

node *surface_import(const token *keyword, node *words) {
  static const char example[] = "as in: import Data.List, or: import qualified Data.Map as Map";
  node *import = tree_new(NODE_IMPORT, keyword->place);
  for (size_t i = 0; i < words->count; i++) {
    const node *word = words->items[i], *next = i + 1 < words->count ? words->items[i + 1] : NULL;
    if (word->kind == NODE_CONSTRUCTOR && !import->name)
      import->name = module_name(word);
    else if (word->name == SYMBOL("qualified"))
      import->is_qualified = true;
    else if (word->name == SYMBOL("as") && import->name && next && next->kind == NODE_CONSTRUCTOR)
      import->qualifier = module_name(words->items[++i]);
    else if (word->name != (import->name ? SYMBOL("hiding") : SYMBOL("safe")))
      guard_fail_at(word->place, example, "%s does not belong in an `import`",
                    syntax_quote(word->place));
    import->place.end = words->items[i]->place.end;
  }
  if (!import->name)
    guard_fail_at(import->place, example, "`import` needs the name of a module");
  return import;
}

node *surface_instance(const token *keyword, node *head) {
  place where = place_spanning(keyword->place, head->place);
  if (head->kind != NODE_TYPE_NAME || head->name != SYMBOL("Tidally"))
    guard_fail_at(where, "an ordinary function can usually do the same job",
                  "%s is not supported: the only instance that can be declared is `Tidally`",
                  syntax_quote(where));
  return tree_new(NODE_INSTANCE, where);
}

node *surface_declare(node *group, node *declaration) {
  if (!tree_is(declaration, SURFACE_ITEMS))
    return tree_add(group, declaration);
  for (size_t i = 0; i < declaration->count; i++)
    tree_add(group, declaration->items[i]);
  return group;
}
