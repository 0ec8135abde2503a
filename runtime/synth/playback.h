// Feeding a sound card from the engine. The card counts frames by a clock of its own, so this keeps
// track of when each frame will be heard, and the music stays on the timeline however that drifts.
#pragma once

#include "runtime/synth/engine.h"

// Set the first three, and the rest to 0.
typedef struct {
  engine *engine;
  double rate;
  double notice; // the least time by which messages come ahead

  int64_t frames;  // given to the card
  double origin;   // when the first was heard, by the present reckoning
  double slew;     // added to `origin` for each frame
  double lateness; // added to every note, if the card needs more notice than there is
  int64_t window_start;
  double window_error; // the least by which the card has seemed behind, since then
  stereo block[BLOCK];
} playback;

// Fills a buffer of left and right floats, which the card asks for at `now` and expects to start
// playing `latency` seconds later. Safe for the audio thread, as engine_run is.
void playback_fill(playback *p, double now, double latency, float *buffer, size_t count);
