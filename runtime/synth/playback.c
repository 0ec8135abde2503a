// Following a sound card's clock.
//
// A call may come late but never early, so the earliest in each window of time tells the truth.
// A small error is made up gradually, which keeps notes evenly spaced; after a drop-out it jumps.
#include "runtime/synth/playback.h"

#define WINDOW 0.25 // seconds
#define JUMP 0.02
#define CORRECTION 0.3 // of the error, in each window
#define MARGIN 0.008   // for the scheduler to be late by

static void follow_card(playback *p, double heard) {
  double error = heard - (p->origin + (double)p->frames / p->rate);
  double window = (double)(p->frames - p->window_start);
  bool is_over = window >= WINDOW * p->rate;
  p->window_error = lesser(p->window_error, error);
  if (p->frames == 0 || error < -JUMP || (is_over && p->window_error > JUMP)) {
    p->origin += p->frames == 0 ? error : p->window_error;
    p->slew = 0;
  } else if (is_over) {
    p->slew = CORRECTION * p->window_error / window;
  } else {
    return;
  }
  p->window_start = p->frames;
  p->window_error = INFINITY;
}

void playback_fill(playback *p, double now, double latency, float *buffer, size_t count) {
  follow_card(p, now + latency);
  double needed = latency + (double)(count + BLOCK + ENGINE_LAG) / p->rate + MARGIN;
  // In whole steps, so that a wavering estimate does not keep moving the music.
  if (needed - p->notice > p->lateness)
    p->lateness = MARGIN * ceil((needed - p->notice) / MARGIN);
  for (size_t i = 0; i < count; i++, p->frames++) {
    int place = (int)(p->frames % BLOCK);
    if (place == 0) {
      p->origin += p->slew * BLOCK;
      engine_run(p->engine, p->origin + (double)(p->frames + ENGINE_LAG) / p->rate - p->lateness,
                 p->block);
    }
    buffer[2 * i] = (float)p->block[place][0];
    buffer[2 * i + 1] = (float)p->block[place][1];
  }
}
