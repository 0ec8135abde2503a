// The shapes of OSC messages: which of an event's fields go where.
#pragma once

#include <lo/lo.h>

#include "runtime/slots/output.h"

typedef enum { SHAPE_NAMED, SHAPE_LIST, SHAPE_HIGHLIGHT } osc_shape_kind;

typedef struct {
  field fallback; // its key is the argument's
  bool is_required;
} osc_argument;

typedef struct {
  osc_shape_kind kind;
  const char *path; // which may hold {key} and {key=text}
  const osc_argument *arguments;
  size_t count;
} osc_shape;

// `/dirt/play`, with named arguments among which must be `s`.
const osc_shape *osc_superdirt_shape(void);
bool osc_shape_is_superdirt(const osc_shape *shape);

enum { OSC_MAX_PATH_LENGTH = 1024 };

// These give false if the event lacks something that the shape needs.
bool osc_shape_path(const osc_shape *shape, const message *m, char path[OSC_MAX_PATH_LENGTH]);
bool osc_shape_arguments(const osc_shape *shape, const message *m, lo_message into);

void osc_add_field(lo_message into, const field *added);

// The nearest number that fits.
int32_t osc_integer(double number);
