// Tying every name in a tree to its binding. On the way, records and pattern definitions are
// rewritten as plainer syntax, and definitions are sorted by what they use.
#pragma once

#include "lang/library/scope.h"

void resolve_expression(const scope *in, node *tree);

// The values among top-level declarations.
binding_groups resolve_declarations(const scope *in, node *declarations);
