// Rewriting special names and definitions as ordinary syntax.
#include "lang/check/rewrite.h"

#include <ctype.h>
#include <string.h>

#include "lang/check/lookup.h"
#include "lang/library/index.h"
#include "lang/syntax/desugar.h"
#include "runtime/music/tables.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

binding *rewrite_built_in_constructor(const node *name) {
  if (name->kind != NODE_CONSTRUCTOR || (name->name[0] != '(' && name->name != SYMBOL(":")))
    return NULL;
  binding *made = binding_new(BINDING_CONSTRUCTOR, name->name, (place){0});
  scheme *shape = made->scheme = heap_new(sizeof *shape);
  size_t size = name->name[0] == '(' ? strlen(name->name) - 1 : 1;
  shape->variables = (type_variables){type_fresh_variables(size, 1), size};
  type **items = shape->variables.items, *list = type_list(items[0]);
  shape->type = size > 1 ? type_tuple(size, items) : type_function(list, list);
  for (size_t i = size; i-- > 0;)
    shape->type = type_function(items[i], shape->type);
  static const constructor cons = {.name = ":", .index = 1, .arity = 2};
  made->constructor = size > 1 ? tuple_constructor((int)size) : &cons;
  made->is_global = true;
  return made;
}

bool rewrite_table_row(const scope *in, node *name) {
  static const struct {
    const char *module, *finder;
    const music_entry *rows;
  } tables[] = {{"Sound.Tidal.Chords", "chordNamed", music_chords},
                {"Sound.Tidal.Scales", "scaleNamed", music_scales}};
  for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
    if (name->kind != NODE_VARIABLE || !music_find(tables[i].rows, name->name) ||
        !scope_reaches_module(in, name->qualifier, symbol_of(tables[i].module)))
      continue;
    node *row = tree_new(NODE_STRING, name->place);
    row->literal = text_of(name->name);
    node *finder = node_naming(library_require(tables[i].finder), name->place);
    *name = *node_with_items(NODE_APPLY, name->place, finder, 1, &row);
    return true;
  }
  return false;
}

void rewrite_old_transition(const binding *callee, node *argument) {
  node *name = argument->kind == NODE_APPLY ? argument->left : argument;
  bool is_slot = callee->is_library && callee->name[0] == 't' &&
                 isdigit((unsigned char)callee->name[1]) && !callee->name[2];
  if (is_slot && name->kind == NODE_VARIABLE && !name->qualifier &&
      library_entry_of_value(symbol_of(string_format("Transition.%s", name->name))))
    name->qualifier = SYMBOL("Sound.Tidal.Transition");
}

static node *variable(symbol name, place where) {
  node *made = tree_new(NODE_VARIABLE, where);
  made->name = name;
  return made;
}

static node *pair(node *first, node *second) {
  return node_with_items(NODE_TUPLE, first->place, NULL, 2, (node *[]){first, second});
}

static void add_definition(node *all, symbol name, place where, node *body) {
  node *made = node_with_items(NODE_DEFINITION, where, body, 0, NULL);
  made->name = name;
  HEAP_PUSH(all->items, all->count, made);
}

node *rewrite_destructure(const node *declaration, size_t index) {
  place where = declaration->left->place;
  node names = {0}, *nest = tree_new(NODE_TUPLE, where), *made = tree_new(NODE_DECLARATIONS, where);
  pattern_names(declaration->left, &names);
  for (size_t i = names.count; i-- > 0;)
    nest = pair(variable(names.items[i]->name, where), nest);
  // No user can write this name. It does not depend on the place, or a fingerprint would.
  symbol all = symbol_of(names.count ? string_format("the parts of %s", names.items[0]->name)
                                     : string_format("the parts of %zu", index));
  add_definition(made, all, where, node_matching(declaration->right, declaration->left, nest));
  for (size_t i = 0; i < names.count; i++) {
    symbol name = names.items[i]->name;
    node *pattern = pair(variable(name, where), tree_new(NODE_WILDCARD, where));
    for (size_t k = 0; k < i; k++)
      pattern = pair(tree_new(NODE_WILDCARD, where), pattern);
    add_definition(made, name, names.items[i]->place,
                   node_matching(variable(all, where), pattern, variable(name, where)));
  }
  return made;
}
