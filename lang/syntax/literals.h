// How whole numbers and characters are spelt: in source text, and for `read`.
#pragma once

#include "runtime/value/place.h"
#include "runtime/value/rational.h"

enum { LAST_CHARACTER = 0x10ffff, NO_CHARACTER = -1 };

// The base that a letter marks, as in 0x1f: 16, 8, 2, or else 10.
int literal_base(char letter);

// Both move `*at`, in a string that a NUL ends, past what they have read, even if they fail.

// Digits; false if there are none.
bool literal_read_whole(const char **at, int base, rational *out);

// A character or an escape. `\&` and a gap between two backslashes give NO_CHARACTER.
bool literal_read_character(const char **at, int32_t *character);

// What stands between a literal's quotes, which may be curly ones of several bytes. A string's
// place may include round brackets, as its node's does.
place literal_inside_quotes(place literal);
