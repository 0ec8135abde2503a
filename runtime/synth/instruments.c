// The synthesisers: plain waves, noises, and likenesses of SuperDirt's.
#include "runtime/synth/instruments.h"

#define ATTACK 0.003
#define RELEASE 0.015

// ---- Oscillators ----

// Adds the `index`th oscillator, at a ratio to the note's pitch.
static void add_wave(player *p, int index, waveform shape, double ratio, stereo level,
                     stereo *frames, int count) {
  const float *table = wavetables_pick(p->tables, shape, p->step * ratio);
  if (!table)
    return;
  // It glides from the pitch of the last block, since steps would add sidebands.
  uint32_t goal = phase_of(p->step * ratio), step = p->time == 0 ? goal : p->steps[index];
  uint32_t phase = p->phases[index], glide = (uint32_t)((int32_t)(goal - step) / count);
  for (int i = 0; i < count; i++, phase += step, step += glide)
    frames[i] += level * (double)wave_at(table, phase);
  p->phases[index] = phase;
  p->steps[index] = goal;
}

// Oscillators that all started in step would begin every note with the same loud sweep.
static void scatter_phases(player *p) {
  if (p->time == 0)
    for (int i = 1; i < OSCILLATORS; i++)
      p->phases[i] = phase_of(white_noise(&p->seed));
}

static void run_plain(player *p, const parameters *k, stereo *frames, int count) {
  (void)k;
  add_wave(p, 0, p->instrument->shape, 1, both(1), frames, count);
}

// A second oscillator `semitone` away, and a low-pass filter that `lfo` sweeps `rate` times a note.
static void finish_analogue(player *p, const parameters *k, stereo *frames, int count) {
  const double *value = k->value;
  add_wave(p, 9, p->instrument->shape, semitones(value[PARAMETER_SEMITONE]), both(0.3), frames,
           count);
  double sweep = cos(M_PI * value[PARAMETER_RATE] * p->time / p->seconds);
  double cutoff = (1200 + 5 * p->step * p->rate) * value[PARAMETER_PITCH1];
  biquad_tune(&p->filter, LOW_PASS,
              lesser(cutoff * exp2(value[PARAMETER_LFO] * sweep), 0.4 * p->rate),
              0.8 - 0.6 * value[PARAMETER_RESONANCE], p->rate);
  biquad_run(&p->filter, frames, count);
}

static void run_supersaw(player *p, const parameters *k, stereo *frames, int count) {
  double spread =
      1.005 + 0.012 * lesser(fabs(k->value[PARAMETER_VOICE]) + k->value[PARAMETER_DETUNE], 4);
  scatter_phases(p);
  add_wave(p, 0, WAVE_SAW, 1, both(1), frames, count);
  add_wave(p, 1, WAVE_SAW, spread, (stereo){0.6, 0.2}, frames, count);
  add_wave(p, 2, WAVE_SAW, 1 / spread, (stereo){0.2, 0.6}, frames, count);
  finish_analogue(p, k, frames, count);
}

// A pulse is the difference of two saws, and `drift` turns a frame between them change its width.
static void run_pulse(player *p, const parameters *k, double drift, stereo *frames, int count) {
  if (p->time == 0) {
    double width =
        parameters_have(k, PARAMETER_VOICE) ? clamp(k->value[PARAMETER_VOICE], 0.05, 0.95) : 0.5;
    p->phases[1] = phase_of(width);
  }
  add_wave(p, 0, WAVE_SAW, 1, both(1), frames, count);
  add_wave(p, 1, WAVE_SAW, greater(1 + drift / p->step, 0), both(-1), frames, count);
  finish_analogue(p, k, frames, count);
}

static void run_supersquare(player *p, const parameters *k, stereo *frames, int count) {
  run_pulse(p, k, 0, frames, count);
}

static void run_superpwm(player *p, const parameters *k, stereo *frames, int count) {
  double angle = TAU * 1.3 * k->value[PARAMETER_RATE];
  run_pulse(p, k, 0.35 * angle * cos(angle * p->time) / p->rate, frames, count);
}

static void run_superhammond(player *p, const parameters *k, stereo *frames, int count) {
  static const double ratios[9] = {0.5, 1.5, 1, 2, 3, 4, 5, 6, 8};
  // The drawbars' positions, as organists write them. Each notch is 3 dB.
  static const char *const registrations[] = {"668643000", "888000000", "808808008",
                                              "008740000", "888888888", "800000888"};
  const char *bars = registrations[wrapped_index(k->value[PARAMETER_VOICE],
                                                 sizeof registrations / sizeof *registrations)];
  double power = 0, rotor = sin(TAU * 6.2 * k->value[PARAMETER_RATE] * p->time);
  scatter_phases(p);
  for (int i = 0; i < 9; i++)
    if (bars[i] != '0') {
      double level = exp2((bars[i] - '8') / 2.0);
      power += level * level;
      stereo sides = i % 2 ? (stereo){1.1, 0.9} : (stereo){0.9, 1.1};
      add_wave(p, i, WAVE_SINE, ratios[i] * (1 + 0.002 * rotor), level * sides, frames, count);
    }
  apply_ramp(frames, count, 1 / sqrt(power), 1 / sqrt(power));
}

