// Tying every name in a tree to its binding, and sorting definitions by what they use.
#include "lang/check/resolve.h"

#include <ctype.h>
#include <string.h>

#include "lang/check/declare.h"
#include "lang/check/records.h"
#include "lang/explain/explain.h"
#include "lang/library/library.h"
#include "lang/syntax/desugar.h"
#include "runtime/music/tables.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// A name bound inside the tree.
typedef struct local {
  binding *binding;
  struct local *hidden;   // the one of that name further out
  struct local *previous; // the one bound just before it
  struct frame *frame;
  struct local **uses; // the other definitions of its frame that it mentions
  size_t use_count;
  size_t order, lowest; // Tarjan's numbers; 0 before the visit
  bool is_sorted;
} local;

// The names that one `let`, or one clause's patterns, bind.
typedef struct frame {
  local *last;
  local *current; // the definition being resolved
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
  local *hidden = table_get(&r->locals, named->name);
  if (hidden && hidden->frame == into)
    guard_fail_at(named->place, "rename or remove one of the two", "`%s` is defined twice here",
                  named->name);
  into->last = heap_copy(&(local){named, hidden, into->last, into}, sizeof(local));
  table_put(&r->locals, named->name, into->last);
  return into->last;
}

static void leave(resolver *r, const frame *left) {
  for (const local *each = left->last; each; each = each->previous)
    table_put(&r->locals, each->binding->name, each->hidden);
}

static binding *find_local(resolver *r, const node *name) {
  local *found = name->qualifier || name->is_implicit ? NULL : table_get(&r->locals, name->name);
  local *user = found ? found->frame->current : NULL;
  if (user)
    HEAP_PUSH(user->uses, user->use_count, found);
  return found ? found->binding : NULL;
}

// `:` and the tuples' constructors, which no declaration could give.
static binding *built_in_constructor(const node *name) {
  if (name->kind != NODE_CONSTRUCTOR || (name->name[0] != '(' && name->name != SYMBOL(":")))
    return NULL;
  binding *made = binding_new(BINDING_CONSTRUCTOR, name->name, (place){0});
  scheme *shape = made->scheme = heap_new(sizeof *shape);
  size_t size = name->name[0] == '(' ? strlen(name->name) - 1 : 1;
  if (size > LARGEST_TUPLE)
    guard_fail_at(name->place, NULL, "a tuple holds at most %d items", LARGEST_TUPLE);
  do
    HEAP_PUSH(shape->variables.items, shape->variables.count, type_variable(1));
  while (shape->variables.count < size);
  type **items = shape->variables.items, *list = type_list(items[0]);
  shape->type = size > 1 ? type_tuple(size, items) : type_function(list, list);
  for (size_t i = size; i-- > 0;)
    shape->type = type_function(items[i], shape->type);
  static const constructor cons = {.name = ":", .index = 1, .arity = 2};
  made->constructor = size > 1 ? tuple_constructor((int)size) : &cons;
  made->is_global = true;
  return made;
}

// Tidal's modules of chords and scales name each one, so `Chords.major` is `chordNamed "major"`.
static bool resolve_table_row(resolver *r, node *name) {
  static const struct {
    const char *module, *finder;
    const music_entry *rows;
  } tables[] = {{"Sound.Tidal.Chords", "chordNamed", music_chords},
                {"Sound.Tidal.Scales", "scaleNamed", music_scales}};
  for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
    if (name->kind != NODE_VARIABLE || !music_find(tables[i].rows, name->name) ||
        !scope_reaches_module(r->scope, name->qualifier, symbol_of(tables[i].module)))
      continue;
    node *row = tree_new(NODE_STRING, name->place);
    row->literal = text_of(name->name);
    node *finder = node_naming(library_require(tables[i].finder), name->place);
    *name = *node_with_items(NODE_APPLY, name->place, finder, 1, &row);
    return true;
  }
  return false;
}

