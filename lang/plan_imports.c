// The imports and the header of a Haskell module, and the names that they make visible.
#include "lang/plan_imports.h"

#include <string.h>

#include "lang/syntax/token.h"
#include "runtime/value/heap.h"

static symbol spelling_of(const token *t) {
  return symbol_of_bytes(token_start(t), t->place.end - t->place.begin);
}

// Reads up to the bracket that closes the list.
static void read_names(lexer *from, name_list *list) {
  list->is_given = true;
  for (int depth = 1; depth > 0;) {
    token t = lexer_next(from);
    if (t.kind == TOKEN_END)
      return;
    depth += (t.kind == TOKEN_LEFT_ROUND) - (t.kind == TOKEN_RIGHT_ROUND);
    list->is_given &= t.kind != TOKEN_MODULE; // `module M` exports names that are not listed
    table_put(&list->names, spelling_of(&t), list);
  }
}

// `from` is just after the keyword. Mistakes are left for the parser to report.
static module_clause read_clause(lexer from, const token *keyword) {
  module_clause made = {.place = keyword->place};
  token t = lexer_next(&from);
  for (; token_is_operand(t.kind) && t.column > keyword->column; t = lexer_next(&from)) {
    if (t.kind == TOKEN_CONSTRUCTOR && !made.module) {
      made.module = spelling_of(&t);
      made.place = t.place;
    }
    made.is_qualified |= spelling_of(&t) == SYMBOL("qualified");
    made.list.hides |= spelling_of(&t) == SYMBOL("hiding");
  }
  if (t.kind == TOKEN_LEFT_ROUND && t.column > keyword->column)
    read_names(&from, &made.list);
  return made;
}

// Most blocks have no import, and this is much faster than lexing them.
static bool may_import(place text) {
  const char *at = text.source->text + text.begin, *end = text.source->text + text.end;
  for (; (at = memchr(at, 'i', (size_t)(end - at))); at++)
    if (strncmp(at, "import", strlen("import")) == 0)
      return true;
  return false;
}

module_clauses imports_of(place text) {
  module_clauses found = {0};
  if (!may_import(text))
    return found;
  lexer from = lexer_at(text);
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from)) {
    module_clause read = t.kind == TOKEN_IMPORT ? read_clause(from, &t) : (module_clause){0};
    if (read.module)
      HEAP_PUSH(found.items, found.count, read);
  }
  return found;
}

module_clause module_header_of(place text) {
  lexer from = lexer_at(text);
  token first = lexer_next(&from);
  return first.kind == TOKEN_MODULE ? read_clause(from, &first) : (module_clause){0};
}

static bool leaves_out(const name_list *list, const binding *named) {
  bool is_listed = table_get(&list->names, named->name) ||
                   (named->owner && table_get(&list->names, named->owner->name));
  return list->is_given && is_listed == list->hides;
}

// As at GHCi's prompt, a name that is not exported can still be used. But it never replaces a name
// that is already visible.
void module_expose(scope *into, const scope *module, const module_clause *header,
                   const module_clause *import) {
  scope shown = {.types = module->types, .own_modules = module->own_modules};
  for (size_t i = 0; !import->is_qualified && i < module->values.capacity; i++) {
    binding *named = module->values.entries[i].value;
    symbol name = module->values.entries[i].key;
    if (!named || leaves_out(&import->list, named))
      continue;
    if (!leaves_out(&header->list, named) ||
        !(scope_user_value(into, NULL, name) || scope_library_name(into, NULL, name)))
      table_put(&shown.values, name, named);
  }
  scope_merge(into, &shown);
  table_put(&into->own_modules, import->module, (void *)module);
}
