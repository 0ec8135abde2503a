// Things that ring when struck or plucked, as a sum of dying sine waves.
#pragma once

#include "runtime/synth/kit/stereo.h"

enum { MAX_MODES = 32 };

// Starts with a count of 0. Each mode is a pair of waves, which share a register.
typedef struct {
  int count;
  struct mode {
    stereo now, before, turn, loss;
  } each[MAX_MODES];
} modes;

// `decay` is the time in which a wave falls to 1/e, and `phase` is in turns.
void modes_add(modes *m, stereo hertz, stereo level, stereo decay, stereo phase, double rate);

// Adds the sum of the waves to both channels.
void modes_run(modes *m, stereo *frames, int count);

// A string or a bar.
typedef struct {
  const double *ratios; // of the partials to the pitch, ending with 0; NULL for a string's
  double stiffness;     // how far a string's partials stretch
  double place;         // along the string, where it is struck; 0.5 gives odd partials only
  double slope;         // partial k has a level of 1/k^slope
  double brightness;    // the partial above which they fall faster
  double decay;         // of the lowest partial at middle C, in seconds
  double damping;       // how much faster each higher partial dies
  double aftersound;    // the share of the level in a second set, which lasts three times as long
  double cents;         // by which that set is out of tune
} timbre;

// Sets the modes ringing at a root mean square of 1, but leaves out those above `ceiling` hertz.
void modes_strike(modes *m, const timbre *t, double pitch, double ceiling, double rate);
