// Playing a recording: its region, speed, direction and length.
#pragma once

#include "runtime/dsp/block.h"
#include "runtime/synth/parameters.h"
#include "runtime/synth/sample.h"

// In frames of the recording; `position` stays from `low` up to `high`.
typedef struct {
  const sample *recording;
  double position, step, low, high;
  double acceleration;    // added to `step` before each block, as in SuperDirt
  double stretch, window; // for `timescale`; a stretch of 0 is none
} sampler;

// `speed`, with `unit` taken into account.
double sampler_speed(const sample *recording, const parameters *k);

// Returns the note's length in seconds; if that is 0, there is nothing to run.
double sampler_start(sampler *s, const sample *recording, const parameters *k, double rate);

// Fills one block for each channel of the recording.
void sampler_run(sampler *s, block *channels);

// The factor by which `note`, `octave` and `freq` change the speed.
double sampler_transposition(const parameters *k);
