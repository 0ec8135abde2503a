// The effects of a voice, in SuperDirt's order and by its formulas.
#include "runtime/synth/effects/effects.h"

#include "runtime/dsp/delays.h"
#include "runtime/dsp/envelopes.h"
#include "runtime/dsp/filters.h"
#include "runtime/dsp/oscillators.h"

// ---- Filters ----

enum { FORMANTS = 5 };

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

static const vowel *find_vowel(char letter) {
  for (size_t i = 0; letter && i < sizeof vowels / sizeof *vowels; i++)
    if (vowels[i].letter == letter)
      return &vowels[i];
  return NULL;
}

// Whether values that follow from the controls must be computed for this block.
static bool may_have_changed(const units *u, const parameters *k) {
  return u->age == 0 || k->has_buses;
}

static block run_vowel(units *u, const parameters *k, const vowel *v, block x) {
  double *gains = unit_state(u, (FORMANTS + 1) * sizeof(double)); // the last is the input's
  double resonance = k->value[PARAMETER_RESONANCE], angle = M_PI * (1 + 3 * resonance) / 8;
  if (may_have_changed(u, k)) {
    for (int i = 0; i < FORMANTS; i++)
      gains[i] = pow(10, v->decibels[i] / 20) * (50 + 150 * resonance) * sin(angle) / 4;
    gains[FORMANTS] = cos(angle) / 4;
  }
  block sum = scaled(x, gains[FORMANTS]);
  for (int i = 0; i < FORMANTS; i++) {
    double width = 1 / (v->width[i] * (0.1 + 0.4 * resonance));
    sum += scaled(filter(u, BAND_PASS, v->hertz[i], width, x), gains[i]);
  }
  return sum;
}

static double audible(double hertz) { return greater(fabs(hertz), 20); }

static ALWAYS_INLINE block run_resonant(units *u, const parameters *k, filter_kind kind,
                                        parameter cutoff, parameter resonance, block x) {
  double *width = UNIT_STATE(u, double);
  if (may_have_changed(u, k))
    *width = pow(0.001, k->value[resonance]);
  return filter(u, kind, audible(k->value[cutoff]), *width, x);
}

static block run_band_pass(units *u, const double *value, block x) {
  double quality = greater(1, value[PARAMETER_BANDQ]);
  return scaled(filter(u, BAND_PASS, audible(value[PARAMETER_BANDF]), 1 / quality, x), quality);
}

static block run_dj_filter(units *u, double setting, block x) {
  x = filter(u, LOW_PASS, 20 * pow(500, lesser(2 * setting, 1)), 1, x);
  return filter(u, HIGH_PASS, 20 * pow(500, greater(2 * setting - 1, 0)), 1, x);
}

// Sixteen narrow bands, each with a delay of its own.
static block run_spectral_delay(units *u, const double *value, block x) {
  enum { BANDS = 16 };
  const double longest = 0.2 * u->rate;
  const delay_line *line = delay_write(u, longest * greater(value[PARAMETER_TSDELAY], 1), x);
  double hertz = 40, ratio = pow(425, 1.0 / (BANDS - 1));
  x *= 0.2F;
  for (int i = 1; i <= BANDS; i++, hertz *= ratio) {
    double frames =
        (i & (int)value[PARAMETER_XSDELAY]) * longest * value[PARAMETER_TSDELAY] / BANDS;
    x += 4 * filter(u, BAND_PASS, hertz, 0.005, delay_read(line, floor(frames)));
  }
  return x;
}

// ---- Distortions ----

static block run_shape(double shape, block x) {
  double drive = 2 * shape / (1 - shape);
  return scaled(x, 1 + drive) / (1 + scaled(absolute(x), drive));
}

static block run_crush(double bits, block x) {
  float steps = exp2f((float)bits - 1);
  FOR_EACH_QUAD(q, x) { *q = quad_round(*q * steps) * (1 / steps); }
  return x;
}

