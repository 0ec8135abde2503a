// What the primitives on numbers share.
#pragma once

#include "runtime/value/value.h"

// Forces a number. Patterns and controls pass for numbers in types, but not all that can be asked
// of a number makes sense for them: for those it fails, and blames the function called `name`.
value plain_number(value lazy, const char *name);
