// The spectral effects. As in SuperDirt, each has a transform of its own: frames of 2048 that
// overlap by half, with a sine window before and after. So each delays the sound by 1984 frames.
//
// Bin 0 is 0 Hz and bin HOP is half the rate. Most effects change only the bins between them.
#include "runtime/synth/effects/spectral.h"

#include <stdlib.h>

#include "runtime/base/log.h"

static const parameter spectral_controls[] = {
    PARAMETER_FREEZE, PARAMETER_COMB,   PARAMETER_SMEAR, PARAMETER_SCRAM, PARAMETER_BINSHIFT,
    PARAMETER_HBRICK, PARAMETER_LBRICK, PARAMETER_REAL,  PARAMETER_IMAG,  PARAMETER_ENHANCE};

bool spectral_is_wanted(const parameters *k) {
  for (size_t i = 0; i < sizeof spectral_controls / sizeof *spectral_controls; i++)
    if (parameters_have(k, spectral_controls[i]))
      return true;
  return false;
}

#if HAVE_KISSFFT
#include <kiss_fftr.h>

enum { SIZE = 2048, HOP = SIZE / 2, BINS = HOP - 1 };

typedef kiss_fft_cpx bin;

struct spectral_plan {
  kiss_fftr_cfg forward, inverse;
  float window[SIZE];
};

spectral_plan *spectral_plan_new(void) {
  spectral_plan *plan = malloc(sizeof *plan);
  if (!plan)
    return NULL;
  plan->forward = kiss_fftr_alloc(SIZE, false, NULL, NULL);
  plan->inverse = kiss_fftr_alloc(SIZE, true, NULL, NULL);
  for (int i = 0; i < SIZE; i++)
    plan->window[i] = (float)sin(M_PI * i / SIZE);
  if (plan->forward && plan->inverse)
    return plan;
  spectral_plan_free(plan);
  return NULL;
}

void spectral_plan_free(spectral_plan *plan) {
  if (plan) {
    kiss_fftr_free(plan->forward);
    kiss_fftr_free(plan->inverse);
  }
  free(plan);
}

// What an effect is given for one frame of the transform.
typedef struct {
  bin *bins; // the BINS inner ones; bins[-1] and bins[BINS] are the two ends
  const double *value;
  void *state;
  int64_t index; // counts the frames
  uint64_t *seed;
} spectrum;

static block transformed(units *u, const spectral_plan *plan, const double *value,
                         void (*effect)(spectrum *s), size_t state_size, block x) {
  struct {
    float input[SIZE], output[HOP], overlap[HOP];
  } *t = unit_state(u, sizeof *t);
  void *state = unit_state(u, state_size);
  int filled = (int)(u->age % HOP) + BLOCK;
  memcpy(t->input + HOP + filled - BLOCK, &x, sizeof x);
  if (filled == HOP) {
    float frames[SIZE];
    bin bins[HOP + 1];
    for (int i = 0; i < SIZE; i++)
      frames[i] = t->input[i] * plan->window[i];
    memcpy(t->input, t->input + HOP, HOP * sizeof(float));
    kiss_fftr(plan->forward, frames, bins);
    effect(&(spectrum){bins + 1, value, state, u->age / HOP, &u->seed});
    kiss_fftri(plan->inverse, bins, frames);
    for (int i = 0; i < HOP; i++) {
      t->output[i] = t->overlap[i] + frames[i] * plan->window[i] / SIZE;
      t->overlap[i] = frames[HOP + i] * plan->window[HOP + i] / SIZE;
    }
  }
  memcpy(&x, t->output + filled % HOP, sizeof x);
  return x;
}

// ---- Bins as complex numbers ----

static float magnitude(bin x) { return sqrtf(x.r * x.r + x.i * x.i); }

static bin product(bin a, bin b) { return (bin){a.r * b.r - a.i * b.i, a.r * b.i + a.i * b.r}; }

// The same phase with another magnitude.
static bin with_magnitude(bin x, float size) {
  float old = magnitude(x);
  return old > 1e-15F ? (bin){x.r / old * size, x.i / old * size} : (bin){size, 0};
}

static void silence(bin *first, int count) { memset(first, 0, (size_t)count * sizeof *first); }

// ---- The effects ----

typedef struct {
  float magnitude;
  bin phase, step; // both of magnitude 1
} frozen_bin;

static void freeze(spectrum *s) {
  bool is_frozen = s->value[PARAMETER_FREEZE] > 0;
  for (int j = 0; s->index > 0 && j < BINS; j++) {
    frozen_bin *held = (frozen_bin *)s->state + j;
    if (is_frozen && s->index > 2) {
      held->phase = with_magnitude(product(held->phase, held->step), 1);
    } else {
      bin phase = with_magnitude(s->bins[j], 1);
      held->step = product(phase, (bin){held->phase.r, -held->phase.i});
      held->phase = phase;
    }
    if (!is_frozen || s->index == 1)
      held->magnitude = magnitude(s->bins[j]);
    else
      s->bins[j] = product(held->phase, (bin){held->magnitude, 0});
  }
}

static void spectral_comb(spectrum *s) {
  double amount = s->value[PARAMETER_COMB];
  for (int k = 0; k <= HOP; k++)
    if (fmod(k * amount / 4, 1) > 1 - amount)
      silence(&s->bins[k - 1], 1);
}

static void smear(spectrum *s) {
  int reach = (int)lesser(pow(64, s->value[PARAMETER_SMEAR]), BINS);
  double sums[BINS + 1] = {0}; // of the magnitudes below each bin
  for (int j = 0; j < BINS; j++)
    sums[j + 1] = sums[j] + magnitude(s->bins[j]);
  for (int j = 0; j < BINS; j++) {
    double sum = sums[j + reach < BINS ? j + reach + 1 : BINS] - sums[j > reach ? j - reach : 0];
    s->bins[j] = with_magnitude(s->bins[j], (float)(sum / (2 * reach + 1)));
  }
}

