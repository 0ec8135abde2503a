// What the hints share: inspecting the code around a mistake, and quoting it.
#include "lang/explain/hints.h"

#include <string.h>

#include "runtime/value/buffer.h"

place hint_span(const node *tree, uint32_t begin, uint32_t end) {
  return (place){tree->place.source, begin, end > begin ? end : begin};
}

const char *hint_between(const node *tree, uint32_t begin, uint32_t end) {
  return place_text(hint_span(tree, begin, end));
}

const char *hint_code(const node *tree) {
  return hint_between(tree, tree->place.begin, tree->place.end);
}

place hint_inside(const node *tree) {
  return hint_span(tree, tree->place.begin + tree->is_bracketed,
                   tree->place.end - tree->is_bracketed);
}

const char *hint_unbracketed(const node *tree) {
  return tree->kind == NODE_SECTION || tree->is_infix ? hint_code(tree)
                                                      : place_text(hint_inside(tree));
}

const char *hint_as_argument(const node *tree) {
  bool is_simple = tree->is_bracketed || tree->kind <= NODE_TUPLE;
  return string_format(is_simple ? "%s" : "(%s)", hint_code(tree));
}

place hint_call_start(const call *whole, size_t count) {
  const node *last = count ? whole->arguments[count - 1] : whole->callee;
  return hint_span(last, hint_inside(whole->whole).begin, last->place.end);
}

const char *hint_call_up_to(const call *whole, size_t count) {
  return place_text(hint_call_start(whole, count));
}

const char *hint_end_of_operand(const char *begin) {
  const char *end = begin;
  for (int depth = 0; *end && *end != '\n' && (depth > 0 || !strchr("#$,)]", *end)); end++)
    depth += (strchr("([", *end) != NULL) - (strchr(")]", *end) != NULL);
  while (end > begin && end[-1] == ' ')
    end--;
  return end;
}

bool hint_is_among(const char *word, const char *words) {
  size_t length = strlen(word);
  for (const char *at = words; length > 0 && (at = strstr(at, word)); at++)
    if ((at == words || at[-1] == ' ') && (!at[length] || at[length] == ' '))
      return true;
  return false;
}

bool hint_calls(const call *whole, const char *name) {
  return whole && name && whole->callee->name && strcmp(whole->callee->name, name) == 0;
}

bool hint_joins_patterns(const call *whole) {
  return whole && whole->is_infix && whole->callee->name && strpbrk(whole->callee->name, "#|");
}

const call *hint_call_of(const demand *why) {
  return why && why->role == ROLE_ARGUMENT ? why->call : NULL;
}

const node *hint_first_name(const node *tree) {
  while (tree->kind == NODE_APPLY)
    tree = tree->is_infix ? tree->items[0] : tree->left;
  return tree;
}

const type *hint_type_of_name(const node *tree) {
  const binding *named = tree->meaning ? tree->meaning->binding : NULL;
  return named && named->scheme ? named->scheme->type : NULL;
}

const char *hint_slot_number(symbol name) {
  bool is_slot = name && name[0] == 'd' && name[1] && !name[1 + strspn(name + 1, "0123456789")];
  return is_slot ? name + 1 : NULL;
}

bool hint_is_transformation(const type *function) {
  size_t arity = type_arity(function);
  type *last = arity ? type_parameter(function, arity - 1) : NULL;
  return type_is(last, "Pattern") && type_fits(last, type_result(function));
}
