// Changing how a value compares. value_equal and value_compare themselves are in value.h.
#pragma once

#include "runtime/value/value.h"

// Haskell's `Down`: data of one field, which compares the other way round.
value value_in_reverse_order(value item);