typedef struct {
  int16_t order[BINS]; // the bins, shuffled
  float draws[BINS];   // for each of those, where its replacement lies in the range around it
} scrambling;

static void scramble(spectrum *s) {
  scrambling *plan = s->state;
  for (int i = 0; s->index == 0 && i < BINS; i++)
    plan->order[i] = (int16_t)i;
  for (int i = 0; s->index == 0 && i < BINS; i++) {
    int other = (int)(random_share(s->seed) * (BINS - i));
    int16_t kept = plan->order[i];
    plan->order[i] = plan->order[other];
    plan->order[other] = kept;
    plan->draws[i] = (float)random_share(s->seed);
  }
  bin before[BINS];
  memcpy(before, s->bins, sizeof before);
  int count = (int)(BINS * s->value[PARAMETER_SCRAM]);
  for (int i = 0; i < count; i++) {
    int j = plan->order[i];
    double low = greater(j - count, 0), high = lesser(j + count, BINS - 1);
    s->bins[j] = before[(int)(low + plan->draws[i] * (high - low))];
  }
}

static void add_to_bin(spectrum *s, int j, bin x, double share) {
  if (j >= 0 && j < BINS)
    s->bins[j] = (bin){s->bins[j].r + (float)share * x.r, s->bins[j].i + (float)share * x.i};
}

static void shift_bins(spectrum *s) {
  double amount = s->value[PARAMETER_BINSHIFT], stretch = 0.01 + 3.99 * clamp(amount, 0, 1);
  bin before[BINS];
  memcpy(before, s->bins, sizeof before);
  silence(s->bins, BINS);
  for (int j = 0; j < BINS; j++) {
    double position = 10 * amount + j * stretch, below = floor(position);
    add_to_bin(s, (int)below, before[j], 1 - (position - below));
    add_to_bin(s, (int)below + 1, before[j], position - below);
  }
}

static void cut_lows(spectrum *s) {
  silence(s->bins - 1, 1 + (int)lesser(0.6 * BINS * s->value[PARAMETER_HBRICK], BINS));
}

static void cut_highs(spectrum *s) {
  int count = (int)(BINS * s->value[PARAMETER_LBRICK]);
  silence(s->bins + BINS - count, count + 1);
}

static void conformal_map(spectrum *s) {
  float a = (float)(0.01 + 1.99 * s->value[PARAMETER_REAL]);
  float b = (float)(0.01 + 9.99 * s->value[PARAMETER_IMAG]);
  for (bin *x = s->bins; x < s->bins + BINS; x++) {
    float c = 1 - x->r * a - x->i * b, d = x->r * b - x->i * a;
    float real = (x->r - a) * c + (x->i - b) * d, imaginary = (x->i - b) * c - real * d;
    float divisor = (float)greater(c * c + d * d, 0.001);
    *x = (bin){real / divisor, imaginary / divisor};
  }
}

static void enhance(spectrum *s) {
  double amount = s->value[PARAMETER_ENHANCE], ratio = 1 + 4 * amount;
  float sizes[BINS];
  for (int j = 0; j < BINS; j++)
    sizes[j] = magnitude(s->bins[j]);
  for (int j = (int)lesser(BINS / ratio, BINS - 1); j > 0; j--)
    for (int i = 1, to; i < 1 + 15 * amount && (to = (int)lround(i * j * ratio)) < BINS; i++)
      sizes[to] += (float)(0.99 * amount / i) * sizes[j];
  for (int j = 0; j < BINS; j++)
    s->bins[j] = with_magnitude(s->bins[j], sizes[j]);
}

block spectral_run(units *u, const spectral_plan *plan, const parameters *k, block x) {
  static const struct {
    parameter control, other_control;
    void (*effect)(spectrum *s);
    size_t state_size;
    bool saturates;
  } effects[] = {
      {PARAMETER_FREEZE, PARAMETER_FREEZE, freeze, BINS * sizeof(frozen_bin)},
      {PARAMETER_COMB, PARAMETER_COMB, spectral_comb},
      {PARAMETER_SMEAR, PARAMETER_SMEAR, smear},
      {PARAMETER_SCRAM, PARAMETER_SCRAM, scramble, sizeof(scrambling)},
      {PARAMETER_BINSHIFT, PARAMETER_BINSHIFT, shift_bins},
      {PARAMETER_HBRICK, PARAMETER_HBRICK, cut_lows},
      {PARAMETER_LBRICK, PARAMETER_LBRICK, cut_highs},
      {PARAMETER_REAL, PARAMETER_IMAG, conformal_map, .saturates = true},
      {PARAMETER_ENHANCE, PARAMETER_ENHANCE, enhance, .saturates = true},
  };
  for (size_t i = 0; plan && i < sizeof effects / sizeof *effects; i++) {
    if (!parameters_have(k, effects[i].control) && !parameters_have(k, effects[i].other_control))
      continue;
    x = transformed(u, plan, k->value, effects[i].effect, effects[i].state_size, x);
    x = effects[i].saturates ? saturated(x) : x;
  }
  return x;
}

#else

spectral_plan *spectral_plan_new(void) { return NULL; }
void spectral_plan_free(spectral_plan *plan) { (void)plan; }

block spectral_run(units *u, const spectral_plan *plan, const parameters *k, block x) {
  (void)plan, (void)k;
  if (u->trial)
    log_warning_once("the spectral effects do nothing: this build lacks kissfft");
  return x;
}

#endif
