// Filters. A recursive filter cannot compute one frame before it has the last, which leaves most of
// a processor idle. So each filter here is written once, as a step for one frame, and then turned
// into matrices that take four frames at a time:
//
//   outputs   = output_of_state * state + output_of_input * inputs
//   new state = state_of_state * state + state_of_input * inputs
//
// The matrices are found by running four steps on unit vectors. The steps use trapezoidal
// integrators, which stay accurate in single precision at low frequencies and high Q.
#include "runtime/dsp/filters.h"

// At half the rate a pole would lie on the unit circle.
static const double max_angle = 0.998 * M_PI;

typedef struct {
  quad state;
  quad output_of_state[4], state_of_state[4], output_of_input[4], state_of_input[4];
  double settings[3]; // that the matrices were made for
  bool is_tuned;
} linear_system;

// One frame, for four separate signals. `k` holds the coefficients.
typedef quad step_function(const float *k, quad state[4], quad x);

static ALWAYS_INLINE void find_response(step_function *step, const float *k, bool to_state,
                                        quad outputs[4], quad state[4]) {
  static const quad identity[4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  quad s[4], y[4];
  for (int i = 0; i < 4; i++)
    s[i] = to_state ? identity[i] : (quad){0};
#pragma GCC unroll 4
  for (int i = 0; i < 4; i++)
    y[i] = step(k, s, to_state ? (quad){0} : identity[i]);
  quad_transpose(y);
  quad_transpose(s);
  memcpy(outputs, y, sizeof y);
  memcpy(state, s, sizeof s);
}

static ALWAYS_INLINE void tune(linear_system *f, step_function *step, const float *k) {
  find_response(step, k, true, f->output_of_state, f->state_of_state);
  find_response(step, k, false, f->output_of_input, f->state_of_input);
}

static inline bool needs_tuning(linear_system *f, double a, double b, double c) {
  if (f->is_tuned && f->settings[0] == a && f->settings[1] == b && f->settings[2] == c)
    return false;
  f->settings[0] = a, f->settings[1] = b, f->settings[2] = c;
  return f->is_tuned = true;
}

static ALWAYS_INLINE quad product(const quad matrix[4], quad x, int size) {
  quad sum = matrix[0] * x[0];
  if (size > 1)
    sum += matrix[1] * x[1];
  return size > 2 ? sum + (matrix[2] * x[2] + matrix[3] * x[3]) : sum;
}

// `order` is the size of the state.
static ALWAYS_INLINE block run(linear_system *f, int order, const block *x) {
  block y;
  quad state = f->state;
#pragma GCC unroll 16
  for (int i = 0; i < QUADS; i++) {
    quad in = ((const quad *)x)[i];
    quads_of(&y)[i] =
        product(f->output_of_input, in, 4) + product(f->output_of_state, state, order);
    state = product(f->state_of_input, in, 4) + product(f->state_of_state, state, order);
  }
  f->state = quad_flush_tiny(state);
  return y;
}

// ---- One pole ----

static inline quad one_pole_step(const float *k, quad s[4], quad x) {
  quad y = k[1] * x + s[0];
  s[0] = k[2] * x + k[0] * y;
  return y;
}

block one_pole(units *u, double pole, double now, double before, block x) {
  linear_system *f = UNIT_STATE(u, linear_system);
  if (needs_tuning(f, pole, now, before))
    tune(f, one_pole_step, (float[]){(float)pole, (float)now, (float)before});
  return run(f, 1, &x);
}

// ---- Two poles: a state variable filter ----

// How much of each output is taken. The band-pass has a gain of 1 at its peak.
typedef struct {
  double low, band, high;
} filter_mix;

static const filter_mix mixes[] = {[LOW_PASS] = {1, 0, 0},
                                   [HIGH_PASS] = {0, 0, 1},
                                   [BAND_PASS] = {0, 1, 0},
                                   [NOTCH] = {1, 0, 1},
                                   [ALL_PASS] = {1, -1, 1}};

static inline quad two_pole_step(const float *k, quad s[4], quad x) {
  quad high = (x - k[1] * s[0] - s[1]) * k[2];
  quad band = k[0] * high + s[0], low = k[0] * band + s[1];
  s[0] = 2 * band - s[0];
  s[1] = 2 * low - s[1];
  return k[3] * low + k[4] * band + k[5] * high;
}

// `angle` is in radians a frame, and `damping` is 1/Q of the analogue filter.
static void tune_two_poles(linear_system *f, double angle, double damping, filter_mix mix) {
  double g = tan(angle / 2);
  const float k[] = {
      (float)g,       (float)(damping + g),        (float)(1 / (1 + g * (damping + g))),
      (float)mix.low, (float)(mix.band * damping), (float)mix.high};
  tune(f, two_pole_step, k);
}

static block run_two_poles(linear_system *f, const block *x) { return run(f, 2, x); }

static double angle_of(const units *u, double hertz) {
  return clamp(TAU * fabs(hertz) / u->rate, 1e-5, max_angle);
}

block filter(units *u, filter_kind kind, double hertz, double width, block x) {
  linear_system *f = UNIT_STATE(u, linear_system);
  if (needs_tuning(f, hertz, width, 0)) {
    double angle = angle_of(u, hertz);
    double damping = 2 * tan(clamp(angle * width, 1e-9, max_angle) / 2) / sin(angle);
    // Above a quarter of the rate, SuperDirt's low-pass becomes duller again as it is turned up,
    // and is almost silent at the top. A Q of at least a half keeps it open.
    if (kind == LOW_PASS || kind == HIGH_PASS)
      damping = lesser(damping, 2);
    tune_two_poles(f, angle, damping, mixes[kind]);
  }
  return run_two_poles(f, &x);
}

static block with_damping(units *u, double hertz, double damping, filter_mix mix, block x) {
  linear_system *f = UNIT_STATE(u, linear_system);
  if (needs_tuning(f, hertz, damping, mix.band))
    tune_two_poles(f, angle_of(u, hertz), damping, mix);
  return run_two_poles(f, &x);
}

block low_pass(units *u, double hertz, block x) {
  return with_damping(u, hertz, M_SQRT2, mixes[LOW_PASS], x);
}

block high_pass(units *u, double hertz, block x) {
  return with_damping(u, hertz, M_SQRT2, mixes[HIGH_PASS], x);
}

block peaking(units *u, double hertz, double decibels, block x) {
  double root = pow(10, decibels / 40);
  return with_damping(u, hertz, 1 / root, (filter_mix){1, root * root, 1}, x);
}

// Poles at `radius`, and zeros at 0 Hz and at half the rate. The gain at the peak is `peak`.
static void tune_resonance(linear_system *f, double angle, double radius, double peak) {
  double square = radius * radius, ratio = 2 * radius / (1 + square);
  angle = greater(acos(ratio * ratio * cos(angle)), 1e-5);
  tune_two_poles(f, angle, 2 * (1 - square) / (1 + square) / sin(angle), (filter_mix){0, peak, 0});
}

block ringing(units *u, double hertz, double seconds, block x) {
  linear_system *f = UNIT_STATE(u, linear_system);
  if (needs_tuning(f, hertz, seconds, 0)) {
    double radius = pow(0.001, 1 / (seconds * u->rate));
    tune_resonance(f, angle_of(u, hertz), radius, 1 / (1 - radius * radius));
  }
  return run_two_poles(f, &x);
}

block resonator(units *u, double hertz, double width, block x) {
  linear_system *f = UNIT_STATE(u, linear_system);
  if (needs_tuning(f, hertz, width, 0)) {
    double angle = angle_of(u, hertz);
    tune_resonance(f, angle, clamp(1 - angle * width / 2, 0, 1 - 1e-9), 1);
  }
  return run_two_poles(f, &x);
}

// ---- The ladder ----

// The feedback has no delay, so the output is solved for first.
static inline quad ladder_step(const float *k, quad s[4], quad x) {
  float g = k[0];
  quad from_state = ((s[0] * g + s[1]) * g + s[2]) * g + s[3];
  quad y = k[1] * x - k[2] * from_state;
#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) {
    quad change = g * (y - s[i]);
    y = s[i] + change;
    s[i] = y + change;
  }
  return y;
}

