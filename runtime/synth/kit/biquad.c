// Two-pole filters for making the drums.
#include "runtime/synth/kit/biquad.h"

// At half the rate a pole would lie on the unit circle.
#define MAX_ANGLE (0.998 * M_PI)

void biquad_tune(biquad *f, biquad_kind kind, double frequency, double width, double rate) {
  double angle = lesser(TAU * greater(fabs(frequency), 20) / rate, MAX_ANGLE);
  double spread = tan(lesser(angle * width, MAX_ANGLE) / 2);
  spread = lesser(spread, sin(angle));
  double damping = (1 - spread) / (1 + spread);
  f->back[0] = (1 + damping) * cos(angle);
  f->back[1] = -damping;
  double sign = kind == BIQUAD_LOW_PASS ? 1 : -1;
  f->forward[0] = f->forward[2] = (1 + damping - sign * f->back[0]) / 4;
  f->forward[1] = 2 * sign * f->forward[0];
}

void biquad_run(biquad *f, stereo *frames, int count) {
  stereo a0 = both(f->forward[0]), a1 = both(f->forward[1]), a2 = both(f->forward[2]);
  stereo b1 = both(f->back[0]), b2 = both(f->back[1]);
  stereo x1 = f->in[0], x2 = f->in[1], y1 = f->out[0], y2 = f->out[1];
#pragma GCC unroll 2
  for (int i = 0; i < count; i++) {
    // The latest output is added last, so the processor can compute the other terms earlier.
    stereo x = frames[i], y = a0 * x + a1 * x1 + a2 * x2 + b2 * y2 + b1 * y1;
    x2 = x1, x1 = x, y2 = y1, y1 = y;
    frames[i] = y;
  }
  f->in[0] = x1, f->in[1] = x2;
  f->out[0] = flush_tiny_pair(y1), f->out[1] = flush_tiny_pair(y2);
}
