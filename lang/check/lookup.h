// Finding what a name stands for. A library entry is read and checked when it is first looked up.
// Only the evaluator thread may call these.
#pragma once

#include "lang/library/index.h"
#include "lang/library/scope.h"

// The user's definition, or else the library's. NULL if there is none.
binding *scope_value(const scope *in, symbol qualifier, symbol name);
type_definition *scope_type(const scope *in, symbol name);

// What a name of the library stands for, private or not, or NULL. A fault in the entry fails the
// guard.
binding *library_binding(symbol name);
type_definition *library_type(symbol name);

// The same, but a missing name is an error.
binding *library_require(const char *name);

// Checks a library definition's body, unless that has been done.
void library_check(binding *definition);
