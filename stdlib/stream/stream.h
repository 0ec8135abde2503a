// The library's Stream, as the stage numbers it.
#pragma once

#include "runtime/value/value.h"

value from_stream(int number);

static inline int to_stream(value stream) { return (int)to_int(to_data(stream)->fields[0]); }
