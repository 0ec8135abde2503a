// The sound engine: messages go in on one thread, and frames come out on another, or on the same.
// It does no input or output of its own, so playing, rendering and the web page share it.
#pragma once

#include "runtime/dsp/block.h"
#include "runtime/slots/output.h"
#include "runtime/synth/sample_source.h"

typedef struct engine engine;

enum {
  MAX_VOICES = 256, // past it, the oldest voice of the slot that has most fades out
  MAX_SPEAKERS = 64,
};

typedef struct {
  double rate;
  int speakers; // of an orbit: 2 for stereo, or more in a ring
  // With more outputs than speakers, each orbit has its own group of outputs. If there are too few
  // groups, the orbits start again at the first.
  int outputs;
  sample_source *samples; // which must outlast the engine
  bool loads_in_background;
} engine_settings;

#define NOTES_LEFT_OUT_MESSAGE "the sound engine cannot keep up, and is leaving notes out"

// NULL if there is no memory.
engine *engine_new(const engine_settings *settings);
void engine_free(engine *e);

// Frames by which the limiters delay the sound. It is a multiple of BLOCK.
int engine_lag(double rate);

// ---- For the sending thread. None of these waits. ----

// Whether there is room for another message. If not, it or a later note is dropped, with a warning.
bool engine_has_room(engine *e);

// A note whose time is not finite is not played, but its sound is loaded.
void engine_send(engine *e, const message *m);

// Fades out all that sounds at `time`, and drops all that has been sent for later.
void engine_panic(engine *e, double time);

// Frees the voices that have ended, and logs what the audio thread had to report. engine_send does
// this too.
void engine_tidy(engine *e);

// Whether everything sent has been played, and has died away.
bool engine_is_idle(const engine *e);

// ---- For the audio thread: it allocates nothing, takes no lock and makes no system call. ----

// Plays the block that starts at `time`. It gives one block for each output, from engine_lag frames
// before that.
const block *engine_run(engine *e, double time);

// Tells the engine that making `sound_seconds` of sound took `work_seconds`. When it is close to
// falling behind, it ends voices of the slot that costs most. A render never calls this.
void engine_note_load(engine *e, double work_seconds, double sound_seconds);
