// What the primitives on numbers share.
#pragma once

#include "runtime/value/value.h"

// Forces a number. Patterns and controls also belong to the numeric classes, but some operations
// make no sense for them. For those values it fails, with a message that names the function `name`.
value plain_number(value lazy, const char *name);
