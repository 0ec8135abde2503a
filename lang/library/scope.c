// The top-level scope, and what qualified names mean.
#include "lang/library/scope.h"

#include <string.h>

#include "lang/library/index.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// The library is one scope. A module only chooses a prefix, for the few names that two of them
// share.
static const struct {
  const char *module, *prefix;
} modules[] = {
    {"Data.Map", "Map"},
    {"Map", "Map"},
    {"Data.Set", "Set"},
    {"Set", "Set"},
    {"Sound.Tidal.Transition", "Transition"},
    {"Transition", "Transition"},
    {"Sound.Tidal.Tempo", NULL},
    {"Sound.Tidal.MIDI", NULL},
    {"Sound.Tidal.Link", NULL},
    {"Sound.Tidal", ""},
    {"Prelude", "Prelude"},
    {"Data.List", "Prelude"},
    {"Data.Maybe", "Prelude"},
    {"Data.Char", "Prelude"},
    {"Data.Ratio", "Prelude"},
    {"Data.Bits", "Prelude"},
    {"Data.Either", "Prelude"},
    {"Data.Function", "Prelude"},
    {"Data.Functor", "Prelude"},
    {"Data.Foldable", "Prelude"},
    {"Data.Traversable", "Prelude"},
    {"Data.Fixed", "Prelude"},
    {"Data.Ord", "Prelude"},
    {"Data.Tuple", "Prelude"},
    {"Data.Bool", "Prelude"},
    {"Data.String", "Prelude"},
    {"Data.Monoid", "Prelude"},
    {"Data.Semigroup", "Prelude"},
    {"Data.Int", "Prelude"},
    {"Data.Word", "Prelude"},
    {"Text.Read", "Prelude"},
    {"Data.Bifunctor", "Prelude"},
    {"Data.Colour", ""},
    {"Control.Arrow", "Prelude"},
    {"Control.Monad", "Prelude"},
    {"Control.Applicative", "Prelude"},
    {"Control.Concurrent", "Prelude"},
    {"System.IO", "Prelude"},
    {0},
};

scope *scope_new(const scope *outer) { return heap_copy(&(scope){.outer = outer}, sizeof(scope)); }

static void merge_table(table *into, const table *from) {
  for (size_t i = 0; i < from->capacity; i++)
    if (from->entries[i].value)
      table_put(into, from->entries[i].key, from->entries[i].value);
}

void scope_merge(scope *into, const scope *from) {
  merge_table(&into->values, &from->values);
  merge_table(&into->types, &from->types);
  merge_table(&into->modules, &from->modules);
  merge_table(&into->own_modules, &from->own_modules);
}

static symbol module_of(const scope *in, symbol qualifier) {
  for (; in; in = in->outer)
    if (table_get(&in->modules, qualifier))
      return table_get(&in->modules, qualifier);
  return qualifier;
}

// NULL for a module that tidalc does not have.
static const char *prefix_of(symbol module) {
  for (size_t i = 0; modules[i].module; i++) {
    size_t length = strlen(modules[i].module);
    if (strncmp(module, modules[i].module, length) == 0 &&
        (!module[length] || module[length] == '.'))
      return modules[i].prefix;
  }
  return NULL;
}

const scope *scope_own_module(const scope *in, symbol qualifier) {
  symbol module = module_of(in, qualifier);
  while (in && !table_get(&in->own_modules, module))
    in = in->outer;
  return in ? table_get(&in->own_modules, module) : NULL;
}

symbol scope_unknown_module(const scope *in, symbol qualifier) {
  symbol module = module_of(in, qualifier);
  return prefix_of(module) || scope_own_module(in, qualifier) ? NULL : module;
}

bool scope_reaches_module(const scope *in, symbol qualifier, symbol module) {
  if (qualifier)
    return module_of(in, qualifier) == module;
  while (in && !table_get(&in->modules, module))
    in = in->outer;
  return in != NULL;
}

static const library_entry *prefixed_entry(const char *prefix, symbol name) {
  return library_entry_of_value(symbol_of(string_format("%s.%s", prefix, name)));
}

// A name that exists only with a prefix, reached without one because its module is imported.
static const library_entry *imported_entry(const scope *in, symbol name) {
  static const char *const imported[] = {"Data.Map", "Data.Map.Strict", "Data.Set",
                                         "Data.Foldable"};
  const library_entry *entry = NULL;
  for (size_t i = 0; !entry && i < sizeof imported / sizeof *imported; i++)
    if (scope_reaches_module(in, NULL, symbol_of(imported[i])))
      entry = prefixed_entry(prefix_of(imported[i]), name);
  return entry;
}

symbol scope_library_name(const scope *in, symbol qualifier, symbol name) {
  const char *prefix = qualifier ? prefix_of(module_of(in, qualifier)) : "";
  if (!prefix)
    return NULL;
  const library_entry *entry = *prefix ? prefixed_entry(prefix, name) : NULL;
  if (!entry && strcmp(prefix, "Map") != 0 && strcmp(prefix, "Set") != 0)
    entry = library_entry_of_value(name);
  if (entry && in && !library_is_public(entry))
    entry = NULL;
  if (!entry && !qualifier)
    entry = imported_entry(in, name);
  return entry ? entry->name : NULL;
}

binding *scope_user_value(const scope *in, symbol qualifier, symbol name) {
  for (in = qualifier ? scope_own_module(in, qualifier) : in; in; in = in->outer) {
    binding *found = table_get(&in->values, name);
    if (found)
      return found;
  }
  return NULL;
}

void scope_visit_names(const scope *in, bool types, void (*visit)(void *data, symbol name),
                       void *data) {
  for (; in; in = in->outer) {
    const table *names = types ? &in->types : &in->values;
    for (size_t i = 0; i < names->capacity; i++)
      if (names->entries[i].value && !strchr(names->entries[i].key, ' '))
        visit(data, names->entries[i].key);
  }
  const library_entry *entries = NULL;
  for (size_t i = 0, count = library_entries(&entries); i < count; i++)
    if (entries[i].is_type == types && library_is_public(&entries[i]))
      visit(data, entries[i].name);
}

static fixity find_fixity(void *data, symbol qualifier, symbol name) {
  const binding *own = scope_user_value(data, qualifier, name);
  symbol listed = own ? NULL : scope_library_name(data, qualifier, name);
  return own ? own->fixity : library_fixity(listed ? listed : name);
}

syntax_context scope_syntax(const scope *in, int nesting_limit) {
  return (syntax_context){find_fixity, (void *)in, nesting_limit};
}
