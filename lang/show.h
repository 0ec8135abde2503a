// Values as text, as Haskell's `show` gives them.
#pragma once

#include "lang/types/type.h"
#include "runtime/value/buffer.h"

// The type may be NULL, or hold variables; it serves to tell "" from [], and a Value from a number.
// `precedence` is that of the surrounding operator: 0 at the top, 11 for a constructor's argument.
void show_value(buffer *out, value item, const type *of, int precedence);

// The type of one field of a value of the type `of`; NULL if that is not known.
const type *show_field_type(const type *of, const constructor *which, int index);

// ---- show_number.c ----

// Any number, forced.
void show_number(buffer *out, value number, int precedence);

// A time as Tidal prints it: 2, 1⅓, ²₇ or 3/10; and a span of time: 0>½.
void show_fraction(buffer *out, rational shown);
void show_arc(buffer *out, rational begin, rational end);

// ---- show_pattern.c ----

// A pattern's first cycle, and one Event, as Tidal prints them.
void show_pattern(buffer *out, const struct pattern *shown, const type *element);
void show_event(buffer *out, value shown, const type *element);
