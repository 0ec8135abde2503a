// Blocks of sound, and arithmetic on them.
//
// A block is a compiler vector, so `+`, `-`, `*` and `/` work on blocks, and on a block and a
// float. The compiler turns them into the widest instructions that every processor of the target
// has.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// Sound is made this many frames at a time, and settings change between blocks: 1.3 ms at 48 kHz.
enum { BLOCK = 64, QUADS = BLOCK / 4 };

typedef float block __attribute__((vector_size(BLOCK * sizeof(float)), aligned(16)));

// Four frames, for the operations that C does not have on large vectors.
typedef float quad __attribute__((vector_size(16)));
typedef int32_t int_quad __attribute__((vector_size(16)));
typedef uint32_t phase_quad __attribute__((vector_size(16))); // 2^32 is one turn

#define ALWAYS_INLINE inline __attribute__((always_inline))

#define TAU (2 * M_PI)
#define MIDDLE_C 261.6255653005986
#define INAUDIBLE 1e-5 // -100 dB

// ---- Numbers ----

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
static inline double flush_tiny(double x) { return fabs(x) < 1e-20 ? 0 : x; }

// Evenly spread over -1..1.
static inline double white_noise(uint64_t *seed) {
  *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (int32_t)(*seed >> 32) * 0x1p-31;
}

// Evenly spread over 0..1.
static inline double random_share(uint64_t *seed) { return (1 + white_noise(seed)) / 2; }

// A phase wraps around as its integer does.
static inline uint32_t phase_of(double turns) {
  return (uint32_t)(int64_t)(clamp(turns, -1e9, 1e9) * 0x1p32 + 0.5);
}

// ---- Quads ----

static inline quad quad_of(float x) { return (quad){x, x, x, x}; }

static inline quad quad_load(const float *from) {
  quad four;
  memcpy(&four, from, sizeof four);
  return four;
}

// `mask` is the result of a comparison.
static inline quad quad_choose(int_quad mask, quad yes, quad no) {
  return (quad)((mask & (int_quad)yes) | (~mask & (int_quad)no));
}

static inline quad quad_abs(quad x) { return (quad)((int_quad)x & INT32_MAX); }

// NaN gives `least`.
static inline quad quad_clamp(quad x, float least, float most) {
  x = quad_choose(x > least, x, quad_of(least));
  return quad_choose(x < most, x, quad_of(most));
}

static inline quad quad_flush_tiny(quad x) { return (quad)((quad_abs(x) > 1e-15F) & (int_quad)x); }

// To the nearest whole number, for sizes up to 2^22.
static inline quad quad_round(quad x) { return (x + 0x1.8p23F) - 0x1.8p23F; }

static inline phase_quad quad_phase(quad turns) {
  quad bounded = quad_clamp(turns, -1e6F, 1e6F), part = bounded - quad_round(bounded);
  return (phase_quad) __builtin_convertvector(part * 0x1p31F, int_quad) << 1;
}

// Picks four of the eight numbers in two quads.
#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (int_quad){__VA_ARGS__})
#endif

static inline void quad_transpose(quad rows[4]) {
  quad low_ab = SHUFFLE(rows[0], rows[1], 0, 4, 1, 5),
       high_ab = SHUFFLE(rows[0], rows[1], 2, 6, 3, 7);
  quad low_cd = SHUFFLE(rows[2], rows[3], 0, 4, 1, 5),
       high_cd = SHUFFLE(rows[2], rows[3], 2, 6, 3, 7);
  rows[0] = SHUFFLE(low_ab, low_cd, 0, 1, 4, 5);
  rows[1] = SHUFFLE(low_ab, low_cd, 2, 3, 6, 7);
  rows[2] = SHUFFLE(high_ab, high_cd, 0, 1, 4, 5);
  rows[3] = SHUFFLE(high_ab, high_cd, 2, 3, 6, 7);
}

// The sine of a phase: folded into the first and last quarter turn, and then a Taylor polynomial.
static inline quad quad_sine(phase_quad phase) {
  phase_quad folds = (phase_quad)((int_quad)(phase ^ phase << 1) >> 31);
  int_quad folded = (int_quad)((phase ^ folds) - folds + (folds << 31));
  quad x = __builtin_convertvector(folded, quad) * (float)(TAU * 0x1p-32), s = x * x;
  quad sum = s * (-1 / 39916800.0F) + 1 / 362880.0F;
  return x + x * s * (((sum * s - 1 / 5040.0F) * s + 1 / 120.0F) * s - 1 / 6.0F);
}

