// SuperDirt's sustained synthesisers.
#include <stdio.h>
#include <stdlib.h>

#include "runtime/synth/instruments/instrument.h"

// ---- The organ ----

enum { DRAWBARS = 9 };

static void set_drawbars(double voice, double weights[DRAWBARS]) {
  static const char registrations[][DRAWBARS + 1] = {
      "145431000", "008040000", "078120000", "007888872", "405545336",
      "885324588", "888000003", "888888888", "800000888", "008800000"};
  crossfade fade = crossfade_at(voice, sizeof registrations / sizeof *registrations);
  double total = 0;
  for (int i = 0; i < DRAWBARS; i++) {
    double bar = fade.even_gain * (registrations[fade.even][i] - '0') +
                 fade.odd_gain * (registrations[fade.odd][i] - '0');
    total += weights[i] = exp2(bar - greater(i - 5, 0) / 2);
  }
  for (int i = 0; i < DRAWBARS; i++)
    weights[i] /= 2 * total;
}

// An organ has only so many tone wheels, so pitches outside their range move by octaves.
static double tone_wheel(double hertz) {
  return hertz < 63 ? 2 * hertz : hertz > 12000 ? hertz / 4 : hertz > 6000 ? hertz / 2 : hertz;
}

static block superhammond(note *n, units *u) {
  static const double ratios[DRAWBARS] = {0.5, 1.4988, 1, 2, 2.9976, 4, 5.0409, 5.9953, 8};
  double *weights = unit_state(u, DRAWBARS * sizeof(double));
  if (u->age == 0 || n->parameters->has_buses)
    set_drawbars(control_of(n, PARAMETER_VOICE), weights);
  // The key click is noise in the frequencies. Its sum is a shift in time, in seconds.
  block click = one_pole(u, 1, 2 / u->rate, 0, noise(u) * geometric_block(u, 1, 1e-6, 0.1));
  block x = scaled(sine(u, control_of(n, PARAMETER_PERCF) * n->hertz, 0),
                   control_of(n, PARAMETER_PERC) / 2) *
            geometric_block(u, 1, 1e-6, 1 + 2 * fabs(control_of(n, PARAMETER_DECAY)));
  for (int i = 0; i < DRAWBARS; i++) {
    double hertz = tone_wheel(ratios[i] * n->hertz);
    x +=
        scaled(sine_of_turns(phasor(u, hertz, fixed_random(u)) + scaled(click, hertz)), weights[i]);
  }
  double scanner =
      control_of(n, PARAMETER_VIBRATO) * slow_triangle(u, control_of(n, PARAMETER_VRATE), 0);
  x += filter(u, ALL_PASS, 1000 * (1 + scanner / 2), 1, x);
  return x * smoothed(u, trapezoid(n->time, 0.005, n->length - 0.01, 0.005, 0));
}

// ---- Frequency modulation ----

enum { OPERATORS = 6, STAGES = 4, FM_PRESETS = 5 };

typedef struct {
  double amp, ratio, detune, levels[STAGES + 1], lengths[STAGES];
  float modulation[OPERATORS]; // by each operator, in radians
} fm_operator;

// The control `name`, with one or two numbers after it; `second` is 0 for none.
static double numbered(const message *m, const char *name, int first, int second, double usual) {
  char key[32];
  snprintf(key, sizeof key, second ? "%s%d%d" : "%s%d", name, first, second);
  double given = message_number(m, key, usual);
  return isnan(given) ? usual : clamp(given, -1e4, 1e4);
}

static fm_operator read_operator(const message *m, int number, uint64_t *seed) {
  static const double usual_rates[STAGES] = {10, 0.3, 0.1, 0.1};
  fm_operator made = {numbered(m, "amp", number, 0, 1), numbered(m, "ratio", number, 0, 1),
                      numbered(m, "detune", number, 0, 0.1 * white_noise(seed))};
  for (int i = 0; i < STAGES; i++) {
    made.levels[i + 1] = numbered(m, "eglevel", number, i + 1, 1);
    made.lengths[i] = clamp(0.1 / numbered(m, "egrate", number, i + 1, usual_rates[i]), 0.001, 1e6);
  }
  for (int i = 0; i < OPERATORS; i++)
    made.modulation[i] = (float)numbered(m, "mod", number, i + 1, 0);
  return made;
}

