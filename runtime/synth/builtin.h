// Finding a built-in sound by its name, or by the name of a Dirt-Samples folder that it stands for.
#pragma once

#include "runtime/base/nearest.h"
#include "runtime/synth/instruments/instrument.h"
#include "runtime/synth/kit/kit.h"

// One of the two, or neither for an unknown name.
typedef struct {
  const kit_sound *kit;
  const instrument *instrument;
} builtin;

extern const instrument *const instrument_families[]; // ends with NULL

builtin builtin_find(const char *name);

// Visits every name, the other names of a sound included.
typedef void builtin_visitor(void *data, const char *name);
void builtin_visit(builtin_visitor *visit, void *data);

void builtin_offer_names(nearest *search);
