// The shapes of OSC messages: which of an event's fields go where.
#pragma once

#include <lo/lo.h>

#include "runtime/slots/osc_target.h"

enum { OSC_MAX_PATH_LENGTH = 1024 };

// These give false if the event lacks something that the shape needs.
bool osc_shape_path(const osc_shape *shape, const message *m, char path[OSC_MAX_PATH_LENGTH]);
bool osc_shape_arguments(const osc_shape *shape, const message *m, lo_message into);

void osc_add_field(lo_message into, const field *added);

// The nearest number that fits.
int32_t osc_integer(double number);
