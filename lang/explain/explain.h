// Error messages of the type checker, written for people who do not know Haskell. Each `explain_`
// function raises an error, and does not return.
#pragma once

#include "lang/library/scope.h"
#include "lang/types/call.h"

// ---- names.c ----

// How the checker looks a name up.
typedef binding *value_finder(const scope *in, symbol qualifier, symbol name);

// `locals` has the names bound around the place as its keys. `given_to` is the function whose first
// argument the name is, or NULL.
_Noreturn void explain_unknown_name(const scope *in, value_finder *find, const table *locals,
                                    const node *name, bool is_after_hash, const binding *given_to);
_Noreturn void explain_unknown_type(const scope *in, const node *name);
// With a `variant`, the field is not one of that constructor, and the scope is not used.
_Noreturn void explain_unknown_field(const scope *in, const node *field,
                                     const constructor *variant);

// ---- types.c ----

// `made_by` is given if the tree is a call whose arguments are right.
_Noreturn void explain_mismatch(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by);

// A call with too many arguments. After `taken` of them, its type is `result`.
_Noreturn void explain_extra_argument(const call *whole, size_t taken, type *result);

_Noreturn void explain_not_in_class(const predicate *refused);
_Noreturn void explain_conflicting_classes(const predicates *about);
_Noreturn void explain_missing_constraint(const predicate *needed, const binding *definition);

// A statement that is neither an action nor a value that can be shown.
_Noreturn void explain_unshowable(const call *statement, type *t);
