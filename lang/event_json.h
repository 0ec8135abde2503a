// Events as JSON.
#pragma once

#include "lang/types/type.h"
#include "runtime/pattern/pattern.h"
#include "runtime/value/buffer.h"

// Both run under a guard, since a value may still have parts to work out. `slot` and `of`, the
// value's type, may be NULL.
void json_add_event(buffer *out, const char *slot, const event *e, const type *of);
void json_add_value(buffer *out, value item, const type *of);
