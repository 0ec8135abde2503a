// One sounding note: a source, its effects, and the gain and fades on the way to its orbit.
//
// A voice is made, with all its memory, by the thread that sends messages. The audio thread then
// starts and runs it, and gives it back to be freed.
#pragma once

#include "runtime/synth/effects/effects.h"
#include "runtime/synth/sampler.h"
#include "runtime/synth/sounds.h"

enum { SLOT_NAME_SIZE = 32 };

// What all voices of an engine share.
typedef struct {
  double rate;
  int speakers; // 2 for stereo; more stand in a ring
  const spectral_plan *plan;
} voice_settings;

// Times are in frames from the note's start.
typedef struct voice {
  struct voice *next; // in the engine's list of finished voices
  const voice_settings *settings;
  parameters parameters;
  sound_reference sound; // with no recording, `note` is the source
  char slot[SLOT_NAME_SIZE];
  size_t orbit;
  size_t bytes, work; // its memory, and a rough measure of its cost

  sampler sampler;
  note note;
  effects_kind effects_kind;
  effect_settings effect_settings;
  units effects[2];

  int source_channels, channels; // before the effects, and through them
  float gains_before[2];         // the effects, for each channel
  float gains[2];                // after them, for each of two speakers
  int speakers[2];
  bool has_gains;

  int64_t age; // at the start of the engine's next block, so negative at first
  int wait;    // frames by which the voice's own blocks lag the engine's
  int64_t length, end;
  double fade_in, fade_out;
  int64_t stop, stop_fade; // when it was cut short, or INT64_MAX; and how long that takes
  bool is_stopping;        // it has been told to stop, and ends soon
  block latest[2][2];      // for each channel, its last two blocks
} voice;

// `played` is the instrument of the sound's name, or NULL. Gives NULL if there is no memory.
voice *voice_new(const voice_settings *settings, const message *m, const instrument *played,
                 uint64_t seed);
void voice_free(voice *v);

// The note starts `wait` frames into the next block. Its sound must be ready. False if it is too
// short to hear.
bool voice_start(voice *v, int wait);

// Fades it out, from `wait` frames into the next block.
void voice_stop(voice *v, int wait, double seconds);

// Adds the next block to `mix`, which has one for each speaker. False once the note is over.
bool voice_run(voice *v, const double buses[BUS_COUNT], block *mix);
