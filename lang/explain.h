// Wording the checker's errors for people who have never learnt Haskell. Each of these fails the
// guard.
#pragma once

#include "lang/checker.h"
#include "lang/scope.h"

// ---- explain_names.c ----

// `locals` has the names bound round the place as its keys.
_Noreturn void explain_unknown_name(const scope *in, const table *locals, const node *name,
                                    bool is_after_hash);
_Noreturn void explain_unknown_type(const scope *in, const node *name);

// ---- explain_types.c ----

// `made_by` is given if the tree is a call whose arguments are right.
_Noreturn void explain_mismatch(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by);

// A call with more arguments than the `taken` after which it is a `result`.
_Noreturn void explain_surplus(const call *whole, size_t taken, type *result);

_Noreturn void explain_refused(const predicate *refused);
_Noreturn void explain_undecided(const predicates *about);
_Noreturn void explain_unpromised(const predicate *needed, const binding *definition);

// A statement that is neither an action nor a value that can be shown.
_Noreturn void explain_unshowable(const node *tree, type *t, const call *as_call);

// ---- describe.c ----

// "a pattern of whole numbers".
const char *describe_type(const type *t);

// "a whole number", for what belongs to a class.
const char *describe_class(type_class which);

// Code of that type, to stand in a hint; NULL if none comes to mind.
const char *describe_example(const type *t);

const char *describe_ordinal(size_t index);