static void resolve_name(resolver *r, node *name) {
  if (name->meaning)
    return;
  binding *found = find_local(r, name);
  found = found ? found : built_in_constructor(name);
  found =
      found ? found : scope_value(name->is_implicit ? NULL : r->scope, name->qualifier, name->name);
  if (!found && resolve_table_row(r, name))
    return;
  if (!found)
    explain_unknown_name(r->scope, &r->locals, name, name == r->after_hash,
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

static local *define(resolver *r, frame *into, symbol name, place where, node *body) {
  binding *made = binding_new(BINDING_DEFINITION, name, where);
  made->body = body;
  made->is_checked = true;
  return bind_local(r, into, made);
}

static node *variable(symbol name, place where) {
  node *made = tree_new(NODE_VARIABLE, where);
  made->name = name;
  return made;
}

static node *pair(node *first, node *second) {
  return node_with_items(NODE_TUPLE, first->place, NULL, 2, (node *[]){first, second});
}

// `[a, b] = e` becomes `all = case e of [a, b] -> (a, (b, ()))`, `a = case all of (a, _) -> a`, ...
static void define_parts(resolver *r, frame *into, node *declaration) {
  place where = declaration->left->place;
  node names = {0}, *nest = tree_new(NODE_TUPLE, where);
  pattern_names(declaration->left, &names);
  for (size_t i = names.count; i-- > 0;)
    nest = pair(variable(names.items[i]->name, where), nest);
  symbol all = symbol_of(
      string_format("the parts of %s", names.count ? names.items[0]->name : place_text(where)));
  define(r, into, all, where, node_matching(declaration->right, declaration->left, nest));
  for (size_t i = 0; i < names.count; i++) {
    symbol name = names.items[i]->name;
    node *pattern = pair(variable(name, where), tree_new(NODE_WILDCARD, where));
    for (size_t k = 0; k < i; k++)
      pattern = pair(tree_new(NODE_WILDCARD, where), pattern);
    define(r, into, name, names.items[i]->place,
           node_matching(variable(all, where), pattern, variable(name, where)));
  }
}

static void attach(resolver *r, const frame *defined, const node *declaration) {
  const local *subject = table_get(&r->locals, declaration->name);
  if (!subject || subject->frame != defined)
    guard_fail_at(declaration->place,
                  "the two must stand in the same block, with no blank line between",
                  "this declares something about `%s`, but no definition of it goes with it",
                  declaration->name);
  if (declaration->kind == NODE_FIXITY)
    subject->binding->fixity = declaration->fixity;
  else
    subject->binding->scheme = declare_signature(r->scope, declaration->left, r->level);
}

typedef struct {
  local **stack;
  size_t depth, visited;
  binding_groups groups;
} sorter;

static void sort_from(sorter *s, local *definition) {
  guard_descend();
  size_t bottom = s->depth;
  definition->order = definition->lowest = ++s->visited;
  s->stack[s->depth++] = definition;
  for (size_t i = 0; i < definition->use_count; i++) {
    local *used = definition->uses[i];
    if (!used->order)
      sort_from(s, used);
    if (!used->is_sorted && used->lowest < definition->lowest)
      definition->lowest = used->lowest;
  }
  if (definition->lowest != definition->order)
    return;
  bindings group = {0};
  for (size_t i = bottom; i < s->depth; i++) {
    s->stack[i]->is_sorted = true;
    HEAP_PUSH(group.items, group.count, s->stack[i]->binding);
  }
  s->depth = bottom;
  HEAP_PUSH(s->groups.items, s->groups.count, group);
}

static binding_groups resolve_definitions(resolver *r, frame *defined, node *declarations) {
  r->level++;
  for (size_t i = 0; i < declarations->count; i++) {
    node *each = declarations->items[i];
    if (each->kind == NODE_DEFINITION)
      define(r, defined, each->name, each->place, each->left);
    else if (each->kind == NODE_DESTRUCTURE)
      define_parts(r, defined, each);
  }
  for (size_t i = 0; i < declarations->count; i++)
    if (declarations->items[i]->kind == NODE_SIGNATURE ||
        declarations->items[i]->kind == NODE_FIXITY)
      attach(r, defined, declarations->items[i]);
  local **latest_first = NULL;
  size_t count = 0;
  for (local *each = defined->last; each; each = each->previous)
    HEAP_PUSH(latest_first, count, each);
  for (size_t i = count; i-- > 0;) {
    defined->current = latest_first[i];
    resolve(r, latest_first[i]->binding->body);
  }
  defined->current = NULL;
  r->level--;
  sorter s = {heap_new_array(count, sizeof(local *))};
  for (size_t i = count; i-- > 0;)
    if (!latest_first[i]->order)
      sort_from(&s, latest_first[i]);
  return s.groups;
}

static void resolve_let(resolver *r, node *tree) {
  frame defined = {0};
  meaning_of(tree)->groups = resolve_definitions(r, &defined, tree);
  resolve(r, tree->left);
  leave(r, &defined);
}

// In Tidal 0.9's `t1 (xfadeIn 8)`, a transition's name meant the function and not the command.
static void mark_old_transition(const binding *callee, node *argument) {
  node *name = argument->kind == NODE_APPLY ? argument->left : argument;
  bool is_channel = callee->is_library && callee->name[0] == 't' &&
                    isdigit((unsigned char)callee->name[1]) && !callee->name[2];
  if (is_channel && name->kind == NODE_VARIABLE && !name->qualifier &&
      library_entry_of_value(symbol_of(string_format("Transition.%s", name->name))))
    name->qualifier = SYMBOL("Sound.Tidal.Transition");
}

// `f $ x` is `f x`, so that a message about it can name f and count its arguments.
static void resolve_apply(resolver *r, node *tree) {
  resolve(r, tree->left);
  const binding *callee = tree->left->kind == NODE_VARIABLE ? tree->left->meaning->binding : NULL;
  symbol operator= callee && callee->is_library && tree->count == 2 ? callee->name : NULL;
  if (callee)
    mark_old_transition(callee, tree->items[0]);
  r->first_argument = tree->items[0];
  r->given_to = callee;
  for (size_t i = 0; i < tree->count; i++) {
    if (operator== SYMBOL("#") && i == 1)
      r->after_hash = tree->items[1]->kind == NODE_APPLY ? tree->items[1]->left : tree->items[1];
    resolve(r, tree->items[i]);
  }
  if (operator== SYMBOL("$")) {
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
      r->after_hash = tree->right->kind == NODE_APPLY ? tree->right->left : tree->right;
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
  for (local *each = defined.last; each; each = each->previous)
    each->binding->is_global = true;
  return groups;
}
