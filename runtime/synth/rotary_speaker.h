// An orbit's rotating speaker, of tidalc's own design.
#pragma once

#include "runtime/synth/block.h"

enum { ROTOR_FRAMES = 2048 }; // the time that sound takes to cross the largest, at 192 kHz

typedef struct {
  double amount, hertz, metres;
} rotor_settings;

// Starts as {0}.
typedef struct {
  double horn, drum; // how far round they are, in turns
  stereo low;
  unsigned next;
  float highs[ROTOR_FRAMES][2];
} rotor;

// Forgets the sound that it holds.
void rotor_clear(rotor *r);

// Passes a block through it, while moving from one setting to another.
void rotor_run(rotor *r, rotor_settings from, rotor_settings to, double rate, stereo frames[BLOCK]);
