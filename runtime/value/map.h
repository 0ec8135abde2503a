// The language's Map, which is either a set of controls or data that holds its entries.
#pragma once

#include "runtime/value/value.h"

// `entries` is a list of (key, value) pairs in key order, with no key twice.
value map_of_entries(value entries);

// Whether a forced value is a Map, of either form.
bool value_is_map(value item);
