// Following a sound card's clock.
//
// A call may come late but never early, so the earliest in each window of time is the most
// accurate. A small error is corrected gradually, which keeps notes evenly spaced; after a drop-out
// it jumps.
//
// A stream's first calls only fill its buffer, and say little about when a sound server will begin
// to play it. So the first two windows are short, and any error that they show is corrected by a
// jump.
#include "runtime/synth/playback.h"

static const double window_seconds = 0.25, first_window_seconds = 0.1;
enum { FIRST_WINDOWS = 2 };
static const double min_jump = 0.02;  // seconds
static const double correction = 0.3; // of the error, in each window

// The lookahead is the largest that was needed in the last one or two periods of this length.
static const double lookahead_period = 5;

static void follow_card(playback *p, double heard) {
  double error = heard - (p->origin + (double)p->frames / p->rate);
  double window = (double)(p->frames - p->window_start);
  if (p->frames == 0)
    p->windows = 0;
  bool is_starting = !playback_is_settled(p);
  bool is_over = window >= (is_starting ? first_window_seconds : window_seconds) * p->rate;
  p->window_error = lesser(p->window_error, error);
  if (p->frames == 0 || error < -min_jump ||
      (is_over && (is_starting || p->window_error > min_jump))) {
    p->origin += p->frames == 0 ? error : p->window_error;
    p->slew = 0;
  } else if (is_over) {
    p->slew = correction * p->window_error / window;
  } else {
    return;
  }
  // A device with no clock takes frames so fast that every call is a jump, and no window ends.
  p->windows += is_starting && (is_over || (double)p->frames > p->rate);
  p->window_start = p->frames;
  p->window_error = INFINITY;
}

// `end` is when the last frame of this call will be heard.
static void note_lookahead(playback *p, double now, double end) {
  if (now >= p->period_end) {
    p->needed[1] = p->needed[0];
    p->needed[0] = 0;
    p->period_end = now + lookahead_period;
  }
  p->needed[0] = greater(p->needed[0], end - now + (BLOCK + engine_lag(p->rate)) / p->rate);
  p->lookahead = greater(p->needed[0], p->needed[1]);
}

bool playback_is_settled(const playback *p) { return p->windows >= FIRST_WINDOWS; }

double playback_fill(playback *p, double now, double latency, float *buffer, size_t count) {
  follow_card(p, now + latency);
  double start = p->origin + (double)p->frames / p->rate;
  note_lookahead(p, now, start + (double)count / p->rate);
  for (size_t i = 0; i < count; i++, p->frames++) {
    int frame = (int)(p->frames % BLOCK);
    if (frame == 0) {
      p->origin += p->slew * BLOCK;
      p->blocks =
          engine_run(p->engine, p->origin + (double)(p->frames + engine_lag(p->rate)) / p->rate);
    }
    for (int output = 0; output < p->outputs; output++)
      *buffer++ = ((const float *)&p->blocks[output])[frame];
  }
  return start;
}