// ---- Frequency modulation ----

typedef struct {
  double ratio, index, decay; // of a sine that bends the phase of one at the note's pitch
} modulator;

// In turns. It shrinks for high notes, so that the sidebands stay below half the rate.
static double modulation_depth(const player *p, const modulator *m, double velocity, double time) {
  double sidebands = (0.5 / p->step - 1) / m->ratio;
  double index = lesser(m->index * velocity, greater(0.6 * (sidebands - 3), 0));
  return index * (0.25 + 0.75 * exp(-time / m->decay)) / TAU;
}

static void add_modulated(player *p, uint32_t phases[2], const modulator *m, double velocity,
                          stereo level, stereo *frames, int count) {
  const float *sine = wavetables_pick(p->tables, WAVE_SINE, p->step);
  double depth = modulation_depth(p, m, velocity, p->time);
  double change = (modulation_depth(p, m, velocity, p->time + count / p->rate) - depth) / count;
  uint32_t step = phase_of(p->step), fast_step = phase_of(p->step * m->ratio);
  for (int i = 0; sine && i < count; i++, depth += change) {
    uint32_t bend = phase_of(depth * wave_at(sine, phases[1]));
    frames[i] += level * (double)wave_at(sine, phases[0] + bend);
    phases[0] += step;
    phases[1] += fast_step;
  }
}

static void run_superfm(player *p, const parameters *k, stereo *frames, int count) {
  static const modulator patches[][2] = {
      {{1, 2.2, 0.35}, {7, 1.1, 0.06}},   // electric piano
      {{3.5, 2.5, 0.8}, {1.41, 2, 0.5}},  // bell
      {{1, 4.5, 0.12}, {2, 2.5, 0.07}},   // bass
      {{2, 2.5, 2}, {4, 0.8, 1}},         // reed
      {{4, 2.5, 0.04}, {10, 0.8, 0.015}}, // mallet
      {{1, 4, 3}, {3, 1.5, 1}},           // brass
  };
  const modulator *patch =
      patches[wrapped_index(k->value[PARAMETER_VOICE], sizeof patches / sizeof *patches)];
  double velocity = k->value[PARAMETER_VELOCITY];
  add_modulated(p, p->phases, &patch[0], velocity, (stereo){0.7, 0.6}, frames, count);
  add_modulated(p, p->phases + 2, &patch[1], velocity, (stereo){0.3, 0.4}, frames, count);
}

// A sine that drops onto its pitch; `voice` adds harmonics.
static void run_super808(player *p, const parameters *k, stereo *frames, int count) {
  double drop = 1 + 3 * exp(-p->time * k->value[PARAMETER_RATE] / 0.009);
  double grit = 0.08 + 0.4 * lesser(fabs(k->value[PARAMETER_VOICE]), 1);
  double level = 1 - 0.6 * grit;
  for (int harmonic = 1; harmonic <= 3; harmonic++, level *= grit)
    add_wave(p, harmonic, WAVE_SINE, drop * harmonic, both(level), frames, count);
}

// ---- Strings and bars ----

static void run_struck(player *p, const parameters *k, stereo *frames, int count) {
  if (p->time == 0) {
    timbre played = *p->instrument->timbre;
    double pitch = p->step * p->rate;
    played.brightness *= (0.2 + 0.8 * k->value[PARAMETER_VELOCITY]) * sqrt(MIDDLE_C / pitch);
    played.cents += 10 * k->value[PARAMETER_DETUNE];
    modes_strike(&p->modes, &played, pitch, lesser(0.45 * p->rate, 16000), p->rate);
  }
  modes_run(&p->modes, frames, count);
}

static const timbre piano = {NULL, 0.0003, 0.13, 1.15, 7, 0.55, 0.3, 0.35, 1.4};
static const timbre mandolin = {NULL, 0.00004, 0.17, 0.9, 16, 0.3, 0.25, 0.4, 6};
static const timbre vibraphone = {(const double[]){1, 4, 10, 0}, 0, 0, 1.3, 12, 0.7, 0.7, 0.4, 9};
static const timbre tuning_fork = {(const double[]){1, 6.27, 0}, 0, 0, 2, 20, 1.5, 5};
static const timbre gong = {
    (const double[]){1, 1.52, 2.01, 2.46, 2.93, 3.47, 4.11, 4.83, 5.62, 6.7, 7.9, 9.4, 0},
    0,
    0,
    0.7,
    8,
    0.9,
    0.35,
    0.4,
    12};

