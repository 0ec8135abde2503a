// What the hints share: looking at the code round a mistake, and quoting it.
#include "lang/explain/hints.h"

#include <string.h>

#include "runtime/base/utf8.h"
#include "runtime/value/buffer.h"

enum { MAX_EXCERPT_LENGTH = 48 };

const char *hint_excerpt(place where) {
  const char *text = where.source->text + where.begin;
  size_t whole = where.end > where.begin ? where.end - where.begin : 0, length = 0;
  while (length < whole && text[length] != '\n' &&
         (length < MAX_EXCERPT_LENGTH || continues_character(text[length])))
    length++;
  return string_format("%.*s%s", (int)length, text, length < whole ? " ..." : "");
}

const char *hint_between(place where, uint32_t begin, uint32_t end) {
  return hint_excerpt((place){where.source, begin, end});
}

const char *hint_unbracketed(const node *tree) {
  uint32_t trim = tree->is_bracketed && tree->kind != NODE_SECTION && !tree->is_infix;
  return hint_between(tree->place, tree->place.begin + trim, tree->place.end - trim);
}

const char *hint_call_up_to(const call *whole, size_t count) {
  place all = whole->whole->place,
        last = (count ? whole->arguments[count - 1] : whole->callee)->place;
  return hint_between(all, all.begin + whole->whole->is_bracketed, last.end);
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