// SuperDirt draws its presets anew each time it starts. These are one fixed draw.
static fm_operator draw_operator(int index, uint64_t *seed) {
  double whole = floor(1 + 4 * random_share(seed));
  fm_operator made = {index == 0 ? 1 : random_share(seed)};
  made.ratio = index == 0 ? 1 : whole / (1 << (int)(3 * random_share(seed)));
  made.detune = (index == 0 ? 0 : 7) * white_noise(seed);
  for (int i = 0; i < STAGES; i++) {
    made.levels[i + 1] = i == 0 ? 1 : random_share(seed);
    made.lengths[i] = i == 0 ? 0.01 : greater(random_share(seed), 0.001);
  }
  for (int i = 0; i < OPERATORS; i++)
    made.modulation[i] = random_share(seed) < 0.25 ? (float)random_share(seed) : 0;
  return made;
}

static void *read_operators(const message *m) {
  fm_operator *operators = malloc(OPERATORS * sizeof *operators);
  int preset = (int)clamp(message_number(m, "voice", 0), 0, FM_PRESETS);
  uint64_t seed = (uint64_t)(preset + 1) * UINT64_C(0x9e3779b97f4a7c15);
  for (int i = 0; operators && i < OPERATORS; i++)
    operators[i] = preset ? draw_operator(i, &seed) : read_operator(m, i + 1, &seed);
  return operators;
}

// The six operators lie in two quads, and run a frame at a time because they feed one another.
static block superfm(note *n, units *u) {
  const fm_operator *operators = n->settings;
  struct {
    phase_quad phases[2];
    quad outputs[2];
  } *state = unit_state(u, sizeof *state);
  double vibrato =
      control_of(n, PARAMETER_LFODEPTH) * slow_triangle(u, control_of(n, PARAMETER_LFOFREQ), 0);
  quad from[OPERATORS][2] = {0}, amps[2] = {0}, levels[2] = {0}, slopes[2] = {0};
  phase_quad steps[2] = {0};
  for (int i = 0; i < OPERATORS; i++) {
    const fm_operator *o = &operators[i];
    double now = segments(n->progress, STAGES, o->levels, o->lengths, 0);
    double next = segments(time_next(u) / n->length, STAGES, o->levels, o->lengths, 0);
    levels[i / 4][i % 4] = (float)now;
    slopes[i / 4][i % 4] = (float)(next - now) / BLOCK;
    amps[i / 4][i % 4] = (float)(0.178 * o->amp);
    steps[i / 4][i % 4] = phase_of((n->pitch * (1 + vibrato) * o->ratio + o->detune) / u->rate);
    for (int j = 0; j < OPERATORS; j++)
      from[j][i / 4][i % 4] =
          (float)(o->modulation[j] / TAU * (i == j ? control_of(n, PARAMETER_FEEDBACK) : 1));
  }
  block sound;
  for (int frame = 0; frame < BLOCK; frame++) {
    quad turns[2] = {0}, sum = {0};
    for (int j = 0; j < OPERATORS; j++)
      for (int half = 0; half < 2; half++)
        turns[half] += from[j][half] * state->outputs[j / 4][j % 4];
    for (int half = 0; half < 2; half++) {
      state->outputs[half] =
          levels[half] * quad_sine(state->phases[half] + quad_phase(turns[half]));
      state->phases[half] += steps[half];
      levels[half] += slopes[half];
      sum += amps[half] * state->outputs[half];
    }
    floats_of(&sound)[frame] = (sum[0] + sum[1]) + (sum[2] + sum[3]);
  }
  return sound * note_trapezoid(n, 0.01, 0.98, 0.01, -3);
}

// ---- Leads and basses ----

static block parabolic_cosine(units *u, double hertz) {
  block x = 2 * phasor(u, hertz, 0.75) - 1;
  return 4 * x * (1 - absolute(x));
}

static block superhoover(note *n, units *u) {
  static const struct {
    double vibrato, vibrato_start, gate, level, ratio, start;
  } layers[] = {
      {2.94, 3, 1.3, 1, 0.25, 0}, {3, 5.5, 2.9, 0.9, 0.5, 0.005}, {3.07, 1.2, 4.4, 1.1, 1, 0.01}};
  double bend = control_or(n, PARAMETER_SLIDE, 0) * percussive(n->progress, 0.05, 0.3, 0) / 4;
  block x = {0};
  for (int i = 0; i < 3; i++) {
    double vibrato = slow_sine(u, layers[i].vibrato, layers[i].vibrato_start / TAU);
    double f = n->hertz * (1 - bend) * pow(1.005, vibrato), hertz = layers[i].ratio * f;
    block closed = 0.5F + 0.375F * sine(u, layers[i].gate, 0);
    block wave = scaled(phasor(u, hertz, layers[i].start), 0.15 * layers[i].level);
    x += where_greater(phasor(u, 2 * hertz, 0), closed, wave, block_of(0));
    x += 0.1F * parabolic_cosine(u, f / 4);
  }
  x = peaking(u, 3500, 6, peaking(u, 6000, 3, x));
  const delay_line *chorus = delay_write(u, u->rate / 200, x);
  block swing = scaled(sine(u, 3, 0.25), u->rate / 1200), middle = block_of(u->rate / 240);
  block_pair sides = {x + delay_read_varying(chorus, middle + swing),
                      x + delay_read_varying(chorus, middle - swing)};
  return note_stereo(n, sides, 1.4F * note_pad(n, 0.03, -1));
}

