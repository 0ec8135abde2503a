// Drawing the first cycle of a pattern in plain ASCII, for a tooltip.
#pragma once

#include "lang/types/type.h"
#include "runtime/pattern/pattern.h"

// Lines that each end in a newline. `element` is the type of the values. It may fail the guard.
const char *cycle_drawing(const pattern *drawn, const type *element);
