// Whether any pattern drives a control bus. A bus follows events that have no onset, which cost
// more to ask for, so the scheduler asks for them only once there is a use.
#pragma once

#include <stdbool.h>

// Call on building a `^key` control. It holds for the rest of the process.
void pattern_note_buses(void);

bool pattern_has_buses(void);
