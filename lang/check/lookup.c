// Parsing a library entry on its first use. The result is stored only when it is complete, because
// a limit or Ctrl-C can interrupt the work at any point.
#include "lang/check/lookup.h"

#include <string.h>

#include "lang/check/declare.h"
#include "lang/check/infer.h"
#include "lang/check/resolve.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

// The entries that have been read, by name.
static table read_values, read_types;

static node *read_entry(place text) {
  syntax_context context = scope_syntax(NULL, DEFAULT_NESTING_LIMIT);
  return syntax_read_declarations(text, &context);
}

static binding *constructor_helper(const char *role, symbol name) {
  return library_binding(symbol_of(string_format("%s'%s", role, name)));
}

static void read_constructors(type_definition *declared, const node *declaration) {
  bindings names = declare_constructors(NULL, declared, declaration);
  for (size_t i = 0; i < declared->variants.count; i++) {
    binding *variant = declared->variants.items[i];
    variant->maker = constructor_helper("make", variant->name);
    variant->viewer = constructor_helper("view", variant->name);
  }
  for (size_t i = 0; i < names.count; i++) {
    const library_entry *named = library_entry_of_value(names.items[i]->name);
    if (named && named->is_declared)
      table_put(&read_values, named->name, names.items[i]);
  }
}

// A type may mention itself, or one that mentions it, so it is entered before its constructors are
// read. They are read with it, since showing a value needs them, perhaps on another thread.
type_definition *library_type(symbol name) {
  type_definition *known = table_get(&read_types, name);
  const library_entry *entry = known ? NULL : library_entry_of_type(name);
  if (!entry)
    return known;
  const node *declaration = read_entry(entry->text)->items[0];
  type_definition *declared = declare_type_name(declaration);
  if (declared->is_synonym)
    declare_synonym(NULL, declared);
  table_put(&read_types, name, declared);
  if (!declared->is_synonym)
    read_constructors(declared, declaration);
  return declared;
}

static binding *read_member(const library_entry *entry) {
  const node *declaration = read_entry(entry->text)->items[0];
  type_definition *declared = library_type(declare_type_name(declaration)->name);
  if (!table_get(&read_values, entry->name)) // the reading of its type was stopped halfway
    read_constructors(declared, declaration);
  return table_get(&read_values, entry->name);
}

// Recognises the special bodies `primitive "name"`, `overloaded "name"` and `removed "advice"`.
static void recognise_body(binding *made) {
  static const struct {
    const char *word;
    binding_kind kind;
  } forms[] = {{"primitive", BINDING_PRIMITIVE},
               {"overloaded", BINDING_OVERLOADED},
               {"removed", BINDING_REMOVED}};
  const node *body = made->body;
  if (body->kind != NODE_APPLY || body->left->kind != NODE_VARIABLE ||
      body->items[0]->kind != NODE_STRING)
    return;
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    if (strcmp(body->left->name, forms[i].word) == 0) {
      made->kind = forms[i].kind;
      made->detail = body->items[0]->literal.text->bytes;
    }
  }
}

static node *read_body(place text, const node **signature) {
  const node *declarations = read_entry(text);
  if (declarations->count != 2 || declarations->items[1]->kind != NODE_DEFINITION ||
      declarations->items[0]->name != declarations->items[1]->name)
    guard_fail_at(text, NULL, "a library entry is one signature and its definition");
  *signature = declarations->items[0]->left;
  return declarations->items[1]->left;
}

binding *library_binding(symbol name) {
  binding *known = table_get(&read_values, name);
  const library_entry *entry = known ? NULL : library_entry_of_value(name);
  if (!entry)
    return known;
  if (entry->is_declared)
    return read_member(entry);
  const node *signature = NULL;
  binding *made = binding_new(BINDING_DEFINITION, name, entry->text);
  made->is_global = true;
  made->fixity = library_fixity(name);
  made->body = read_body(entry->text, &signature);
  made->scheme = declare_signature(NULL, signature, 1);
  recognise_body(made);
  // Reading the signature may have read this entry already, if it is a `make` or `view` function.
  if (!table_get(&read_values, name))
    table_put(&read_values, name, made);
  return table_get(&read_values, name);
}

binding *library_require(const char *name) {
  binding *found = library_binding(symbol_of(name));
  if (!found)
    guard_fail("the library lacks `%s`", name);
  return found;
}

void library_check(binding *definition) {
  if (definition->is_checked)
    return;
  // Checking writes on the tree, so one that was stopped halfway cannot be used again.
  node *body =
      definition->body ? definition->body : read_body(definition->place, &(const node *){0});
  definition->body = NULL;
  resolve_expression(NULL, body);
  infer_library_definition(definition, body);
  definition->body = body;
  definition->is_checked = true;
}

binding *scope_value(const scope *in, symbol qualifier, symbol name) {
  binding *own = scope_user_value(in, qualifier, name);
  symbol listed = own ? NULL : scope_library_name(in, qualifier, name);
  return listed ? library_binding(listed) : own;
}

type_definition *scope_type(const scope *in, symbol name) {
  for (; in; in = in->outer)
    if (table_get(&in->types, name))
      return table_get(&in->types, name);
  return library_type(name);
}
