// Type inference, on resolved trees: Hindley-Milner with levels, let-polymorphism and a closed set
// of classes. It notes on the tree the types that the compiler needs.
#pragma once

#include "lang/types/binding.h"

// Gives top-level definitions their schemes.
void infer_declarations(const binding_groups *groups);

void infer_library_definition(const binding *definition, node *body);

// The type of a statement, with defaults for what it leaves open. One that could be an action is
// one; any other must be a value that can be shown.
// With `prefers_pattern`, one such as `pure red` that could equally be a pattern is that.
type *infer_statement(node *tree, bool prefers_pattern);

// Checks a tree that must have this type.
void infer_as(node *tree, type *expected);

// An expression's most general type, as `:type` shows it.
scheme *infer_general(node *tree);