block ladder(units *u, double hertz, double feedback, block x) {
  linear_system *f = UNIT_STATE(u, linear_system);
  if (needs_tuning(f, hertz, feedback, 0)) {
    // T / (1 + T) with T = tan(angle / 2), from a sine and a cosine.
    uint32_t half = phase_of(angle_of(u, hertz) / (2 * TAU));
    quad both = quad_sine((phase_quad){half, half + (1U << 30)});
    float g = both[0] / (both[0] + both[1]), k = (float)clamp(feedback, 0, 3.999);
    float solved = 1 / (1 + k * g * g * g * g);
    tune(f, ladder_step, (float[]){g, solved, solved * k * (1 - g)});
  }
  return run(f, 4, &x);
}

// ---- The limiter ----

static int blocks_a_piece(double rate) { return (int)greater(round(0.01 * rate / BLOCK), 1); }

int limiter_delay(double rate) { return 2 * blocks_a_piece(rate) * BLOCK; }

block limited(units *u, float ceiling, block x) {
  int length = blocks_a_piece(u->rate);
  struct {
    float peak, last_peak; // of the piece that is coming in, and of the one before it
    float from, to;        // the gains at the borders of the piece that is going out
    block held[];
  } *state = unit_state(u, sizeof *state + 2 * (size_t)length * sizeof(block));
  int index = (int)(u->age / BLOCK % (2 * length)), step = index % length;
  if (step == 0) {
    state->from = state->to;
    state->to = ceiling / (float)greater(ceiling, greater(state->peak, state->last_peak));
    state->last_peak = state->peak;
    state->peak = 0;
  }
  block y = state->held[index];
  state->held[index] = x;
  state->peak = (float)greater(state->peak, block_peak(x));
  double change = (double)(state->to - state->from) / length;
  return y * ramp(state->from + change * step, state->from + change * (step + 1));
}
