// The stages of a voice, in SuperDirt's order and by its formulas.
#include "runtime/synth/effects.h"

typedef struct {
  char letter;
  double hertz[FORMANTS], decibels[FORMANTS], width[FORMANTS];
} vowel;

static const vowel vowels[] = {
    {'a', {660, 1120, 2750, 3000, 3350}, {0, -6, -23, -24, -38}, {80, 90, 120, 130, 140}},
    {'e', {440, 1800, 2700, 3000, 3300}, {0, -14, -18, -20, -20}, {70, 80, 100, 120, 120}},
    {'i', {270, 1850, 2900, 3350, 3590}, {0, -24, -24, -36, -36}, {40, 90, 100, 120, 120}},
    {'o', {430, 820, 2700, 3000, 3300}, {0, -10, -26, -22, -34}, {40, 80, 100, 120, 120}},
    {'u', {370, 630, 2750, 3000, 3400}, {0, -20, -23, -30, -34}, {40, 60, 100, 120, 120}},
};

static void tune_vowel(effects *e, const vowel *v, double resonance, double rate) {
  double angle = M_PI * (1 + 3 * resonance) / 8;
  e->has_vowel = true;
  e->unvoiced = cos(angle) / 4;
  for (int i = 0; i < FORMANTS; i++) {
    biquad *f = &e->formants[i];
    biquad_tune(f, BAND_PASS, v->hertz[i], 1 / (v->width[i] * (0.1 + 0.4 * resonance)), rate);
    biquad_amplify(f, pow(10, v->decibels[i] / 20) * (50 + 150 * resonance) * sin(angle) / 4);
  }
}

void effects_tune(effects *e, const parameters *k, double rate) {
  const double *value = k->value;
  double side = fabs(remainder(value[PARAMETER_PAN] + value[PARAMETER_CHANNEL] / 2, 2));
  e->pan = (stereo){sin(M_PI_2 * (1 - side)), sin(M_PI_2 * side)};
  for (size_t i = 0; i < sizeof vowels / sizeof *vowels; i++)
    if (vowels[i].letter == k->vowel)
      tune_vowel(e, &vowels[i], value[PARAMETER_RESONANCE], rate);
  if (parameters_have(k, PARAMETER_HCUTOFF))
    biquad_tune(&e->high, HIGH_PASS, value[PARAMETER_HCUTOFF],
                pow(0.001, value[PARAMETER_HRESONANCE]), rate);
  if (parameters_have(k, PARAMETER_BANDF)) {
    double quality = greater(1, value[PARAMETER_BANDQ]);
    biquad_tune(&e->band, BAND_PASS, value[PARAMETER_BANDF], 1 / quality, rate);
    biquad_amplify(&e->band, quality);
  }
  if (parameters_have(k, PARAMETER_CUTOFF))
    biquad_tune(&e->low, LOW_PASS, value[PARAMETER_CUTOFF], pow(0.001, value[PARAMETER_RESONANCE]),
                rate);
  if ((e->has_extras = extras_wanted(k)))
    extras_tune(&e->extras, k, rate);
  if (parameters_have(k, PARAMETER_DJF)) {
    double turn = 2 * value[PARAMETER_DJF];
    biquad_tune(&e->dj_low, LOW_PASS, 20 * pow(500, lesser(turn, 1)), 1, rate);
    biquad_tune(&e->dj_high, HIGH_PASS, 20 * pow(500, greater(turn - 1, 0)), 1, rate);
  }
}

static void run_vowel(effects *e, stereo *frames, int count) {
  stereo input[BLOCK], band[BLOCK];
  memcpy(input, frames, count * sizeof *frames);
  apply_ramp(frames, count, e->unvoiced, e->unvoiced);
  for (int formant = 0; formant < FORMANTS; formant++) {
    memcpy(band, input, count * sizeof *frames);
    biquad_run(&e->formants[formant], band, count);
    for (int i = 0; i < count; i++)
      frames[i] += band[i];
  }
}

static void run_shape(double shape, stereo *frames, int count) {
  double drive = 2 * shape / (1 - shape);
  for (int i = 0; i < count; i++)
    frames[i] *= (1 + drive) / (1 + drive * (stereo){fabs(frames[i][0]), fabs(frames[i][1])});
}

static void run_crush(double bits, stereo *frames, int count) {
  double steps = exp2(bits - 1), step = 1 / steps;
  for (int i = 0; i < count; i++)
    frames[i] = step * (stereo){rint(frames[i][0] * steps), rint(frames[i][1] * steps)};
}

static void run_coarse(effects *e, double period, stereo *frames, int count) {
  for (int i = 0; i < count; i++, e->until_hold--) {
    if (e->until_hold <= 0) {
      e->held = frames[i];
      e->until_hold += period;
    }
    frames[i] = e->held;
  }
}

// An attack with nothing after it stays open, where SuperDirt falls silent.
static double envelope_release_start(const parameters *k) {
  bool closes = parameters_have(k, PARAMETER_RELEASE) ||
                (parameters_have(k, PARAMETER_ATTACK) && parameters_have(k, PARAMETER_HOLD));
  return closes ? k->value[PARAMETER_ATTACK] + k->value[PARAMETER_HOLD] : INFINITY;
}