// SuperDirt starts at a file's second frame, so the first frame that it holds is that one.
static block run_coarse(units *u, double period, block x) {
  struct {
    double frames_held;
    float level;
  } *hold = unit_state(u, sizeof *hold);
  period = greater(period, 1);
  for (int i = 0; i < BLOCK; i++, hold->frames_held++) {
    bool is_starting = u->age + i <= 1;
    if (is_starting || hold->frames_held >= period) {
      hold->level = floats_of(&x)[i];
      hold->frames_held = is_starting ? 0 : hold->frames_held - period;
    }
    floats_of(&x)[i] = hold->level;
  }
  return x;
}

static block run_waveloss(units *u, double percent, block x) {
  struct {
    float last;
    bool has_crossed, is_silent;
  } *wave = unit_state(u, sizeof *wave);
  for (int i = 0; i < BLOCK; i++) {
    float now = floats_of(&x)[i];
    if (wave->last <= 0 && now > 0) {
      wave->is_silent = wave->has_crossed && 100 * random_share(&u->seed) < trunc(percent);
      wave->has_crossed = true;
    }
    wave->last = now;
    floats_of(&x)[i] = wave->is_silent ? 0 : now;
  }
  return x;
}

// Each wave is written to a buffer, which is read faster. So the reader runs ahead of the writer,
// through what earlier waves have left there.
static block run_squiz(units *u, double ratio, block x) {
  int length = (int)(0.1 * u->rate);
  struct {
    double read;
    int written;
    float last, buffer[];
  } *s = unit_state(u, sizeof *s + (size_t)length * sizeof(float));
  for (int i = 0; i < BLOCK; i++) {
    float now = floats_of(&x)[i];
    floats_of(&x)[i] = s->read < length ? s->buffer[(int)s->read] : 0;
    s->read += greater(ratio, 1);
    if (++s->written == length || (s->last < 0 && now >= 0))
      s->read = s->written = 0;
    s->buffer[s->written] = s->last = now;
  }
  return x;
}

static block run_triode(units *u, double triode, block x) {
  double drive = 10 * triode + 0.001;
  return without_dc(
      u, where_greater(x, block_of(0), x, scaled(saturated(scaled(x, drive)), 1 / drive)));
}

static ALWAYS_INLINE block run_krush(units *u, const double *value, block x) {
  float amount = (float)value[PARAMETER_KRUSH];
  double cutoff = value[PARAMETER_KCUTOFF] > 0 ? clamp(value[PARAMETER_KCUTOFF], 20, 10000) : 4000;
  block wet = x * (x + block_of(amount)) / (x * x + scaled(absolute(x), amount - 1) + 1);
  return pick(2 * amount, 2, (block[]){x, filter(u, LOW_PASS, cutoff, 1, wet)});
}

// Folding the wave doubles its pitch. Muting every other wave halves it, and so on.
static block run_octaves(units *u, const double *value, block x) {
  struct {
    float last;
    unsigned waves;
  } *counter = unit_state(u, sizeof *counter);
  block low = low_pass(u, 440, x);
  for (int i = 0; i < BLOCK; i++) {
    float now = floats_of(&low)[i];
    counter->waves += counter->last <= 0 && now > 0;
    counter->last = now;
    floats_of(&low)[i] *= (float)((counter->waves & 1) * value[PARAMETER_OCTERSUB] +
                                  ((counter->waves + 1) >> 1 & 1) * value[PARAMETER_OCTERSUBSUB]);
  }
  block above = scaled(without_dc(u, absolute(x)), 2 * value[PARAMETER_OCTER]);
  return low + pick(value[PARAMETER_OCTER], 3, (block[]){x, above, {0}});
}

static block run_distort(units *u, double amount, block x) {
  const block zero = {0};
  block excess = absolute(x) - 0.2F;
  excess = where_greater(zero, excess, 0.01F * excess * (1 + 500 * excess), excess);
  block body = ringing(u, 60, 0.1, x) + ringing(u, 61, 0.1, x) + ringing(u, 240, 0.05, x) +
               ringing(u, 3000 + 100 * slow_sine(u, 62, 0), 0.01, x);
  block m = where_greater(zero, x, -excess, excess) + scaled(body, 0.1 * amount);
  return pick(amount, 2, (block[]){x, 0.5F * soft_clipped(8 * m * m * m)});
}

