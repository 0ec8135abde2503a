// Finishing a group of declarations: telling what each equation defines, and gathering a
// function's clauses. All the names are bound before any body is read, as they see each other.
#include "lang/syntax/desugar.h"
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static node *part_of_chain(const node *chain, size_t from, size_t to) {
  if (to - from == 1)
    return chain->items[from];
  node *part = tree_new(SURFACE_CHAIN, chain->items[from]->place);
  for (size_t i = from; i < to; i++)
    tree_add(part, chain->items[i]);
  return part;
}

// The name that a left side defines, with its arguments added to `clause`; NULL for a pattern.
static const node *split_left_side(node *side, node *clause) {
  guard_descend();
  if (side->kind == NODE_VARIABLE)
    return side;
  if (tree_is(side, SURFACE_STRICT) && side->left->kind == NODE_VARIABLE)
    return side->left;
  if (side->kind == NODE_APPLY && !side->left->is_implicit) {
    const node *name = split_left_side(side->left, clause);
    for (size_t i = 0; name && i < side->count; i++)
      tree_add(clause, side->items[i]);
    return name;
  }
  for (size_t i = 0; tree_is(side, SURFACE_CHAIN) && i < side->count; i++) {
    if (side->items[i]->kind == NODE_VARIABLE && side->items[i]->is_infix) {
      tree_add(tree_add(clause, part_of_chain(side, 0, i)),
               part_of_chain(side, i + 1, side->count));
      return side->items[i];
    }
  }
  return NULL;
}

// What a name without arguments stands for.
static node *plain_body(node *clause) {
  node *body = clause->left;
  bool is_plain = body->kind != NODE_GUARDS && !tree_is(body, SURFACE_WHERE);
  return is_plain ? body : tree_around(NODE_CASE, clause);
}

static bool takes_more_clauses(const node *definition, symbol name) {
  return definition && definition->kind == NODE_DEFINITION && definition->name == name &&
         definition->left->kind == NODE_FUNCTION && definition->left->name;
}

static void add_clause(node *definition, node *clause) {
  node *function = definition->left;
  size_t wanted = function->items[0]->count;
  if (clause->count != wanted)
    guard_fail_at(clause->place, "every line that defines a function needs equally many",
                  "`%s` has %zu argument%s here, but %zu above", definition->name, clause->count,
                  clause->count == 1 ? "" : "s", wanted);
  definition->place = tree_add(function, clause)->place;
}

static _Noreturn void fail_without_equals(place where) {
  const char *text = where.source->text, *before = text + where.begin;
  while (before > text && before[-1] == ' ')
    before--;
  const char *hint =
      before > text && before[-1] == ';'
          ? "after a `;` the definitions go on; end them first, as in: do { let { x = 1 }; ... }"
          : "indent it further if it continues the line above; to run it, move it out of the "
            "definitions";
  guard_fail_at(where, hint, "%s stands among definitions, but has no `=`", syntax_quote(where));
}

static void add_equation(fixity_scope *scope, node *done, node *equation) {
  if (!equation->right)
    fail_without_equals(equation->place);
  node *clause = tree_new(NODE_CLAUSE, equation->place);
  clause->left = equation->right;
  const node *name = split_left_side(equation->left, clause);
  node *previous = done->count ? done->items[done->count - 1] : NULL;
  if (!name) {
    equation->kind = NODE_DESTRUCTURE;
    equation->left = desugar_pattern(scope, equation->left, NULL);
    equation->right = plain_body(clause);
    tree_add(done, equation);
    return;
  }
  if (name->qualifier)
    syntax_fail_qualified(name->place);
  if (takes_more_clauses(previous, name->name)) {
    add_clause(previous, clause);
    return;
  }
  node *definition = tree_new(NODE_DEFINITION, equation->place);
  definition->name = name->name;
  definition->left = clause->count ? tree_around(NODE_FUNCTION, clause) : plain_body(clause);
  if (clause->count)
    definition->left->name = name->name;
  tree_add(done, definition);
}

void declaration_names(const node *declaration, node *names) {
  if (declaration->kind == NODE_DESTRUCTURE) {
    pattern_names(declaration->left, names);
  } else if (declaration->kind == NODE_DEFINITION) {
    node *variable = tree_new(NODE_VARIABLE, declaration->place);
    variable->name = declaration->name;
    tree_add(names, variable);
  }
}

static void check_names_differ(const node *group) {
  node names = {0};
  for (size_t i = 0; i < group->count; i++)
    declaration_names(group->items[i], &names);
  table seen = {0};
  for (size_t i = 0; names.count > 1 && i < names.count; i++) {
    node *name = names.items[i];
    const node *first = table_get(&seen, name->name);
    if (first)
      guard_fail_at(name->place,
                    string_format("the other is on line %d; rename or remove one of them",
                                  place_coordinates(first->place).line),
                    "`%s` is defined twice in the same group", name->name);
    table_put(&seen, name->name, name);
  }
}

static void bind_declared_fixities(fixity_scope *scope, const node *group) {
  for (size_t i = 0; i < group->count; i++)
    if (group->items[i]->kind == NODE_FIXITY && !group->items[i]->qualifier)
      fixity_bind(scope, group->items[i]->name, &group->items[i]->fixity);
}

static bool is_top_level_only(const node *declaration) {
  return declaration->kind == NODE_DATA || declaration->kind == NODE_TYPE_SYNONYM ||
         declaration->kind == NODE_IMPORT || declaration->kind == NODE_INSTANCE;
}

void desugar_declarations(fixity_scope *scope, node *group, bool is_top_level) {
  // The left sides need the constructors' fixities.
  bind_declared_fixities(scope, group);
  node done = {0};
  for (size_t i = 0; i < group->count; i++) {
    node *item = group->items[i];
    if (!is_top_level && is_top_level_only(item))
      guard_fail_at(item->place, "give it a block of its own",
                    "this kind of declaration cannot stand inside a `let` or `where`");
    if (tree_is(item, SURFACE_EQUATION))
      add_equation(scope, &done, item);
    else
      tree_add(&done, item);
  }
  group->items = done.items;
  group->count = done.count;
  check_names_differ(group);
  // A library entry is read without the fixity declaration that stands beside it.
  bool hides_fixities = !is_top_level || !group->place.source->is_library;
  for (size_t i = 0; hides_fixities && i < group->count; i++)
    if (group->items[i]->kind == NODE_DEFINITION)
      fixity_bind(scope, group->items[i]->name, NULL);
  bind_declared_fixities(scope, group);
  for (size_t i = 0; i < group->count; i++) {
    node *item = group->items[i];
    if (item->kind == NODE_DEFINITION)
      item->left = desugar_expression(scope, item->left);
    else if (item->kind == NODE_DESTRUCTURE)
      item->right = desugar_expression(scope, item->right);
    else if (item->kind == NODE_INSTANCE)
      desugar_declarations(scope, item, false);
  }
}
