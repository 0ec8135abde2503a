// The drum kit. A drum is a few layers, each a falling tone, a band of noise or a cloud of metallic
// partials, and a variation retunes and reshapes them all.
#include "runtime/synth/kit/kit.h"

#include <stdlib.h>

#include "runtime/synth/kit/biquad.h"
#include "runtime/synth/kit/modes.h"

typedef enum { TONE = 1, NOISE, METAL } layer_kind;

typedef struct {
  layer_kind kind;
  double level;
  double low, high; // hertz: a tone falls from high to low; the others lie between them
  double decay;     // seconds in which it falls to 1/e
  double glide;     // likewise for a tone's pitch
  double start, attack;
} layer;

enum { MAX_LAYERS = 7 };

typedef struct {
  double peak, seconds, drive;
  layer layers[MAX_LAYERS];
} drum;

static const drum kick = {0.98,
                          0.42,
                          1.5,
                          {{TONE, 1, 49, 175, 0.095, 0.021},
                           {TONE, 0.3, 110, 900, 0.012, 0.004},
                           {NOISE, 0.3, 1500, 6000, 0.004}}};
static const drum long_kick = {
    0.95, 1, 0.7, {{TONE, 1, 49, 115, 0.24, 0.012}, {NOISE, 0.1, 800, 3000, 0.003}}};
static const drum hard_kick = {
    0.85, 0.4, 4, {{TONE, 1, 52, 260, 0.075, 0.024}, {NOISE, 0.2, 1200, 7000, 0.006}}};
static const drum snare = {0.9,
                           0.34,
                           1.5,
                           {{TONE, 0.75, 182, 270, 0.042, 0.009},
                            {TONE, 0.35, 332, 420, 0.026, 0.009},
                            {NOISE, 0.75, 1400, 9500, 0.058},
                            {NOISE, 0.45, 350, 3500, 0.022}}};
static const drum tight_snare = {0.88,
                                 0.24,
                                 1.2,
                                 {{TONE, 0.85, 225, 300, 0.03, 0.006},
                                  {TONE, 0.35, 465, 540, 0.018, 0.006},
                                  {NOISE, 0.7, 2200, 11000, 0.04}}};
static const drum closed_hat = {0.55,
                                0.13,
                                0.6,
                                {{METAL, 0.7, 6200, 15500, 0.021},
                                 {NOISE, 0.7, 7000, 15000, 0.016},
                                 {METAL, 0.15, 2800, 6000, 0.008}}};
static const drum open_hat = {0.48,
                              0.7,
                              0.6,
                              {{METAL, 0.45, 5600, 15000, 0.16},
                               {METAL, 0.4, 6400, 14000, 0.15},
                               {NOISE, 0.65, 6500, 15000, 0.14},
                               {METAL, 0.14, 2800, 5600, 0.07}}};
static const drum clap = {0.88,
                          0.4,
                          1.3,
                          {{NOISE, 0.9, 850, 2600, 0.0042},
                           {NOISE, 0.9, 950, 2800, 0.0042, .start = 0.009},
                           {NOISE, 0.9, 800, 2500, 0.0042, .start = 0.019},
                           {NOISE, 1, 900, 3200, 0.016, .start = 0.027},
                           {NOISE, 0.3, 850, 2300, 0.07, .start = 0.027},
                           {NOISE, 0.16, 3000, 9000, 0.035, .start = 0.027}}};
static const drum rim = {0.78,
                         0.1,
                         1.8,
                         {{TONE, 0.8, 455, 520, 0.011, 0.002},
                          {TONE, 0.7, 1680, 1750, 0.008, 0.002},
                          {NOISE, 0.5, 2000, 8000, 0.003}}};
static const drum low_tom = {0.8,
                             0.7,
                             1,
                             {{TONE, 1, 87, 135, 0.14, 0.04},
                              {TONE, 0.28, 139, 210, 0.06, 0.04},
                              {NOISE, 0.3, 300, 4000, 0.012}}};
static const drum middle_tom = {0.76,
                                0.55,
                                1,
                                {{TONE, 1, 123, 185, 0.11, 0.035},
                                 {TONE, 0.28, 196, 290, 0.05, 0.035},
                                 {NOISE, 0.3, 400, 4500, 0.011}}};
