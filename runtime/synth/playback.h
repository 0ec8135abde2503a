// Feeding a sound card from the engine. The card counts frames by a clock of its own, so this keeps
// track of when each frame will be heard, and the music stays on the timeline however that drifts.
#pragma once

#include "runtime/synth/engine.h"

// Set the first three, and the rest to 0.
typedef struct {
  engine *engine;
  double rate;
  int outputs;

  // Seconds by which a message must be sent before its time, by the latest estimate. Any thread may
  // read it.
  _Atomic double lookahead;

  int64_t frames;      // given to the card
  double origin;       // when the first was heard, by the present estimate
  double slew;         // added to `origin` for each frame
  _Atomic int windows; // that have ended
  int64_t window_start;
  double window_error; // the least by which the card has seemed behind, since then
  double needed[2];    // the largest lookahead in this period of measuring, and in the last
  double period_end;
  const block *blocks;
} playback;

// False for about the first 0.2 s, in which notes would not be evenly spaced. Any thread may ask.
bool playback_is_settled(const playback *p);

// Fills a buffer of interleaved floats, which the card asks for at `now` and expects to start
// playing `latency` seconds later. Gives the time at which its first frame is due. Safe for the
// audio thread, as engine_run is.
double playback_fill(playback *p, double now, double latency, float *buffer, size_t count);
