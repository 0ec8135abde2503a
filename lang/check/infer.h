// Type inference, on resolved trees: Hindley-Milner with levels, let-polymorphism and a closed set
// of classes. It notes on the tree the types that the compiler needs.
#pragma once

#include "lang/types/binding.h"

// Gives top-level definitions their schemes.
void infer_declarations(const binding_groups *groups);

void infer_library_definition(const binding *definition, node *body);

// The type of a statement, after defaulting. If it can be an IO action, it is one; otherwise it
// must be a value that can be shown. With `prefers_pattern`, a statement that can be either an
// action or a pattern, such as `pure red`, is a pattern. `*is_polymorphic` tells whether it could
// have had other types as well.
type *infer_statement(node *tree, bool prefers_pattern, bool *is_polymorphic);

// Checks a tree that must have this type.
void infer_as(node *tree, type *expected);

// An expression's most general type, as `:type` shows it.
scheme *infer_general(node *tree);
