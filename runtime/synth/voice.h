// One sounding note: a source, its effects, and the gain and fades on the way to its orbit.
#pragma once

#include "runtime/synth/effects.h"
#include "runtime/synth/sampler.h"
#include "runtime/synth/sounds.h"

// Times are in frames from the note's start.
typedef struct {
  parameters parameters;
  claim sound; // with no recording, `player` is the source
  double rate, level;
  int64_t age; // negative until it starts, part of the way into a block
  int64_t length, end;
  double fade_in, fade_out;
  int64_t stop, stop_fade; // when it was cut short, or INT64_MAX; and how long that takes
  bool is_tuned;
  effects effects;
  union {
    sampler sampler;
    player player;
  };
  effects_memory memory;
} voice;

// The note starts `wait` frames into the next block. False if it is too short to hear;
// otherwise the voice has taken over the claim.
bool voice_start(voice *v, const claim *sound, const parameters *k, double rate, int wait,
                 uint64_t seed);

// Fades it out, from `wait` frames into the next block.
void voice_stop(voice *v, int wait, double seconds);

static inline bool voice_is_stopping(const voice *v) { return v->stop != INT64_MAX; }

// Adds the next block to `mix`. False once the note is over.
bool voice_run(voice *v, const double buses[BUS_COUNT], stereo mix[BLOCK]);