// ---- Pitch ----

// Overlapping grains, each read from a delay line at another speed.
static block run_pitch_shift(units *u, const effect_settings *settings, block x) {
  enum { GRAINS = 4 };
  const double longest_window = 0.18, max_ratio = 4, *value = settings->parameters->value;
  double *starts = unit_state(u, GRAINS * sizeof(double)); // each grain's first delay, or 0
  const delay_line *line = delay_write(u, (max_ratio + 1) * longest_window * u->rate, x);
  double window = 0.01 + (longest_window - 0.01) * clamp((settings->length - 0.01) / 0.29, 0, 1);
  int hop = (int)lround(window * u->rate / GRAINS), length = GRAINS * hop;
  double ratio = value[PARAMETER_PSRATE],
         spread = lesser(value[PARAMETER_PSDISP], window) * u->rate;
  block sum = {0};
  for (int grain = 0; grain < GRAINS; grain++) {
    block delays, weights;
    int age = (int)((u->age + length - (grain + 1) * hop) % length);
    for (int i = 0; i < BLOCK; i++, age = age + 1 == length ? 0 : age + 1) {
      if (age == 0 && u->age + i > 0)
        starts[grain] = 2 + greater(ratio - 1, 0) * length + spread * random_share(&u->seed);
      floats_of(&delays)[i] = (float)(starts[grain] + (1 - ratio) * age);
      floats_of(&weights)[i] =
          starts[grain] > 0 ? (float)(0.5 - fabs((double)age / length - 0.5)) : 0;
    }
    sum += weights * delay_read_varying(line, delays);
  }
  return sum;
}

// Two chains of all-pass filters, whose outputs are a quarter turn apart at every audible frequency
// once the first is a frame late. The coefficients are Olli Niemitalo's.
static block_pair quadrature(units *u, block x) {
  enum { STAGES = 4 };
  static const float poles[STAGES][2] = {{0.6923878F, 0.4021921162426F},
                                         {0.9360654322959F, 0.8561710882420F},
                                         {0.9882295226860F, 0.9722909545651F},
                                         {0.9987488452737F, 0.9952884791278F}};
  // A stage has a delay of two frames, so a quad holds both chains for two frames.
  quad *past = unit_state(u, (STAGES + 1) * sizeof(quad));
  block_pair out;
  for (int i = 0; i < BLOCK; i += 2) {
    float first = floats_of(&x)[i], second = floats_of(&x)[i + 1], late = past[STAGES][2];
    quad y = {first, first, second, second};
    for (int stage = 0; stage < STAGES; stage++) {
      quad pole = {poles[stage][0], poles[stage][1], poles[stage][0], poles[stage][1]};
      quad next = pole * pole * (y + past[stage + 1]) - past[stage];
      past[stage] = y;
      y = quad_flush_tiny(next);
    }
    past[STAGES] = y;
    floats_of(&out.left)[i] = late, floats_of(&out.left)[i + 1] = y[0];
    floats_of(&out.right)[i] = y[1], floats_of(&out.right)[i + 1] = y[3];
  }
  return out;
}

static block run_frequency_shift(units *u, double hertz, block x) {
  block_pair turned = quadrature(u, x);
  return turned.left * sine(u, hertz, 0.25) + turned.right * sine(u, hertz, 0);
}

static block run_ring(units *u, const double *value, block x) {
  double from = value[PARAMETER_RINGF], to = from + value[PARAMETER_RINGDF];
  double hertz = geometric_move(time_now(u), clamp(from, 20, 20000), clamp(to, 20, 20000), 1);
  return x * (1 + scaled(sine(u, hertz, 0), from == 0 ? 0 : value[PARAMETER_RING]));
}

