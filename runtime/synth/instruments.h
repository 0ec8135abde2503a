// The synthesisers: sounds that are made as they play, at any pitch and for any length.
#pragma once

#include "runtime/synth/biquad.h"
#include "runtime/synth/modes.h"
#include "runtime/synth/parameters.h"
#include "runtime/synth/wavetables.h"

typedef struct instrument instrument;

enum { OSCILLATORS = 10 };

// One note on an instrument.
typedef struct {
  const instrument *instrument;
  const wavetables *tables;
  double rate, seconds, time;
  double step;     // the pitch now, in turns a frame
  double loudness; // of the envelope, now
  uint64_t seed;
  uint32_t phases[OSCILLATORS], steps[OSCILLATORS];
  double noise[3];
  biquad filter;
  modes modes;
} player;

struct instrument {
  const char *name;
  void (*run)(player *p, const parameters *k, stereo *frames, int count); // adds to silent frames
  double level;
  double usual_note; // with neither `n` nor `note`
  double fall;       // the part of its level that a note loses over its length
  waveform shape;
  const timbre *timbre;
};

extern const instrument instruments[]; // ends with {0}

// Returns the note's length in seconds.
double player_start(player *p, const instrument *which, const wavetables *tables,
                    const parameters *k, double rate, uint64_t seed);

// In hertz, at this point of the note.
double player_pitch(const player *p, const parameters *k);

void player_run(player *p, const parameters *k, stereo *frames, int count);
