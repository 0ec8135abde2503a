// Writing well-typed scripts that call the library with extreme arguments.
#pragma once

#include <stdint.h>

// A script around a call of any public name. The same seed gives the same script.
const char *calls_script(uint64_t seed);

// A script with one of its numbers made extreme; NULL if it has none.
const char *calls_vary(const char *script, uint64_t seed);