// A wave that comes more and more late, by up to a period after `lengths` of the note.
static block sliding_layer(note *n, units *u, double ratio, double width, double lengths) {
  double frames = floor(share_of(n->progress, lengths) * u->rate / n->hertz);
  return delayed(u, 0.1 * u->rate, greater(frames, 1),
                 skewed_triangle(u, n->hertz * ratio, width, 0));
}

static block superzow(note *n, units *u) {
  double slide = greater(fabs(control_or(n, PARAMETER_SLIDE, 1)), 1e-9);
  double detune = control_or(n, PARAMETER_DETUNE, 1) / 100;
  double width = linear_move(n->progress, 0, 0.5, 20 / slide);
  block x = skewed_triangle(u, n->hertz, width, 0) -
            sliding_layer(n, u, 1 + detune, width, 5 / slide) +
            sliding_layer(n, u, 1 - detune, width, 20 / slide);
  return 0.5F * x * note_pad(n, 0.07, -1);
}

static block reese_side(note *n, units *u, block x) {
  double voice = clamp(control_of(n, PARAMETER_VOICE), 0, 2);
  x = clipped(5 * filter(u, LOW_PASS, 10 * n->hertz, 1 / (3 - 1.25 * voice), x), -1, 1);
  return 0.35F * filter(u, LOW_PASS, 20 * n->hertz, 1 / (2 + 2.5 * voice), x);
}

static block superreese(note *n, units *u) {
  double detune = 0.01 + control_of(n, PARAMETER_DETUNE) / 100;
  double near = cos(0.4 * M_PI_2), far = sin(0.4 * M_PI_2);
  block low = skewed_triangle(u, n->hertz * (1 - detune), 0.01, 0.7);
  block high = skewed_triangle(u, n->hertz * (1 + detune), 0.02, 0.5);
  block left = reese_side(n, u, scaled(low, near) + scaled(high, far));
  block right = reese_side(n, u, scaled(low, far) + scaled(high, near));
  return note_stereo(n, (block_pair){left, right}, note_trapezoid(n, 0.05, 0.8, 0.15, 0));
}

static block supertron(note *n, units *u) {
  float *last_width = UNIT_STATE(u, float), *filtered = UNIT_STATE(u, float);
  double apart = 1 + control_of(n, PARAMETER_DETUNE);
  double goal = (1 - control_of(n, PARAMETER_VOICE) / 1.5) * (1 + *filtered) / 2;
  block width = ramp(*last_width, goal);
  *last_width = (float)goal;
  block sound =
      without_dc(u, pulse(u, n->hertz + apart, width) + pulse(u, n->hertz - apart, width));
  *filtered = filter(u, LOW_PASS, n->hertz / 6.1, 1.5, sound)[0];
  return sound * note_trapezoid(n, 0.05, 0.85, 0.1, 0);
}

static block supersiren(note *n, units *u) {
  double hertz = n->hertz * (1 + 3 * trapezoid(n->progress, 0.25, 0.5, 0.25, 0));
  return skewed_triangle(u, hertz, linear_move(n->progress, 0.05, 1, 1), 0) *
         note_trapezoid(n, 0.05, 0.9, 0.05, -2);
}

// ---- A sound chip, and noises ----

// Rises from -1 to 1, `rate` times in the note.
static double repeated_slide(const note *n) {
  double turns = control_of(n, PARAMETER_RATE) * n->progress;
  return 2 * (turns - floor(turns)) - 1;
}

// A square wave of 0 and 1 that changes only on the chip's ticks, and is averaged over each frame.
static block chip_square(units *u, double hertz) {
  const double ticks_a_second = 220500;
  double half_period = floor(clamp(110300 / (hertz - 0.5), 1, 4095));
  double step = ticks_a_second / (2 * half_period) / u->rate;
  block phase = phasor(u, step * u->rate, 0);
  block rise = scaled(phase - 0.5F, 1 / step), fall = scaled(phase - 1, 1 / step);
  return clipped(rise + 1, 0, 1) - clipped(fall + 1, 0, 1);
}

