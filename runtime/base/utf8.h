// A UTF-8 helper that utf8proc lacks.
#pragma once

#include <stdbool.h>

// Whether a byte lies inside a character, rather than at the start of one.
static inline bool continues_character(char byte) { return ((unsigned char)byte & 0xc0) == 0x80; }
