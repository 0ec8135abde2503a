// Name resolution: finding the binding of every name in a tree. It also rewrites records and
// pattern definitions as simpler syntax, and sorts definitions by their dependencies.
#pragma once

#include "lang/library/scope.h"

void resolve_expression(const scope *in, node *tree);

// The values among top-level declarations.
binding_groups resolve_declarations(const scope *in, node *declarations);
