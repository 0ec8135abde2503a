// Two-pole filters for making the drums.
#pragma once

#include "runtime/synth/kit/stereo.h"

typedef enum { BIQUAD_LOW_PASS, BIQUAD_HIGH_PASS } biquad_kind;

// Starts as {0}. It remembers inputs and outputs (direct form I), so it may be retuned as it runs.
typedef struct {
  double forward[3], back[2];
  stereo in[2], out[2];
} biquad;

// `frequency` is held within 20 Hz and half the rate; `width`, up to 1.5, is 1/Q.
void biquad_tune(biquad *f, biquad_kind kind, double frequency, double width, double rate);

void biquad_run(biquad *f, stereo *frames, int count);
