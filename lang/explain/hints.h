// Guessing which of the usual mistakes lies behind a type error, and writing out its fix. Each
// `hint_for_` function gives NULL if the code does not look like its mistake.
#pragma once

#include "lang/types/call.h"

// ---- hints.c: looking at the code, and quoting it ----

// The code at a place, cut short if it is long.
const char *hint_excerpt(place where);

// The same for what lies between two offsets in a place's source.
const char *hint_between(place where, uint32_t begin, uint32_t end);

// An expression's code without the brackets round it, unless they are a part of it.
const char *hint_unbracketed(const node *tree);

// A call's code up to the end of so many arguments, of which there may be none.
const char *hint_call_up_to(const call *whole, size_t count);

// Whether the call is of this name; or of `#` or one of its kin. It may be NULL.
bool hint_calls(const call *whole, const char *name);
bool hint_joins_patterns(const call *whole);

// The call of which `why` is about an argument, or NULL.
const call *hint_call_of(const demand *why);

// The name or other operand with which an expression starts.
const node *hint_first_name(const node *tree);

// The type with which a name was defined; NULL for any other tree, or if that is not known.
const type *hint_type_of_name(const node *tree);

// The number in `d1` to `d16`, or in a name that looks like them; NULL for any other, or for NULL.
const char *hint_slot_number(symbol name);

// Whether a function's last argument is a pattern, of which it gives a changed one.
bool hint_is_transformation(const type *function);

// ---- hints_arguments.c ----

// `speed -1`, where the tree is what stands before the minus.
const char *hint_for_minus(const node *tree);

// An argument left out before the one that `why` is about.
const char *hint_for_skipped(const demand *why, type *actual);

// A function that stands without its last `lacking` arguments, because of a wrong operator or
// bracket.
const char *hint_for_misplaced(const node *tree, type *actual, size_t missing, const demand *why);

// The same where they have simply been left out.
const char *hint_for_unfinished(const node *tree, type *actual, size_t missing, const demand *why);

const char *hint_for_extra_argument(const call *whole, size_t taken, type *result);

// `setcps 120 / 240`, where `why` is about an operand of the operator.
const char *hint_for_sum_after_action(const demand *why);

// ---- hints_values.c ----

// A value of nearly the right type. `made_by` is as for explain_mismatch.
const char *hint_for_conversion(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by);

// A number or a string where it cannot stand. `refused` is the part of its type that is at fault.
const char *hint_for_literal(const node *literal, type *refused, const demand *why);

// `s bd`, `scale major`, `note c`: a word of mini-notation without its quotes, as the first
// argument of a function, which may be NULL.
const char *hint_for_quotes(symbol word, const binding *given_to);

// ---- hints_by_name.c ----

// A mistake that belongs to the function called, or to one that the call is an operand for.
const char *hint_for_call(const call *whole);

// `let n = 3`, and then `n "0 2"`: a name that is called, but is no longer the library's function.
const char *hint_for_shadowed(const node *name);
