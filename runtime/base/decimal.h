// Numbers as decimal text.
#pragma once

enum { DECIMAL_SIZE = 32 };

// Writes the number as %g would, with no more digits than it takes to read back the same.
const char *decimal_format(char digits[DECIMAL_SIZE], double number);