// ---- Noises ----

static void run_white(player *p, const parameters *k, stereo *frames, int count) {
  (void)k;
  for (int i = 0; i < count; i++)
    frames[i] = both(white_noise(&p->seed));
}

// Low-pass filters three octaves apart add up to a slope of 3 dB an octave.
static void run_pink(player *p, const parameters *k, stereo *frames, int count) {
  run_white(p, k, frames, count);
  for (int pole = 0; pole < 3; pole++) {
    double hertz = 60 << (3 * pole), share = 1 - exp(-TAU * hertz / p->rate);
    double level = sqrt(60 / hertz), state = p->noise[pole];
    for (int i = 0; i < count; i++) {
      state += share * (frames[i][1] - state);
      frames[i][0] = (pole ? frames[i][0] : 0.04 * frames[i][1]) + level * state;
    }
    p->noise[pole] = state;
  }
  for (int i = 0; i < count; i++)
    frames[i] = both(frames[i][0]);
}

// Falls by 6 dB an octave above the band's centre, and has no offset.
static void run_brown(player *p, const parameters *k, stereo *frames, int count) {
  run_white(p, k, frames, count);
  biquad_tune(&p->filter, BAND_PASS, 70, 1.5, p->rate);
  biquad_run(&p->filter, frames, count);
}

// The levels make them about equally loud, and leave room for a chord over the drums.
const instrument instruments[] = {
    {"sine", run_plain, 0.55, .shape = WAVE_SINE},
    {"triangle", run_plain, 0.62, .shape = WAVE_TRIANGLE},
    {"square", run_plain, 0.28, .shape = WAVE_SQUARE},
    {"sawtooth", run_plain, 0.45, .shape = WAVE_SAW},
    {"white", run_white, 0.25},
    {"pink", run_pink, 2},
    {"brown", run_brown, 5},
    {"supersaw", run_supersaw, 0.42, .fall = 0.45, .shape = WAVE_SAW},
    {"supersquare", run_supersquare, 0.3, .fall = 0.45, .shape = WAVE_SQUARE},
    {"superpwm", run_superpwm, 0.34, .fall = 0.45, .shape = WAVE_SQUARE},
    {"superhammond", run_superhammond, 0.4},
    {"superfm", run_superfm, 0.7, .fall = 0.7},
    {"super808", run_super808, 0.95, .usual_note = -24, .fall = 0.97},
    {"superpiano", run_struck, 0.38, .timbre = &piano},
    {"supermandolin", run_struck, 0.36, .timbre = &mandolin},
    {"supervibe", run_struck, 0.42, .timbre = &vibraphone},
    {"superfork", run_struck, 0.42, .timbre = &tuning_fork},
    {"supergong", run_struck, 0.3, .timbre = &gong},
    {0},
};

double player_start(player *p, const instrument *which, const wavetables *tables,
                    const parameters *k, double rate, uint64_t seed) {
  double seconds;
  if (!parameters_length(k, &seconds))
    seconds = k->value[PARAMETER_DELTA] * fabs(k->value[PARAMETER_LOOP]);
  *p = (player){which, tables, rate, seconds, .seed = seed};
  return k->value[PARAMETER_SPEED] == 0 ? 0 : seconds;
}

double player_pitch(const player *p, const parameters *k) {
  double note = parameters_have(k, PARAMETER_NOTE) ? k->value[PARAMETER_NOTE]
                : parameters_have(k, PARAMETER_N)  ? k->value[PARAMETER_N]
                                                   : p->instrument->usual_note;
  double glide = 1 + k->value[PARAMETER_ACCELERATE] * p->time / p->seconds;
  return clamp(fabs(parameters_pitch(k, note) * k->value[PARAMETER_SPEED] * glide), 0.01, p->rate);
}

static double envelope(const player *p, const parameters *k) {
  double kept = (1 - p->instrument->fall) * (1 - 0.99 * k->value[PARAMETER_DECAY]);
  return p->instrument->level * (kept < 1 ? pow(kept, p->time / p->seconds) : 1) *
         half_cosine(p->time / lesser(ATTACK, p->seconds / 4)) *
         half_cosine((p->seconds - p->time) / lesser(RELEASE, p->seconds / 4));
}

void player_run(player *p, const parameters *k, stereo *frames, int count) {
  if (p->time == 0 || k->value[PARAMETER_ACCELERATE] != 0 || k->has_buses)
    p->step = player_pitch(p, k) / p->rate;
  memset(frames, 0, count * sizeof *frames);
  p->instrument->run(p, k, frames, count);
  p->time += count / p->rate;
  double before = p->loudness;
  p->loudness = envelope(p, k);
  apply_ramp(frames, count, before, p->loudness);
}
