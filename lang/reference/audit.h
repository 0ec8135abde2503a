// Checking the whole library, which in ordinary use is only checked name by name.
#pragma once

#include <stdbool.h>

// Reports each fault; true if there is none.
bool library_audit(void);
