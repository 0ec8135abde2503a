// Name resolution: finding the binding of every name in a tree.
#include "lang/check/resolve.h"

#include "lang/check/declare.h"
#include "lang/check/groups.h"
#include "lang/check/lookup.h"
#include "lang/check/older.h"
#include "lang/check/records.h"
#include "lang/check/rewrite.h"
#include "lang/explain/explain.h"
#include "lang/library/index.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// A name bound inside the tree.
typedef struct local {
  dependent named;
  struct local *shadowed; // the one of that name further out
  struct local *previous; // the one bound just before it
  struct frame *frame;
} local;

// The names that one `let`, or one clause's patterns, bind.
typedef struct frame {
  local *last;
  dependent **definitions; // of a `let`, in the order written
  size_t count;
  dependent *current; // the one being resolved
} frame;

typedef struct {
  const scope *scope;
  table locals;
  int level;                  // as the type checker will count it
  const node *after_hash;     // what stands first after the nearest `#`
  const node *first_argument; // of the nearest call
  const binding *given_to;    // that call's function
} resolver;

static void resolve(resolver *r, node *tree);

static local *bind_local(resolver *r, frame *into, binding *named) {
  local *shadowed = table_get(&r->locals, named->name);
  if (shadowed && shadowed->frame == into)
    guard_fail_at(named->place, "rename or remove one of the two", "`%s` is defined twice here",
                  named->name);
  into->last = heap_copy(&(local){{named}, shadowed, into->last, into}, sizeof(local));
  table_put(&r->locals, named->name, into->last);
  return into->last;
}

static void leave(resolver *r, const frame *left) {
  for (const local *each = left->last; each; each = each->previous)
    table_put(&r->locals, each->named.binding->name, each->shadowed);
}

static binding *find_local(resolver *r, const node *name) {
  local *found = name->qualifier || name->is_implicit ? NULL : table_get(&r->locals, name->name);
  dependent *user = found ? found->frame->current : NULL;
  if (user)
    HEAP_PUSH(user->uses, user->use_count, &found->named);
  return found ? found->named.binding : NULL;
}

static void resolve_name(resolver *r, node *name) {
  if (name->meaning)
    return;
  binding *found = find_local(r, name);
  found = found ? found : rewrite_built_in_constructor(name);
  found =
      found ? found : scope_value(name->is_implicit ? NULL : r->scope, name->qualifier, name->name);
  if (name->older)
    found = older_form_resolve(name, found);
  if (!found && rewrite_table_row(r->scope, name))
    return;
  if (!found)
    explain_unknown_name(r->scope, scope_value, &r->locals, name, name == r->after_hash,
                         name == r->first_argument ? r->given_to : NULL);
  if (found->kind == BINDING_REMOVED)
    guard_fail_at(name->place, found->detail,
                  found->is_library ? "`%s` is not supported" : "`%s` could not be defined",
                  name->name);
  meaning_of(name)->binding = found;
}

// Outside record braces, Tidal's `Pattern` has always taken the query alone, and not the steps.
static bool is_bare_pattern_constructor(resolver *r, node *name) {
  if (name->kind != NODE_CONSTRUCTOR || name->meaning || name->name != SYMBOL("Pattern"))
    return false;
  resolve_name(r, name);
  return name->meaning->binding->is_library;
}

static void resolve_annotation(resolver *r, node *tree) {
  const scheme *written = declare_signature(r->scope, tree->right, r->level);
  for (size_t i = 0; i < written->variables.count; i++)
    written->variables.items[i]->rigid = false; // here a variable means "whatever fits"
  meaning_of(tree)->type = written->type;
}

static void resolve_pattern(resolver *r, frame *into, node *pattern) {
  guard_descend();
  if (pattern->kind == NODE_RECORD) {
    resolve_name(r, pattern->left);
    records_construct(pattern, true);
  }
  if (pattern->kind == NODE_APPLY && pattern->count == 1 &&
      is_bare_pattern_constructor(r, pattern->left))
    tree_add(pattern, tree_new(NODE_WILDCARD, pattern->place));
  if (pattern->kind == NODE_CONSTRUCTOR)
    resolve_name(r, pattern);
  if ((pattern->kind == NODE_VARIABLE || pattern->kind == NODE_AS) && !pattern->meaning)
    bind_local(r, into,
               meaning_of(pattern)->binding =
                   binding_new(BINDING_PARAMETER, pattern->name, pattern->place));
  if (pattern->kind == NODE_ANNOTATION)
    resolve_annotation(r, pattern);
  if (pattern->left)
    resolve_pattern(r, into, pattern->left);
  for (size_t i = 0; i < pattern->count; i++)
    resolve_pattern(r, into, pattern->items[i]);
}

static void resolve_clause(resolver *r, node *clause) {
  frame parameters = {0};
  for (size_t i = 0; i < clause->count; i++)
    resolve_pattern(r, &parameters, clause->items[i]);
  resolve(r, clause->left);
  leave(r, &parameters);
}

static void resolve_guarded(resolver *r, node *guarded, size_t from) {
  guard_descend();
  if (from == guarded->count) {
    resolve(r, guarded->left);
    return;
  }
  node *condition = guarded->items[from];
  frame bound = {0};
  resolve(r, condition->kind == NODE_BIND ? condition->right : condition);
  if (condition->kind == NODE_BIND)
    resolve_pattern(r, &bound, condition->left);
  resolve_guarded(r, guarded, from + 1);
  leave(r, &bound);
}

