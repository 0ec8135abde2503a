// The library's text, embedded at build time.
#pragma once

#include "runtime/value/place.h"

extern const source library_modules[]; // ends with {0}
