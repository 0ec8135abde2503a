// The imports and the header of a Haskell module. They are read from its tokens, because the
// modules that it imports must be loaded before it is parsed: they may declare operators.
#pragma once

#include "lang/library/scope.h"

// The names in brackets after `import M` or `module M`.
typedef struct {
  bool is_given;
  bool hides; // `hiding (...)`
  table names;
} name_list;

// An import, or a module's header.
typedef struct {
  symbol module; // NULL for a text that has no header
  place place;
  bool is_qualified;
  name_list list;
} module_clause;

typedef struct {
  module_clause *items;
  size_t count;
} module_clauses;

module_clauses imports_of(place text);
module_clause module_header_of(place text);

// Makes a module's definitions visible in a scope.
void module_expose(scope *into, const scope *module, const module_clause *header,
                   const module_clause *import);