static const drum high_tom = {0.72,
                              0.45,
                              1,
                              {{TONE, 1, 174, 255, 0.09, 0.03},
                               {TONE, 0.28, 277, 400, 0.04, 0.03},
                               {NOISE, 0.3, 500, 5000, 0.01}}};
static const drum crash = {0.58,
                           2.2,
                           0.7,
                           {{METAL, 0.36, 3000, 14000, 0.55},
                            {METAL, 0.33, 2400, 11000, 0.5, .attack = 0.02},
                            {METAL, 0.25, 450, 3200, 0.3},
                            {NOISE, 0.62, 3200, 13000, 0.5, .attack = 0.012},
                            {NOISE, 0.5, 900, 9000, 0.04}}};
static const drum ride = {0.46,
                          1.8,
                          0.5,
                          {{METAL, 0.33, 3400, 12500, 0.42},
                           {METAL, 0.3, 4100, 14000, 0.35},
                           {METAL, 0.1, 380, 3000, 0.5},
                           {TONE, 0.22, 3150, 3150, 0.3},
                           {TONE, 0.2, 4930, 4930, 0.22},
                           {NOISE, 0.8, 5000, 14000, 0.009},
                           {NOISE, 0.2, 5500, 14000, 0.4}}};
static const drum cowbell = {0.6,
                             0.45,
                             1,
                             {{TONE, 0.45, 540, 540, 0.09},
                              {TONE, 0.55, 800, 800, 0.08},
                              {TONE, 0.7, 803, 803, 0.012},
                              {TONE, 0.25, 1620, 1620, 0.05},
                              {TONE, 0.22, 2400, 2400, 0.04},
                              {TONE, 0.1, 2700, 2700, 0.03},
                              {NOISE, 0.2, 2000, 6000, 0.003}}};
static const drum shaker = {0.42, 0.16, 0.3, {{NOISE, 1, 5000, 11000, 0.024, .attack = 0.016}}};
static const drum clave = {
    0.6, 0.09, 0.5, {{TONE, 1, 2350, 2450, 0.013, 0.002}, {NOISE, 0.2, 1500, 6000, 0.002}}};
static const drum conga = {0.72,
                           0.3,
                           0.9,
                           {{TONE, 1, 294, 345, 0.055, 0.008},
                            {TONE, 0.3, 520, 580, 0.022, 0.008},
                            {NOISE, 0.35, 900, 4500, 0.005}}};
static const drum tabla_ring = {0.64,
                                0.65,
                                0.6,
                                {{TONE, 0.5, 261.6, 275, 0.1, 0.01},
                                 {TONE, 0.8, 523.3, 535, 0.14, 0.01},
                                 {TONE, 0.5, 786, 800, 0.1, 0.01},
                                 {TONE, 0.25, 1050, 1065, 0.06, 0.01},
                                 {NOISE, 0.5, 1500, 6000, 0.004}}};
static const drum tabla_bass = {0.8,
                                0.65,
                                0.9,
                                {{TONE, 1, 118, 76, 0.15, 0.11},
                                 {TONE, 0.2, 236, 152, 0.06, 0.11},
                                 {NOISE, 0.2, 300, 2000, 0.006}}};

typedef struct {
  double pitch, length, drive, noise; // factors
} variation;

enum { VARIATIONS = 8 };

static const variation variations[VARIATIONS] = {
    {1, 1, 1, 1},         {1.12, 0.7, 1.2, 1.2}, {0.9, 1.35, 0.8, 0.7}, {1.04, 0.9, 2, 1.1},
    {1.25, 0.55, 1, 1.4}, {0.84, 1.1, 1.5, 0.9}, {0.96, 0.6, 0.6, 0.5}, {1.08, 1.5, 1.3, 1.3},
};

// ---- Making one drum ----

typedef struct {
  const layer *layer;
  double low, high, decay, rate;
  uint64_t seed;
} stroke;