// ---- Envelopes and modulation ----

// An attack with nothing after it stays open, where SuperDirt falls silent.
static double release_start(const parameters *k) {
  bool closes = parameters_have(k, PARAMETER_RELEASE) ||
                (parameters_have(k, PARAMETER_ATTACK) && parameters_have(k, PARAMETER_HOLD));
  return closes ? k->value[PARAMETER_ATTACK] + k->value[PARAMETER_HOLD] : INFINITY;
}

// No shorter than this, or it would click.
static double release_length(const parameters *k) {
  return greater(k->value[PARAMETER_RELEASE], 0.001);
}

// The times are in seconds.
static block trapezoid_block(const units *u, double attack, double falls_at, double release,
                             double curve) {
  double now = time_now(u), next = time_next(u), end = lesser(falls_at + release, 1e6);
  block rise = attack > 1e-9 ? clipped(ramp(now / attack, next / attack), 0, 1) : block_of(1);
  release = greater(release, 1e-9);
  block fall = clipped(ramp((end - now) / release, (end - next) / release), 0, 1);
  for (int i = 0; curve != 0 && i < BLOCK; i++) {
    floats_of(&rise)[i] = (float)curved(floats_of(&rise)[i], curve);
    floats_of(&fall)[i] = (float)(1 - curved(1 - floats_of(&fall)[i], curve));
  }
  return rise * fall;
}

static block tilt_envelope(const units *u, const double *value, double length) {
  double plateau = value[PARAMETER_PLAT] * length, sloping = length - plateau;
  double attack = value[PARAMETER_TILT] * sloping;
  return trapezoid_block(u, attack, attack + plateau, sloping - attack, value[PARAMETER_CURVE]);
}

// Strudel's envelope, in straight lines. With a decay and no sustain level, it falls to silence.
static double adsr_level(const parameters *k, double time) {
  const double *value = k->value;
  double end = 0, attack = value[PARAMETER_AMPATTACK], release = value[PARAMETER_AMPRELEASE];
  parameters_length(k, &end);
  bool falls = parameters_have(k, PARAMETER_AMPSUSTAIN) || parameters_have(k, PARAMETER_AMPDECAY);
  double held = clamp(time, 0, end - release), fall = falls ? 1 - value[PARAMETER_AMPSUSTAIN] : 0;
  double level = held < attack ? held / attack
                               : 1 - fall * lesser((held - attack) / value[PARAMETER_AMPDECAY], 1);
  return level * clamp((end - time) / release, 0, 1);
}

static block run_tremolo(units *u, const double *value, block x) {
  double half = value[PARAMETER_TREMOLODEPTH] / 2;
  return x * (block_of(1 - half) + scaled(sine(u, value[PARAMETER_TREMOLORATE], 0.25), half));
}

static block run_phaser(units *u, const double *value, block x) {
  block seconds = 0.0094F + 0.0006F * sine(u, value[PARAMETER_PHASERRATE], 0.25);
  block late = delay_read_varying(delay_write(u, 0.011 * u->rate, x), scaled(seconds, u->rate));
  return x + scaled(late, value[PARAMETER_PHASERDEPTH]);
}

// ---- The chain ----

#define HAS(name) parameters_have(k, PARAMETER_##name)

static bool has_octaves(const parameters *k) {
  return HAS(OCTER) || HAS(OCTERSUB) || HAS(OCTERSUBSUB);
}
static bool has_shift(const parameters *k) { return HAS(FSHIFT) || HAS(FSHIFTNOTE); }
static bool has_envelope(const parameters *k) { return HAS(ATTACK) || HAS(RELEASE); }
static bool has_spectral_delay(const parameters *k) { return HAS(XSDELAY) || HAS(TSDELAY); }

