// The effects of tidalc's own design. Each leaves the sound as it is while its control is 0.
#include "runtime/synth/extras.h"

#include "runtime/base/hash.h"

#define FUNDAMENTAL 400 // hertz below which the pitch to divide is looked for
#define LOUDEST 0.6     // that a distortion gets: a little under a centred drum

bool extras_wanted(const parameters *k) {
  static const parameter amounts[] = {
      PARAMETER_WAVELOSS, PARAMETER_FSHIFT, PARAMETER_FSHIFTNOTE, PARAMETER_TRIODE,
      PARAMETER_KRUSH,    PARAMETER_OCTER,  PARAMETER_OCTERSUB,   PARAMETER_OCTERSUBSUB,
      PARAMETER_RING,     PARAMETER_DISTORT};
  for (size_t i = 0; i < sizeof amounts / sizeof *amounts; i++)
    if (k->value[amounts[i]] != 0)
      return true;
  return false;
}

void extras_tune(extras *e, const parameters *k, double rate) {
  biquad_tune(&e->krush, LOW_PASS, k->value[PARAMETER_KCUTOFF], 1, rate);
  biquad_tune(&e->fundamental, LOW_PASS, FUNDAMENTAL, M_SQRT2, rate);
}

static unsigned count_waves(wave_counter *c, double x) {
  c->count += c->last <= 0 && x > 0;
  c->last = x;
  return c->count;
}

static void run_waveloss(extras *e, double percent, stereo *frames, int count) {
  for (int i = 0; i < count; i++)
    for (int side = 0; side < 2; side++) {
      uint64_t chance = hash_number(HASH_START, count_waves(&e->lossy[side], frames[i][side]));
      frames[i][side] *= (double)(chance % 100) >= percent;
    }
}

// Passes a frame through one of two chains of all-pass filters, whose outputs are a quarter turn
// apart at every audible frequency once the first is a frame late. The figures are Olli
// Niemitalo's.
static stereo turn(extras *e, int chain, stereo x) {
  static const double poles[2][SHIFTER_STAGES] = {
      {0.6923878, 0.9360654322959, 0.9882295226860, 0.9987488452737},
      {0.4021921162426, 0.8561710882420, 0.9722909545651, 0.9952884791278}};
  stereo(*past)[2] = e->turned[chain];
  for (int stage = 0; stage <= SHIFTER_STAGES; stage++) {
    stereo before_last = past[stage][1];
    past[stage][1] = past[stage][0];
    past[stage][0] = x;
    if (stage < SHIFTER_STAGES)
      x = settled_pair(poles[chain][stage] * poles[chain][stage] * (x + past[stage + 1][1]) -
                       before_last);
  }
  return past[SHIFTER_STAGES][chain == 0];
}

static void run_shift(extras *e, double step, stereo *frames, int count) {
  double cosine[BLOCK], sine[BLOCK], behind = e->shift_phase - 0.25;
  oscillate(&behind, step, sine, count);
  oscillate(&e->shift_phase, step, cosine, count);
  for (int i = 0; i < count; i++)
    frames[i] = turn(e, 0, frames[i]) * cosine[i] + turn(e, 1, frames[i]) * sine[i];
}

// Only the lower half of the wave is flattened, which gives even harmonics.
static void run_triode(extras *e, double drive, double rate, stereo *frames, int count) {
  for (int i = 0; i < count; i++)
    for (int side = 0; side < 2; side++) {
      double x = frames[i][side], bent = x / (1 - drive * lesser(x, 0));
      frames[i][side] = x + without_offset(bent - x, &e->triode_offset[side], rate);
    }
}

// Blends in a copy that has been driven into saturation, and then through the filter, if any.
static void saturate(double drive, double share, biquad *filter, stereo *frames, int count) {
  stereo driven[BLOCK];
  for (int i = 0; i < count; i++) {
    stereo x = drive * frames[i];
    driven[i] = LOUDEST * x / (stereo){sqrt(1 + x[0] * x[0]), sqrt(1 + x[1] * x[1])};
  }
  if (filter)
    biquad_run(filter, driven, count);
  for (int i = 0; i < count; i++)
    frames[i] += lesser(share, 1) * (driven[i] - frames[i]);
}

// Folding the wave doubles its pitch, and turning over every other wave of that halves it again.
static void run_octaves(extras *e, const double *value, double rate, stereo *frames, int count) {
  stereo low[BLOCK];
  memcpy(low, frames, count * sizeof *low);
  biquad_run(&e->fundamental, low, count);
  for (int i = 0; i < count; i++)
    for (int side = 0; side < 2; side++) {
      unsigned wave = count_waves(&e->divided[side], low[i][side]);
      double above = 2 * without_offset(fabs(frames[i][side]), &e->octave_offset[side], rate);
      double below = (wave & 1 ? 1 : -1) * value[PARAMETER_OCTERSUB] +
                     (wave & 2 ? 1 : -1) * value[PARAMETER_OCTERSUBSUB];
      frames[i][side] += value[PARAMETER_OCTER] * above + below * fabs(low[i][side]);
    }
}

static void run_ring(extras *e, double share, double step, stereo *frames, int count) {
  double wave[BLOCK];
  oscillate(&e->ring_phase, step, wave, count);
  for (int i = 0; i < count; i++)
    frames[i] *= 1 - share + share * wave[i];
}

void extras_run(extras *e, const parameters *k, double rate, int64_t age, stereo *frames,
                int count) {
  const double *value = k->value;
  if (value[PARAMETER_WAVELOSS] > 0)
    run_waveloss(e, value[PARAMETER_WAVELOSS], frames, count);
  if (value[PARAMETER_FSHIFT] != 0 || value[PARAMETER_FSHIFTNOTE] != 0)
    run_shift(e, (value[PARAMETER_FSHIFT] + value[PARAMETER_FSHIFTNOTE] * e->pitch) / rate, frames,
              count);
  if (value[PARAMETER_TRIODE] > 0)
    run_triode(e, value[PARAMETER_TRIODE], rate, frames, count);
  if (value[PARAMETER_KRUSH] > 0)
    saturate(2 + 4 * value[PARAMETER_KRUSH], value[PARAMETER_KRUSH], &e->krush, frames, count);
  if (value[PARAMETER_OCTER] > 0 || value[PARAMETER_OCTERSUB] > 0 ||
      value[PARAMETER_OCTERSUBSUB] > 0)
    run_octaves(e, value, rate, frames, count);
  if (value[PARAMETER_RING] > 0) {
    double hertz = value[PARAMETER_RINGF] + value[PARAMETER_RINGDF] * (double)age / rate;
    run_ring(e, value[PARAMETER_RING], hertz / rate, frames, count);
  }
  if (value[PARAMETER_DISTORT] > 0)
    saturate(2 + 40 * value[PARAMETER_DISTORT], 4 * value[PARAMETER_DISTORT], NULL, frames, count);
}