static void make_tone(stroke *s, stereo *frames, int count) {
  double phase = 0, excess = s->high - s->low, level = 1;
  double glide = exp(-1 / (greater(s->layer->glide, 1e-4) * s->rate));
  double fall = exp(-1 / (s->decay * s->rate));
  for (int i = 0; i < count && s->high < s->rate / 2; i++, level *= fall) {
    frames[i] = both(level * sin(phase));
    phase += TAU * (s->low + excess) / s->rate;
    excess = flush_tiny(excess * glide);
  }
}

// Its level does not depend on the width of its band.
static void make_noise(stroke *s, stereo *frames, int count) {
  double high = lesser(s->high, 0.45 * s->rate), fall = exp(-1 / (s->decay * s->rate));
  double level = 0.8 * sqrt(s->rate / 2 / high);
  for (int i = 0; i < count; i++, level *= fall)
    frames[i] = both(level * white_noise(&s->seed));
  biquad below = {0}, above = {0};
  biquad_tune(&below, BIQUAD_HIGH_PASS, s->low, 1, s->rate);
  biquad_tune(&above, BIQUAD_LOW_PASS, high, 1, s->rate);
  biquad_run(&below, frames, count);
  biquad_run(&above, frames, count);
}

// Partials at random, strongest in the middle of the band; the higher die sooner.
static void make_metal(stroke *s, stereo *frames, int count) {
  modes cloud = {0};
  for (int i = 0; i < MAX_MODES; i++) {
    stereo hertz, level, decay, phase;
    for (int side = 0; side < 2; side++) {
      double place = (2 * i + side + 0.5 + 0.5 * white_noise(&s->seed)) / (2 * MAX_MODES);
      hertz[side] = s->low * pow(s->high / s->low, place);
      level[side] = (0.13 + 0.09 * white_noise(&s->seed)) * sqrt(sin(M_PI * place));
      level[side] *= hertz[side] < 0.47 * s->rate;
      decay[side] = s->decay * (1.2 - 0.6 * place) * (1 + 0.25 * white_noise(&s->seed));
      phase[side] = white_noise(&s->seed);
    }
    modes_add(&cloud, hertz, level, decay, phase, s->rate);
  }
  for (int done = 0; done < count; done += 4 * BLOCK)
    modes_run(&cloud, frames + done, (int)lesser(4 * BLOCK, count - done));
}

static void add_layer(const layer *l, const variation *v, double rate, stereo *scratch, float *mix,
                      int count) {
  stroke s = {l,
              l->low * v->pitch,
              l->high * v->pitch,
              l->decay * v->length,
              rate,
              (uint64_t)(l->low * l->high * v->pitch)};
  int start = (int)(l->start * rate), length = (int)lesser(count - start, 12 * s.decay * rate);
  for (int i = 0; i < length; i++)
    scratch[i] = both(0);
  (l->kind == TONE ? make_tone : l->kind == NOISE ? make_noise : make_metal)(&s, scratch, length);
  double level = l->level * (l->kind == NOISE ? v->noise : 1);
  double attack = greater(l->attack, 0.0003) * rate;
  for (int i = 0; i < length; i++)
    mix[start + i] += (float)(level * half_cosine((i + 1) / attack) * scratch[i][0]);
}

// Saturates, takes away what is too low to hear, lets the end die away, and sets the peak.
static void finish(float *mix, int count, double drive, double peak, double rate) {
  double offset = 0, highest = 1e-9;
  for (int i = 0; i < count; i++) {
    double x = drive * mix[i];
    x = without_offset(x / sqrt(1 + x * x), &offset, rate);
    mix[i] = (float)(x * half_cosine((count - i) / (0.4 * count)));
    highest = greater(highest, fabsf(mix[i]));
  }
  for (int i = 0; i < count; i++)
    mix[i] *= (float)(peak / highest);
}

static sample *make_drum(const drum *d, const variation *v, double rate) {
  int count = (int)(d->seconds * v->length * rate);
  sample *made = sample_new((size_t)count, 1, rate);
  stereo *scratch = malloc((size_t)count * sizeof *scratch);
  if (made && scratch) {
    float *mix = made->storage + sample_start(made);
    for (const layer *l = d->layers; l < d->layers + MAX_LAYERS && l->kind; l++)
      add_layer(l, v, rate, scratch, mix, count);
    // More drive is louder at the same peak.
    finish(mix, count, d->drive * v->drive, d->peak / greater(1, pow(v->drive, 0.25)), rate);
  }
  free(scratch);
  return made;
}

