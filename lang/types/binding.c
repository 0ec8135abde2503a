// Making bindings, and the syntax that the checker itself supplies.
#include "lang/types/binding.h"

#include <string.h>
#include <utf8proc.h>

#include "runtime/base/utf8.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

meaning *meaning_of(node *tree) {
  if (!tree->meaning)
    tree->meaning = heap_new(sizeof *tree->meaning);
  return tree->meaning;
}

binding *binding_new(binding_kind kind, symbol name, place where) {
  binding made = {.kind = kind, .name = name, .place = where, .fixity = {ASSOCIATES_LEFT, 9}};
  made.is_library = where.source && where.source->is_library;
  return heap_copy(&made, sizeof made);
}

binding *binding_broken(symbol name, place where) {
  binding *made = binding_new(BINDING_BROKEN, name, where);
  made->is_global = true;
  return made;
}

node *node_with_items(node_kind kind, place where, node *left, size_t count, node *const *items) {
  node *made = tree_new(kind, where);
  made->left = left;
  for (size_t i = 0; i < count; i++)
    HEAP_PUSH(made->items, made->count, items[i]);
  return made;
}

node *node_naming(binding *named, place where) {
  node *made =
      tree_new(named->kind == BINDING_CONSTRUCTOR ? NODE_CONSTRUCTOR : NODE_VARIABLE, where);
  made->name = named->name;
  meaning_of(made)->binding = named;
  return made;
}

node *node_matching(node *subject, node *pattern, node *body) {
  node *clause = node_with_items(NODE_CLAUSE, pattern->place, body, 1, &pattern);
  return node_with_items(subject ? NODE_CASE : NODE_FUNCTION, pattern->place, subject, 1, &clause);
}

bool node_calls(const node *tree, const char *name) {
  const meaning *callee = tree->kind == NODE_APPLY ? tree->left->meaning : NULL;
  return callee && callee->binding && callee->binding->is_library &&
         strcmp(callee->binding->name, name) == 0;
}

node *node_returned(const node *action) {
  bool returns = node_calls(action, "return") || node_calls(action, "pure");
  return returns && action->count == 1 ? action->items[0] : NULL;
}

bool name_is_operator(const char *name) {
  size_t length = strlen(name), last = length - (length > 0);
  while (last > 0 && continues_character(name[last]))
    last--;
  int32_t sign = 0;
  utf8proc_iterate((const uint8_t *)name + last, (ptrdiff_t)(length - last), &sign);
  char kind = utf8proc_category_string(sign)[0]; // punctuation, or a symbol
  return (kind == 'P' || kind == 'S') && sign != '_' && sign != '\'';
}

const char *node_spelling(const node *name) {
  return name->qualifier ? string_format("%s.%s", name->qualifier, name->name) : name->name;
}
