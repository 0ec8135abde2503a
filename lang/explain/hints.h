// Guessing which common mistake caused a type error, and how to correct it. Each `hint_for_`
// function returns its guesses, or NULL if the code does not look like its mistake. A guess that
// edits the code may be wrong: it is checked before it is shown (see lang/syntax/hint.h).
#pragma once

#include "lang/syntax/hint.h"
#include "lang/types/call.h"

// ---- hints.c: inspecting and quoting the code ----

// The place between two offsets in the source of a tree, and the code there.
place hint_span(const node *tree, uint32_t begin, uint32_t end);
const char *hint_between(const node *tree, uint32_t begin, uint32_t end);

const char *hint_code(const node *tree);

// An expression's place without the brackets around it.
place hint_inside(const node *tree);

// An expression's code without the brackets around it, unless it needs them, as a section does.
const char *hint_unbracketed(const node *tree);

// An expression's code, with brackets added if it needs them to be an argument.
const char *hint_as_argument(const node *tree);

// The place of a call up to the end of its first `count` arguments, and the code there.
place hint_call_start(const call *whole, size_t count);
const char *hint_call_up_to(const call *whole, size_t count);

// Where the text from `begin` meets a `#`, a `$`, a comma, its closing bracket or the line's end.
const char *hint_end_of_operand(const char *begin);

// Whether a word is in a list of words that spaces separate.
bool hint_is_among(const char *word, const char *words);

// Whether the call is of this name; or of `#` or a similar operator. The call may be NULL.
bool hint_calls(const call *whole, const char *name);
bool hint_joins_patterns(const call *whole);

// If `why` is about an argument, the call that it belongs to; otherwise NULL.
const call *hint_call_of(const demand *why);

// The name or other operand with which an expression starts.
const node *hint_first_name(const node *tree);

// The type with which a name was defined; NULL for any other tree, or if that is not known.
const type *hint_type_of_name(const node *tree);

// The number in `d1` to `d16`, or in a name that looks like them; NULL for any other, or for NULL.
const char *hint_slot_number(symbol name);

// Whether a function's last argument is a pattern, and its result is a pattern of the same type.
bool hint_is_transformation(const type *function);

// ---- hints_arguments.c ----

// `speed -1`. The tree is the code before the minus.
const hint *hint_for_minus(const node *tree);

// An argument was left out before the one that `why` is about.
const hint *hint_for_skipped(const demand *why, type *actual);

// A function lacks its last `missing` arguments because an operator or a bracket is wrong.
const hint *hint_for_misplaced(const node *tree, type *actual, size_t missing, const demand *why);

// A function lacks its last `missing` arguments because they were not written.
const hint *hint_for_unfinished(const node *tree, type *actual, size_t missing, const demand *why);

const hint *hint_for_extra_argument(const call *whole, size_t taken, type *result);

// `setcps 120 / 240`, where `why` is about an operand of the operator.
const hint *hint_for_sum_after_action(const demand *why);

// ---- hints_values.c ----

// A value of nearly the right type. `made_by` is as for explain_mismatch.
const hint *hint_for_conversion(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by);

// A number or a string of the wrong type. `refused` is the part of the type that does not fit.
const hint *hint_for_literal(const node *literal, type *refused, const demand *why);

// `s bd`, `scale major`, `note c`: a word of mini-notation without its quotes, as the first
// argument of the function `given_to`, which may be NULL.
const hint *hint_for_quotes(const node *word, const binding *given_to);

// ---- hints_by_name.c ----

// A mistake that is typical of the function called, or of an operator around the call.
const hint *hint_for_call(const call *whole);

// `let n = 3`, and then `n "0 2"`: the user's own name shadows the library's function.
const hint *hint_for_shadowed(const node *name);