static sample *make_single(const kit_sound *self, size_t index, double rate) {
  return make_drum(self->recipe, &variations[index], rate);
}

// ---- Sets, in which `n` picks a drum, and then a variation of it ----

static const drum *const whole_kit[] = {&kick,       &snare,    &closed_hat, &tight_snare, &low_tom,
                                        &middle_tom, &high_tom, &open_hat,   &clap,        &rim,
                                        &cowbell,    &ride,     NULL};
static const drum *const percussion[] = {&conga, &clave, &shaker, &rim, &cowbell, &high_tom, NULL};
static const drum *const tablas[] = {&tabla_ring, &tabla_bass, &conga, NULL};

static sample *make_member(const kit_sound *self, size_t index, double rate) {
  const drum *const *set = self->recipe;
  size_t size = 1;
  while (set[size])
    size++;
  return make_drum(set[index % size], &variations[index / size], rate);
}

// ---- A break: one bar of the kit, to slice and loop ----

static sample *make_break(const kit_sound *self, size_t index, double rate) {
  static const struct {
    const drum *drum;
    const char *strengths; // in ninths, for each sixteenth of the bar
  } parts[] = {{&kick, "8060000000850000"},
               {&snare, "0000900303009004"},
               {&closed_hat, "7050705070507000"},
               {&open_hat, "0000000000000050"}};
  double beats_a_minute = *(const double *)self->recipe, step = rate * 15 / beats_a_minute;
  sample *bar = sample_new((size_t)(16 * step), 1, rate);
  if (!bar)
    return NULL;
  float *mix = bar->storage + sample_start(bar);
  for (size_t part = 0; part < sizeof parts / sizeof *parts; part++) {
    sample *hit = make_drum(parts[part].drum, &variations[index + 1], rate);
    for (int beat = 0; hit && beat < 16; beat++) {
      float strength = (float)(parts[part].strengths[beat] - '0') / 9;
      size_t start = (size_t)(beat * step);
      for (size_t i = 0; strength > 0 && i < hit->frames && start + i < bar->frames; i++)
        mix[start + i] += strength * hit->storage[sample_start(hit) + i];
    }
    sample_free(hit);
  }
  for (size_t i = 0; i < bar->frames; i++) {
    double ending = half_cosine((double)(bar->frames - i) / (0.005 * rate));
    mix[i] *= (float)(1.15 * ending / sqrt(1 + 0.7 * mix[i] * mix[i]));
  }
  return bar;
}

const kit_sound drum_sounds[] = {
    {"bd", VARIATIONS, make_single, &kick},
    {"808bd", VARIATIONS, make_single, &long_kick},
    {"hardkick", VARIATIONS, make_single, &hard_kick},
    {"sn", VARIATIONS, make_single, &snare},
    {"sd", VARIATIONS, make_single, &tight_snare},
    {"hh", VARIATIONS, make_single, &closed_hat},
    {"oh", VARIATIONS, make_single, &open_hat},
    {"cp", VARIATIONS, make_single, &clap},
    {"rim", VARIATIONS, make_single, &rim},
    {"lt", VARIATIONS, make_single, &low_tom},
    {"mt", VARIATIONS, make_single, &middle_tom},
    {"ht", VARIATIONS, make_single, &high_tom},
    {"cr", VARIATIONS, make_single, &crash},
    {"rd", VARIATIONS, make_single, &ride},
    {"cb", VARIATIONS, make_single, &cowbell},
    {"sh", VARIATIONS, make_single, &shaker},
    {"click", VARIATIONS, make_single, &clave},
    {"drum", 24, make_member, whole_kit},
    {"perc", 12, make_member, percussion},
    {"tabla", 24, make_member, tablas},
    {"breaks125", 2, make_break, &(const double){125}},
    {"breaks152", 2, make_break, &(const double){152}},
    {"breaks165", 2, make_break, &(const double){165}},
    {0},
};
