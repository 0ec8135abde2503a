// The effects that SuperDirt takes from plug-ins: frequency shift, ring modulation, octaves and
// distortions. Only the controls' names and purposes are SuperDirt's; the designs are tidalc's.
#pragma once

#include "runtime/synth/biquad.h"
#include "runtime/synth/parameters.h"

enum { SHIFTER_STAGES = 4 };

// Counts a channel's waves, from one upward zero crossing to the next.
typedef struct {
  double last;
  unsigned count;
} wave_counter;

// Starts with only `pitch` set.
typedef struct {
  double pitch; // of the note, in hertz
  wave_counter lossy[2], divided[2];
  stereo turned[2][SHIFTER_STAGES + 1]
               [2]; // two chains' last two frames, before and after each stage
  biquad krush, fundamental;
  double triode_offset[2], octave_offset[2];
  double shift_phase, ring_phase;
} extras;

// Whether the event asks for any of them.
bool extras_wanted(const parameters *k);

// Call before running, and whenever the knobs have moved.
void extras_tune(extras *e, const parameters *k, double rate);

// `age` counts the voice's frames before these.
void extras_run(extras *e, const parameters *k, double rate, int64_t age, stereo *frames,
                int count);
