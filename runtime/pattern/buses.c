// Remembers that a control bus is in use.
#include "runtime/pattern/buses.h"

#include <stdatomic.h>

static atomic_bool in_use;

void pattern_note_buses(void) { in_use = true; }

bool pattern_has_buses(void) { return in_use; }