// No shorter than this, or it would click.
static double envelope_release(const parameters *k) {
  return greater(k->value[PARAMETER_RELEASE], 0.001);
}

double effects_length(const parameters *k) {
  const double ringing = 0.05; // of the stages after the envelope
  return envelope_release_start(k) + envelope_release(k) + ringing;
}

static void run_envelope(const parameters *k, double rate, int64_t age, stereo *frames, int count) {
  double attack = k->value[PARAMETER_ATTACK] * rate, release = envelope_release(k) * rate;
  double end = envelope_release_start(k) * rate + release, fall = 1 / release;
  for (int i = 0; i < count; i++) {
    double at = (double)(age + i);
    frames[i] *= at < attack ? at / attack : clamp((end - at) * fall, 0, 1);
  }
}

static void run_tremolo(effects *e, const parameters *k, double rate, stereo *frames, int count) {
  double wave[BLOCK], half = k->value[PARAMETER_TREMOLODEPTH] / 2;
  oscillate(&e->tremolo_phase, k->value[PARAMETER_TREMOLORATE] / rate, wave, count);
  for (int i = 0; i < count; i++)
    frames[i] *= 1 - half + half * wave[i];
}

static stereo phaser_past(const effects_memory *memory, int64_t frame) {
  if (frame < 0)
    return both(0);
  const float *past = memory->phaser[frame % PHASER_FRAMES];
  return (stereo){past[0], past[1]};
}

static void run_phaser(effects *e, effects_memory *memory, const parameters *k, double rate,
                       int64_t age, stereo *frames, int count) {
  double wave[BLOCK];
  oscillate(&e->phaser_phase, k->value[PARAMETER_PHASERRATE] / rate, wave, count);
  for (int i = 0; i < count; i++, age++) {
    float *now = memory->phaser[age % PHASER_FRAMES];
    now[0] = (float)frames[i][0], now[1] = (float)frames[i][1];
    double lag = lesser((0.0094 + 0.0006 * wave[i]) * rate, PHASER_FRAMES - 2);
    int64_t whole = (int64_t)lag;
    stereo near = phaser_past(memory, age - whole), far = phaser_past(memory, age - whole - 1);
    frames[i] += k->value[PARAMETER_PHASERDEPTH] * (near + (far - near) * (lag - (double)whole));
  }
}

// A stretch can be replayed only once it is complete, so it sounds while the next is recorded.
static double squiz(squiz_state *s, float stretches[2][SQUIZ_FRAMES], double ratio, double x) {
  if ((s->last <= 0 && x > 0) || s->written == SQUIZ_FRAMES)
    *s = (squiz_state){.recording = !s->recording, .length = s->written};
  s->last = x;
  int position = (int)(s->written * ratio);
  stretches[s->recording][s->written++] = (float)x;
  return position < s->length ? stretches[!s->recording][position] : 0;
}

void effects_run(effects *e, effects_memory *memory, const parameters *k, double rate, int64_t age,
                 stereo *frames, int count) {
  const double *value = k->value;
  stereo pan = e->pan;
#pragma GCC unroll 4
  for (int i = 0; i < count; i++)
    frames[i] *= pan;
  if (e->has_vowel)
    run_vowel(e, frames, count);
  if (value[PARAMETER_SHAPE] > 0)
    run_shape(value[PARAMETER_SHAPE], frames, count);
  if (parameters_have(k, PARAMETER_HCUTOFF))
    biquad_run(&e->high, frames, count);
  if (parameters_have(k, PARAMETER_BANDF))
    biquad_run(&e->band, frames, count);
  if (parameters_have(k, PARAMETER_CRUSH))
    run_crush(value[PARAMETER_CRUSH], frames, count);
  if (value[PARAMETER_COARSE] > 1)
    run_coarse(e, value[PARAMETER_COARSE], frames, count);
  if (parameters_have(k, PARAMETER_CUTOFF))
    biquad_run(&e->low, frames, count);
  if (parameters_have(k, PARAMETER_ATTACK) || parameters_have(k, PARAMETER_RELEASE))
    run_envelope(k, rate, age, frames, count);
  if (parameters_have(k, PARAMETER_TREMOLORATE))
    run_tremolo(e, k, rate, frames, count);
  if (parameters_have(k, PARAMETER_PHASERRATE))
    run_phaser(e, memory, k, rate, age, frames, count);
  if (value[PARAMETER_SQUIZ] > 1)
    for (int i = 0; i < count; i++)
      for (int side = 0; side < 2; side++)
        frames[i][side] = squiz(&e->squiz[side], memory->stretches[side], value[PARAMETER_SQUIZ],
                                frames[i][side]);
  if (e->has_extras)
    extras_run(&e->extras, k, rate, age, frames, count);
  if (parameters_have(k, PARAMETER_DJF)) {
    biquad_run(&e->dj_low, frames, count);
    biquad_run(&e->dj_high, frames, count);
  }
}