block effects_run(units *u, const effect_settings *settings, block x) {
  const parameters *k = settings->parameters;
  const double *value = k->value;
  if (find_vowel(k->vowel))
    x = run_vowel(u, k, find_vowel(k->vowel), x);
  if (HAS(SHAPE))
    x = run_shape(value[PARAMETER_SHAPE], x);
  if (HAS(HCUTOFF))
    x = run_resonant(u, k, HIGH_PASS, PARAMETER_HCUTOFF, PARAMETER_HRESONANCE, x);
  if (HAS(BANDF))
    x = run_band_pass(u, value, x);
  if (HAS(CRUSH))
    x = run_crush(value[PARAMETER_CRUSH], x);
  if (HAS(COARSE))
    x = run_coarse(u, value[PARAMETER_COARSE], x);
  if (HAS(CUTOFF))
    x = run_resonant(u, k, LOW_PASS, PARAMETER_CUTOFF, PARAMETER_RESONANCE, x);
  if (HAS(PSRATE))
    x = run_pitch_shift(u, settings, x);
  if (has_envelope(k))
    x *= trapezoid_block(u, value[PARAMETER_ATTACK], release_start(k), release_length(k),
                         value[PARAMETER_CURVE]);
  if (parameters_have_adsr(k))
    x *= ramp(adsr_level(k, time_now(u)), adsr_level(k, time_next(u)));
  if (HAS(TILT))
    x *= tilt_envelope(u, value, settings->length);
  if (HAS(TREMOLORATE))
    x = run_tremolo(u, value, x);
  if (HAS(PHASERRATE))
    x = run_phaser(u, value, x);
  if (HAS(WAVELOSS))
    x = run_waveloss(u, value[PARAMETER_WAVELOSS], x);
  if (HAS(SQUIZ))
    x = run_squiz(u, value[PARAMETER_SQUIZ], x);
  if (has_shift(k))
    x = run_frequency_shift(
        u, value[PARAMETER_FSHIFT] + value[PARAMETER_FSHIFTNOTE] * settings->pitch, x);
  if (HAS(TRIODE))
    x = run_triode(u, value[PARAMETER_TRIODE], x);
  if (HAS(KRUSH))
    x = run_krush(u, value, x);
  if (has_octaves(k))
    x = run_octaves(u, value, x);
  if (HAS(RING))
    x = run_ring(u, value, x);
  if (HAS(DISTORT))
    x = run_distort(u, value[PARAMETER_DISTORT], x);
  if (has_spectral_delay(k))
    x = run_spectral_delay(u, value, x);
  if (spectral_is_wanted(k))
    x = spectral_run(u, settings->plan, k, x);
  if (HAS(DJF))
    x = run_dj_filter(u, value[PARAMETER_DJF], x);
  units_advance(u);
  return x;
}

effects_kind effects_kind_of(const parameters *k) {
  if (HAS(WAVELOSS) || HAS(SCRAM) || HAS(PSDISP))
    return EFFECTS_RANDOM;
  if (HAS(SHAPE) || HAS(CRUSH) || HAS(TRIODE) || HAS(KRUSH) || HAS(DISTORT) || HAS(REAL) ||
      HAS(IMAG) || HAS(ENHANCE))
    return EFFECTS_NONLINEAR;
  bool has_any = find_vowel(k->vowel) || HAS(HCUTOFF) || HAS(BANDF) || HAS(COARSE) || HAS(CUTOFF) ||
                 HAS(PSRATE) || has_envelope(k) || parameters_have_adsr(k) || HAS(TILT) ||
                 HAS(TREMOLORATE) || HAS(PHASERRATE) || HAS(SQUIZ) || has_shift(k) ||
                 has_octaves(k) || HAS(RING) || has_spectral_delay(k) || spectral_is_wanted(k) ||
                 HAS(DJF);
  return has_any ? EFFECTS_LINEAR : EFFECTS_NONE;
}

double effects_length(const parameters *k) {
  const double ringing_seconds = 0.05; // of the effects after the envelope
  if (HAS(DISTORT) || has_spectral_delay(k) || spectral_is_wanted(k))
    return INFINITY;
  return release_start(k) + release_length(k) + ringing_seconds;
}
