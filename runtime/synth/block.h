// What all signal processing here shares: stereo frames, blocks of them, waves and noise.
#pragma once

#include <math.h>
#include <stdint.h>

// Left and right in one register, so that two channels cost what one would.
typedef double stereo __attribute__((vector_size(16)));

// Sound is made this many frames at a time, and settings change between blocks: 1.3 ms at 48 kHz.
enum { BLOCK = 64 };

#define TAU (2 * M_PI)
#define MIDDLE_C 261.6255653005986
#define INAUDIBLE 1e-5 // -100 dB

static inline stereo both(double x) { return (stereo){x, x}; }
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

// NaN gives `least`.
static inline double clamp(double x, double least, double most) {
  return lesser(greater(x, least), most);
}

static inline double semitones(double count) { return exp2(count / 12); }

// Rises from 0 to 1 as x does, with no corner at either end.
static inline double half_cosine(double x) {
  return x >= 1 ? 1 : x <= 0 ? 0 : 0.5 - 0.5 * cos(M_PI * x);
}

// Feedback must not decay into denormal numbers, which are many times slower.
static inline double settled(double x) { return fabs(x) < 1e-20 ? 0 : x; }
static inline stereo settled_pair(stereo x) { return (stereo){settled(x[0]), settled(x[1])}; }

static inline double block_peak(const stereo *frames) {
  double left = 0, right = 0;
  for (int i = 0; i < BLOCK; i++) {
    left = greater(left, fabs(frames[i][0]));
    right = greater(right, fabs(frames[i][1]));
  }
  return greater(left, right);
}

// Multiplies by a gain that moves in a straight line.
static inline void apply_ramp(stereo *frames, int count, double from, double to) {
  stereo gain = both(from), step = both((to - from) / count);
  for (int i = 0; i < count; i++, gain += step)
    frames[i] *= gain;
}

// Takes away what is too low to hear. `*offset` starts as 0.
static inline double without_offset(double x, double *offset, double rate) {
  *offset = settled(*offset + (x - *offset) * TAU * 12 / rate);
  return x - *offset;
}

// Fills `wave` with a cosine that goes on from `*phase`, in turns.
static inline void oscillate(double *phase, double step, double *wave, int count) {
  double now = cos(TAU * *phase), before = cos(TAU * (*phase - step)), twice = 2 * cos(TAU * step);
  for (int i = 0; i < count; i++) {
    wave[i] = now;
    now = twice * now - before;
    before = wave[i];
  }
  *phase = fmod(*phase + step * count, 1);
}

// Evenly spread over -1..1.
static inline double white_noise(uint64_t *seed) {
  *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (int32_t)(*seed >> 32) * 0x1p-31;
}