static void define(resolver *r, frame *into, const node *definition) {
  binding *made = binding_new(BINDING_DEFINITION, definition->name, definition->place);
  made->body = definition->left;
  made->is_checked = true;
  dependent *bound = &bind_local(r, into, made)->named;
  HEAP_PUSH(into->definitions, into->count, bound);
}

static void attach(resolver *r, const frame *defined, const node *declaration) {
  const local *subject = table_get(&r->locals, declaration->name);
  if (!subject || subject->frame != defined)
    guard_fail_at(declaration->place,
                  "the two must stand in the same block, with no blank line between",
                  "this declares something about `%s`, but no definition of it goes with it",
                  declaration->name);
  if (declaration->kind == NODE_FIXITY)
    subject->named.binding->fixity = declaration->fixity;
  else
    subject->named.binding->scheme = declare_signature(r->scope, declaration->left, r->level);
}

static binding_groups resolve_definitions(resolver *r, frame *defined, node *declarations) {
  r->level++;
  for (size_t i = 0; i < declarations->count; i++) {
    node *each = declarations->items[i];
    if (each->kind == NODE_DEFINITION)
      define(r, defined, each);
    const node *parts = each->kind == NODE_DESTRUCTURE ? rewrite_destructure(each, i) : NULL;
    for (size_t k = 0; parts && k < parts->count; k++)
      define(r, defined, parts->items[k]);
  }
  for (size_t i = 0; i < declarations->count; i++)
    if (declarations->items[i]->kind == NODE_SIGNATURE ||
        declarations->items[i]->kind == NODE_FIXITY)
      attach(r, defined, declarations->items[i]);
  for (size_t i = 0; i < defined->count; i++) {
    defined->current = defined->definitions[i];
    resolve(r, defined->current->binding->body);
  }
  defined->current = NULL;
  r->level--;
  return groups_of(defined->definitions, defined->count);
}

static void resolve_let(resolver *r, node *tree) {
  frame defined = {0};
  meaning_of(tree)->groups = resolve_definitions(r, &defined, tree);
  resolve(r, tree->left);
  leave(r, &defined);
}

static void note_after_hash(resolver *r, const node *operand) {
  r->after_hash = operand->kind == NODE_APPLY ? operand->left : operand;
}

// `f $ x` is `f x`, so that a message about it can name f and count its arguments.
static void resolve_apply(resolver *r, node *tree) {
  resolve(r, tree->left);
  const binding *callee = tree->left->kind == NODE_VARIABLE ? tree->left->meaning->binding : NULL;
  symbol op = callee && callee->is_library && tree->count == 2 ? callee->name : NULL;
  if (callee)
    rewrite_old_transition(callee, tree->items[0]);
  r->first_argument = tree->items[0];
  r->given_to = callee;
  for (size_t i = 0; i < tree->count; i++) {
    if (op == SYMBOL("#") && i == 1)
      note_after_hash(r, tree->items[1]);
    resolve(r, tree->items[i]);
  }
  if (op == SYMBOL("$")) {
    tree->right = tree->left; // kept to tell that it was there
    tree->left = tree->items[0];
    tree->items[0] = tree->items[1];
    tree->count = 1;
    tree->is_infix = false;
  }
}

static void resolve(resolver *r, node *tree) {
  guard_descend();
  if (tree->kind == NODE_RECORD && tree->left->kind == NODE_CONSTRUCTOR) {
    resolve_name(r, tree->left);
    records_construct(tree, false);
  } else if (tree->kind == NODE_RECORD) {
    records_update(r->scope, tree);
  } else if (is_bare_pattern_constructor(r, tree)) {
    *tree = *node_naming(library_require("pattern"), tree->place);
  }
  switch (tree->kind) {
  case NODE_VARIABLE:
  case NODE_CONSTRUCTOR:
    resolve_name(r, tree);
    return;
  case NODE_APPLY:
    resolve_apply(r, tree);
    return;
  case NODE_CLAUSE:
    resolve_clause(r, tree);
    return;
  case NODE_GUARDED:
    resolve_guarded(r, tree, 0);
    return;
  case NODE_LET:
    resolve_let(r, tree);
    return;
  case NODE_ANNOTATION:
    resolve_annotation(r, tree);
    break;
  case NODE_SECTION:
    if (tree->left->name == SYMBOL("#"))
      note_after_hash(r, tree->right);
    resolve(r, tree->right);
    break;
  default:
    break;
  }
  if (tree->left)
    resolve(r, tree->left);
  for (size_t i = 0; i < tree->count; i++)
    resolve(r, tree->items[i]);
}

void resolve_expression(const scope *in, node *tree) {
  resolve(&(resolver){.scope = in, .level = 1}, tree);
}

binding_groups resolve_declarations(const scope *in, node *declarations) {
  frame defined = {0};
  binding_groups groups = resolve_definitions(&(resolver){.scope = in}, &defined, declarations);
  for (size_t i = 0; i < defined.count; i++)
    defined.definitions[i]->binding->is_global = true;
  return groups;
}
