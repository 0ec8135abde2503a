// What every reader of UTF-8 needs, and utf8proc does not give.
#pragma once

#include <stdbool.h>

// Whether a byte lies inside a character, rather than at the start of one.
static inline bool continues_character(char byte) { return ((unsigned char)byte & 0xc0) == 0x80; }