static block superchip(note *n, units *u) {
  const double ratios[] = {1, control_or(n, PARAMETER_PITCH2, 2), control_of(n, PARAMETER_PITCH3)};
  const double weights[] = {1, 0.7, 0.33}, voice = control_of(n, PARAMETER_VOICE);
  double hertz =
      n->glide * (n->pitch + 100 * control_or(n, PARAMETER_SLIDE, 0) * repeated_slide(n));
  block sum = {0};
  for (int i = 0; i < 3; i++) {
    bool is_on = (i == 0 ? voice : fmod(voice * 2 * i, 1)) < 0.5;
    sum += scaled(chip_square(u, hertz * ratios[i]), is_on * weights[i]);
  }
  return 2 * saturated(sum * (40.0F / 256)) * note_trapezoid(n, 0.01, 0.98, 0.01, -1);
}

static float clip_stage(float x) { return (float)clamp(x, -0.95, 0.95); }

// A ladder filter that clips in each stage.
static block clipping_ladder(units *u, double hertz, double resonance, block x) {
  struct {
    float stages[4], fed_back;
  } *f = unit_state(u, sizeof *f);
  double c = 2 * clamp(hertz, 60, 20000) / u->rate;
  float p = (float)(((-0.69346 * c - 0.59515) * c + 3.2937) * c - 1.0072);
  float feedback = (float)(4 * resonance) / ((3 + p) * (3 + p));
  for (int i = 0; i < BLOCK; i++) {
    float out = (floats_of(&x)[i] - f->fed_back) / 4;
    for (int stage = 0; stage < 4; stage++) {
      float before = f->stages[stage];
      f->stages[stage] = clip_stage(out + p * (out - before));
      out = clip_stage(f->stages[stage] + before);
    }
    f->fed_back = feedback * out;
    floats_of(&x)[i] = out;
  }
  return x;
}

static block supernoise(note *n, units *u) {
  double f = n->pitch * (8 + 4 * control_of(n, PARAMETER_ACCELERATE) * repeated_slide(n));
  double colour = M_PI_4 * (1 + clamp(midi_number_of(fabs(f)) / 127, 0, 1));
  double mix = M_PI_2 * control_of(n, PARAMETER_VOICE);
  block x = scaled(held_noise(u, lesser(f, 22000)), cos(mix));
  x += scaled(brown_noise(u), sin(mix) * cos(colour));
  x += scaled(noise(u), sin(mix) * sin(colour));
  double cutoff = 5 * f * control_of(n, PARAMETER_PITCH1) *
                  (1 + control_or(n, PARAMETER_SLIDE, 0) * n->progress);
  x = clipping_ladder(u, cutoff, control_of(n, PARAMETER_RESONANCE), 0.5F * x);
  return 0.3F * clipped(high_pass(u, 20, x), -1, 1) * note_trapezoid(n, 0.01, 0.98, 0.01, -1);
}

// Short bursts of a pulse wave, which runs only during a burst.
static block superstatic(note *n, units *u) {
  struct {
    bool was_on;
    double phase;
  } *burst = unit_state(u, sizeof *burst);
  bool is_on = random_share(&u->seed) < 20 * n->hertz / u->rate, runs = is_on || burst->was_on;
  block gate = ramp(burst->was_on, is_on);
  burst->was_on = is_on;
  block edges = pulse_edges(u, 4 * n->hertz, runs, block_of(0.5));
  double window = sin(M_PI * n->progress);
  return one_pole(u, 0.999, 0.5, 0, edges * gate) * smoothed(u, window * window / 2);
}

const instrument sustained_instruments[] = {
    {"superhammond", superhammond, "voice vibrato vrate perc percf decay"},
    {"superfm", superfm,
     "voice lfofreq lfodepth feedback amp# ratio# detune# mod# eglevel# egrate#", 440,
     .read = read_operators},
    {"superhoover", superhoover, "slide decay", .is_stereo = true},
    {"superzow", superzow, "slide detune decay"},
    {"superreese", superreese, "voice detune", .is_stereo = true},
    {"supertron", supertron, "voice detune"},
    {"supersiren", supersiren, ""},
    {"superchip", superchip, "slide rate pitch2 pitch3 voice"},
    {"supernoise", supernoise, "voice slide pitch1 rate resonance"},
    {"superstatic", superstatic, ""},
    {0},
};
