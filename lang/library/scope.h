// The top-level scope: the user's definitions, types and imports, in front of the library's.
#pragma once

#include "lang/types/binding.h"
#include "runtime/value/table.h"

// A NULL scope is the library's own, in which its private names are seen too.
typedef struct scope {
  table values;      // symbol to binding
  table types;       // symbol to type_definition
  table modules;     // an import's alias, and an unqualified import's name, to the module's name
  table own_modules; // the name of a module that was read from a user's file, to its scope
  const struct scope *outer;
} scope;

// `outer` may be NULL; then only the library is outside the new scope.
scope *scope_new(const scope *outer);

// Copies what `from` itself defines, shadowing what is there.
void scope_merge(scope *into, const scope *from);

// The user's own definition of a name, or NULL.
binding *scope_user_value(const scope *in, symbol qualifier, symbol name);

// The name of the library entry that a name refers to; NULL if none is visible.
symbol scope_library_name(const scope *in, symbol qualifier, symbol name);

// The user's own module that a qualifier or a module's name stands for, or NULL.
const scope *scope_own_module(const scope *in, symbol qualifier);

// The module that a qualifier stands for, if that is not one that tidalc has; else NULL.
symbol scope_unknown_module(const scope *in, symbol qualifier);

// Whether a name with this qualifier, or with none, may be one of the module's.
bool scope_reaches_module(const scope *in, symbol qualifier, symbol module);

// Calls `visit` with the name of every value, or type, that is visible.
void scope_visit_names(const scope *in, bool types, void (*visit)(void *data, symbol name),
                       void *data);

// What the parser needs in order to read code in this scope.
syntax_context scope_syntax(const scope *in, int nesting_limit);
