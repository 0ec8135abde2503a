// Operators' precedence: which fixity a name has where it stands, and turning a chain into a tree.
#pragma once

#include "lang/syntax/syntax.h"
#include "runtime/value/table.h"

// The names that the text itself has bound so far, which hide the context's.
typedef struct {
  const syntax_context *context;
  table fixities;
  const struct shadowed_fixity *shadowed; // what the bindings replaced, latest first
} fixity_scope;

// `declared` is NULL for a name without a fixity declaration.
void fixity_bind(fixity_scope *scope, symbol name, fixity *declared);

// Undoes bindings until `scope->hidden` is `mark` again.
void fixity_unbind(fixity_scope *scope, const struct shadowed_fixity *mark);

// The tree for a SURFACE_CHAIN, whose operands are taken as they are. One with a hole is a section.
node *fixity_resolve(const fixity_scope *scope, node *chain);
