// Hints for errors and warnings. A hint is advice in words, or an edit of the user's code. The code
// that finds a mistake lists every hint that might apply, the most likely first. Later, review.c
// tries the edits, and keeps the first hint that works.
#pragma once

#include "runtime/base/log.h"
#include "runtime/value/place.h"

// A list of hints. NULL is the empty list.
typedef struct hint {
  const char *text; // what the user reads
  place replaced;
  const char *code; // what to put in that place; NULL if the hint is only advice
  const struct hint *next;
} hint;

const hint *hint_advice(const char *format, ...) PRINTF_LIKE(1, 2);

// An edit. The format gives the new code. The text is `advice`, and then that code.
const hint *hint_fix(place replaced, const char *advice, const char *format, ...) PRINTF_LIKE(3, 4);

// An edit with a text of its own, which the format gives.
const hint *hint_edit(place replaced, const char *code, const char *format, ...) PRINTF_LIKE(3, 4);

// The hints of `first`, and then those of `second`.
const hint *hint_or(const hint *first, const hint *second);

// An error or warning with these hints. Until they are reviewed, it shows the first.
failure hint_failure(place where, const hint *hints, const char *message);
_Noreturn void hint_fail(place where, const hint *hints, const char *format, ...) PRINTF_LIKE(3, 4);
