// Words that hold several controls, with colons between them: "bd:3" is a sound and its number.
#pragma once

#include "runtime/pattern/pattern.h"

typedef struct {
  symbol key;
  value_kind kind; // KIND_TEXT, KIND_DOUBLE or KIND_INT
} field;

// One piece of such a word as a value; false if it is not of that kind.
bool field_read(value_kind kind, const char *bytes, size_t length, value *out);

// Each of the words as the controls that it has readable pieces for.
const pattern *pattern_fields(field first, field second, const pattern *words);

// `s`.
const pattern *pattern_sound(const pattern *words);