// The curve through four frames in a row, at a point `t` of the way from the second to the third.
static inline quad quad_cubic(const quad y[4], quad t) {
  quad c1 = 0.5F * (y[2] - y[0]), c3 = 0.5F * (y[3] - y[0]) + 1.5F * (y[1] - y[2]);
  quad c2 = y[0] - y[1] + c1 - c3;
  return ((c3 * t + c2) * t + c1) * t + y[1];
}

// ---- Blocks ----

static inline quad *quads_of(block *x) { return (quad *)x; }
static inline float *floats_of(block *x) { return (float *)x; }

// Runs a statement for each quad of a block, which is called `q` in it.
// NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that is declared
#define FOR_EACH_QUAD(q, x)                                                                        \
  _Pragma("GCC unroll 16") for (quad *q = quads_of(&(x)); (q) != quads_of(&(x)) + QUADS; (q)++)
// NOLINTEND(bugprone-macro-parentheses)

// Silent blocks, to be released with free; or NULL.
static ALWAYS_INLINE block *blocks_new(size_t count) {
  block *made = aligned_alloc(sizeof(quad), count * sizeof(block));
  return made ? memset(made, 0, count * sizeof(block)) : NULL;
}

// In an expression, use these for a number that is not a constant: GCC would copy it frame by
// frame.
static ALWAYS_INLINE block block_of(double level) {
  block x;
  FOR_EACH_QUAD(q, x) { *q = quad_of((float)level); }
  return x;
}

static ALWAYS_INLINE block scaled(block x, double gain) {
  FOR_EACH_QUAD(q, x) { *q *= (float)gain; }
  return x;
}

// A straight line that would reach `to` one frame after the block.
static ALWAYS_INLINE block ramp(double from, double to) {
  block line;
  float step = (float)(to - from) / BLOCK;
  quad frames = {0, 1, 2, 3};
  FOR_EACH_QUAD(q, line) {
    *q = (float)from + step * frames;
    frames += 4;
  }
  return line;
}

static ALWAYS_INLINE block absolute(block x) {
  FOR_EACH_QUAD(q, x) { *q = quad_abs(*q); }
  return x;
}

static ALWAYS_INLINE block clipped(block x, float least, float most) {
  FOR_EACH_QUAD(q, x) { *q = quad_clamp(*q, least, most); }
  return x;
}

// `yes` where a is greater than b, and `no` elsewhere.
static ALWAYS_INLINE block where_greater(block a, block b, block yes, block no) {
#pragma GCC unroll 16
  for (int i = 0; i < QUADS; i++)
    quads_of(&no)[i] =
        quad_choose(quads_of(&a)[i] > quads_of(&b)[i], quads_of(&yes)[i], quads_of(&no)[i]);
  return no;
}

// tanh, from its continued fraction. The error is under 0.0001.
static ALWAYS_INLINE block saturated(block x) {
  FOR_EACH_QUAD(q, x) {
    quad v = quad_clamp(*q, -4.97F, 4.97F), s = v * v;
    *q = v * (((s + 378) * s + 17325) * s + 135135) / (((28 * s + 3150) * s + 62370) * s + 135135);
  }
  return x;
}

// Unchanged up to a half, and then bending towards 1.
static ALWAYS_INLINE block soft_clipped(block x) {
  FOR_EACH_QUAD(q, x) {
    quad size = quad_abs(*q);
    *q = quad_choose(size > 0.5F, (size - 0.25F) / *q, *q);
  }
  return x;
}

// The sine of angles in turns.
static ALWAYS_INLINE block sine_of_turns(block turns) {
  FOR_EACH_QUAD(q, turns) { *q = quad_sine(quad_phase(*q)); }
  return turns;
}

static ALWAYS_INLINE block sine_of_radians(block x) { return sine_of_turns(scaled(x, 1 / TAU)); }

// NaN is ignored.
static inline float block_peak(block x) {
  quad peak = {0};
  FOR_EACH_QUAD(q, x) { peak = quad_choose(quad_abs(*q) > peak, quad_abs(*q), peak); }
  return (float)greater(greater(peak[0], peak[1]), greater(peak[2], peak[3]));
}

// The sum of the squares.
static inline float block_energy(const block *x) {
  quad sums[2] = {0};
#pragma GCC unroll 16
  for (int i = 0; i < QUADS; i++)
    sums[i % 2] += ((const quad *)x)[i] * ((const quad *)x)[i];
  quad sum = sums[0] + sums[1];
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}
