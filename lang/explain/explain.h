// Wording the checker's errors for people who have never learnt Haskell. Each `explain_` function
// fails the guard.
#pragma once

#include "lang/check/checker.h"
#include "lang/check/scope.h"

// ---- names.c ----

// `locals` has the names bound round the place as its keys. `given_to` is the function whose first
// argument the name is, or NULL.
_Noreturn void explain_unknown_name(const scope *in, const table *locals, const node *name,
                                    bool is_after_hash, const binding *given_to);
_Noreturn void explain_unknown_type(const scope *in, const node *name);

// Warns of `d1 = ...` and its kin, which define a name that was meant to be used.
void explain_stray_definition(const binding *defined);

// ---- types.c ----

// `made_by` is given if the tree is a call whose arguments are right.
_Noreturn void explain_mismatch(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by);

// A call with more arguments than the `taken` after which it is a `result`.
_Noreturn void explain_surplus(const call *whole, size_t taken, type *result);

_Noreturn void explain_refused(const predicate *refused);
_Noreturn void explain_undecided(const predicates *about);
_Noreturn void explain_unpromised(const predicate *needed, const binding *definition);

// A statement that is neither an action nor a value that can be shown.
_Noreturn void explain_unshowable(const call *statement, type *t);

// ---- hints.c: the likely fix for each of the usual slips; NULL if it does not look like that one
// ----

// `speed -1`, where the tree is what stands before the minus.
const char *hint_for_minus(const node *tree);

// An argument left out before the one that `why` is about.
const char *hint_for_skipped(const demand *why, type *actual);

// A function that lacks arguments, which make it `actual` rather than `expected`.
const char *hint_for_unfinished(const node *tree, type *expected, type *actual, const demand *why);

// A value of nearly the right type.
const char *hint_for_conversion(const node *tree, type *expected, type *actual, const demand *why);

const char *hint_for_surplus(const call *whole, size_t taken, type *result);

// `setcps 120 / 240`, where `why` is about an operand of the operator.
const char *hint_for_sum_after_action(const demand *why);

// The code at a place, cut short if it is long.
const char *hint_excerpt(place where);

// The same for what lies between two offsets in a place's source.
const char *hint_between(place where, uint32_t begin, uint32_t end);

// Whether the call is of this name. It may be NULL.
bool hint_calls(const call *whole, const char *name);

// The call of which `why` is about an argument, or NULL.
const call *hint_call_of(const demand *why);

// ---- hints_by_name.c ----

// A slip that belongs to the function called, or to one that the call is an operand for.
const char *hint_for_call(const call *whole);

// ---- describe.c ----

// "a pattern of whole numbers"
const char *describe_type(const type *t);

// "a whole number", for what belongs to a class.
const char *describe_class(type_class which);

// Code of that type, to stand in a hint; NULL if none comes to mind.
const char *describe_example(const type *t);

const char *describe_ordinal(size_t index);
