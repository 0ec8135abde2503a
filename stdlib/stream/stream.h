// The library's Stream, and its number in the slot table.
#pragma once

#include "runtime/value/value.h"

value from_stream(int number);

static inline int to_stream(value stream) { return (int)to_int(to_data(stream)->fields[0]); }
