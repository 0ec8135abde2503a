// Envelopes as functions of time, and mixing. An envelope's times may be in any unit.
#pragma once

#include "runtime/dsp/unit.h"

// From 0 to 1 as x does. A negative `curve` moves fast at first, a positive one slowly, and 0 gives
// a straight line.
static inline double curved(double x, double curve) {
  return fabs(curve) < 0.001 ? x : expm1f((float)(curve * x)) / expm1f((float)curve);
}

// The share of `length` that has passed, up to 1.
static inline double share_of(double time, double length) {
  return time >= length ? 1 : time / length;
}

// From a to b, in a straight line or by a constant ratio, and then staying at b.
static inline double linear_move(double time, double a, double b, double length) {
  return a + (b - a) * share_of(time, length);
}

static inline double geometric_move(double time, double a, double b, double length) {
  return a * pow(b / a, share_of(time, length));
}

// Through `count` segments: levels has one more item than lengths.
static inline double segments(double time, int count, const double *levels, const double *lengths,
                              double curve) {
  for (int i = 0; i < count; time -= lengths[i++])
    if (time < lengths[i])
      return levels[i] == levels[i + 1]
                 ? levels[i]
                 : levels[i] + (levels[i + 1] - levels[i]) * curved(time / lengths[i], curve);
  return levels[count];
}

static inline double trapezoid(double time, double attack, double hold, double release,
                               double curve) {
  return segments(time, 3, (double[]){0, 1, 1, 0}, (double[]){attack, hold, release}, curve);
}

static inline double percussive(double time, double attack, double release, double curve) {
  return trapezoid(time, attack, 0, release, curve);
}

// A value that is computed once for each block, as a ramp from the last one. So it is a block late.
static inline block smoothed(units *u, double level) {
  double *last = UNIT_STATE(u, double), from = u->age == 0 ? level : *last;
  *last = level;
  return ramp(from, level);
}

// A move between two levels that is computed for every frame.
static inline block linear_block(const units *u, double a, double b, double seconds) {
  block share = clipped(scaled(ramp(time_now(u), time_next(u)), 1 / greater(seconds, 1e-9)), 0, 1);
  return block_of(a) + scaled(share, b - a);
}

static inline block geometric_block(const units *u, double a, double b, double seconds) {
  if (time_now(u) >= seconds)
    return block_of(b);
  float ratio = (float)pow(b / a, lesser(1 / (seconds * u->rate), 1)), square = ratio * ratio;
  quad levels =
      (float)geometric_move(time_now(u), a, b, seconds) * (quad){1, ratio, square, square * ratio};
  block move;
  FOR_EACH_QUAD(q, move) {
    *q = levels;
    levels *= square * square;
  }
  return time_next(u) > seconds ? clipped(move, (float)lesser(a, b), (float)greater(a, b)) : move;
}

// A short attack is computed for every frame, and the rest as a ramp for each block.
static inline block percussive_block(const units *u, double attack, double release, double curve) {
  block x = ramp(percussive(time_now(u), attack, release, curve),
                 percussive(time_next(u), attack, release, curve));
  for (int i = 0; time_now(u) < lesser(attack, 0.01) && i < BLOCK; i++)
    floats_of(&x)[i] = (float)percussive((double)(u->age + i) / u->rate, attack, release, curve);
  return x;
}

// A fade at equal power between neighbours in a list. Past the end, both are the last item.
typedef struct {
  int even, odd;
  double even_gain, odd_gain;
} crossfade;

static inline crossfade crossfade_at(double position, int count) {
  position = clamp(position, 0, 1e6);
  double even = 2 * round(position / 2), angle = M_PI_2 * fabs(position - even);
  return (crossfade){(int)lesser(even, count - 1),
                     (int)lesser(2 * floor(position / 2) + 1, count - 1), cos(angle), sin(angle)};
}

static inline block pick(double position, int count, const block *items) {
  crossfade fade = crossfade_at(position, count);
  return scaled(items[fade.even], fade.even_gain) + scaled(items[fade.odd], fade.odd_gain);
}
