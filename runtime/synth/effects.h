// What a voice passes through between its source and its gain: pan, filters, distortions, envelope
// and modulation. Each stage runs only if the event gives its control.
#pragma once

#include "runtime/synth/extras.h"

enum {
  FORMANTS = 5,
  PHASER_FRAMES = 2048, // 10 ms at 192 kHz
  SQUIZ_FRAMES = 2048,  // a period of the lowest audible pitch
};

typedef struct {
  int recording, written, length; // which stretch fills, how far, and the other's length
  double last;
} squiz_state;

// Starts as {0}, but for `extras`.
typedef struct {
  stereo pan;
  biquad formants[FORMANTS], high, band, low, dj_low, dj_high;
  bool has_vowel, has_extras;
  double unvoiced; // the share of the input that passes the vowel
  stereo held;
  double until_hold, tremolo_phase, phaser_phase;
  squiz_state squiz[2];
  extras extras;
} effects;

// Never read before it is written, so it needs no clearing between notes.
typedef struct {
  float phaser[PHASER_FRAMES][2];
  float stretches[2][2][SQUIZ_FRAMES];
} effects_memory;

// Call before running, and whenever the knobs have moved.
void effects_tune(effects *e, const parameters *k, double rate);

// `age` counts the voice's frames before these.
void effects_run(effects *e, effects_memory *memory, const parameters *k, double rate, int64_t age,
                 stereo *frames, int count);

// Seconds after which the envelope lets nothing more through; infinite if it never closes.
double effects_length(const parameters *k);
