// The effects of a voice, between its pan and its gain. They treat each channel alone, and form a
// graph of unit generators. An effect runs only if the event gives its control.
#pragma once

#include "runtime/synth/effects/spectral.h"

typedef struct {
  const parameters *parameters;
  const spectral_plan *plan;
  double length; // of the voice, in seconds, without its fades
  double pitch;  // its frequency
} effect_settings;

block effects_run(units *u, const effect_settings *settings, block x);

typedef enum {
  EFFECTS_NONE,
  EFFECTS_LINEAR,    // a gain before them does the same as a gain after them
  EFFECTS_NONLINEAR, // but equal channels stay equal
  EFFECTS_RANDOM,    // each channel makes its own random choices
} effects_kind;

effects_kind effects_kind_of(const parameters *k);

// Seconds after which the envelope lets nothing more through; infinite if it never closes.
double effects_length(const parameters *k);
