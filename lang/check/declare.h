// Signatures and declarations of types: from their syntax to types and bindings.
#pragma once

#include "lang/library/scope.h"

// A signature's scheme. Its variables are rigid and belong to `level`.
scheme *declare_signature(const scope *in, const node *written, int level);

// A `data` or `type` declaration is read in two steps, so that several may mention one another.
type_definition *declare_type_name(const node *declaration);

// It does nothing if that has been done, as it is when another type mentions the synonym.
void declare_synonym(const scope *in, type_definition *declared);

// Returns the constructors and the fields.
bindings declare_constructors(const scope *in, type_definition *declared, const node *declaration);

// Puts the variables that the predicates mention first, and counts them.
void scheme_order_variables(scheme *unordered, const type_variables *all);
