// Playing a recording: its region, speed, direction and length.
#pragma once

#include "runtime/synth/block.h"
#include "runtime/synth/parameters.h"
#include "runtime/synth/sample.h"

// In frames of the recording; `position` stays from `low` up to `high`.
typedef struct {
  const sample *recording;
  double position, step, acceleration, low, high;
} sampler;

// `speed`, in the light of `unit`.
double sampler_speed(const sample *recording, const parameters *k);

// Returns the note's length in seconds; if that is 0, there is nothing to run.
double sampler_start(sampler *s, const sample *recording, const parameters *k, double rate);

void sampler_run(sampler *s, stereo *frames, int count);
