// tidalc's own synthesisers: four plain waves and three noises.
#include "runtime/synth/instruments/instrument.h"

static const double attack_seconds = 0.003, release_seconds = 0.015;

// The levels make the sounds about equally loud, and leave room for a chord over the drums.
static block envelope(note *n, double level) {
  double *last = UNIT_STATE(&n->units, double), from = *last;
  double time = time_next(&n->units), length = n->full_length;
  double kept = 1 - 0.99 * clamp(control_of(n, PARAMETER_DECAY), 0, 1);
  *last = level * (kept < 1 ? pow(kept, time / length) : 1) *
          half_cosine(time / lesser(attack_seconds, length / 4)) *
          half_cosine((length - time) / lesser(release_seconds, length / 4));
  return ramp(from, *last);
}

static block wave(note *n, units *u, waveform shape, double level) {
  struct {
    uint32_t phase, step;
  } *state = unit_state(u, sizeof *state);
  double step = n->hertz / u->rate;
  const float *table = n->tables ? wavetables_pick(n->tables, shape, step) : NULL;
  block sound = {0};
  // It glides from the pitch of the last block, since steps would add sidebands.
  uint32_t goal = phase_of(step), now = u->age == 0 ? goal : state->step;
  uint32_t glide = (uint32_t)((int32_t)(goal - now) / BLOCK), phase = state->phase;
  for (int i = 0; table && i < BLOCK; i++, phase += now, now += glide)
    floats_of(&sound)[i] = wave_at(table, phase);
  state->phase = phase;
  state->step = goal;
  return sound * envelope(n, level);
}

static block sine_wave(note *n, units *u) { return wave(n, u, WAVE_SINE, 0.55); }
static block triangle_wave(note *n, units *u) { return wave(n, u, WAVE_TRIANGLE, 0.62); }
static block square_wave(note *n, units *u) { return wave(n, u, WAVE_SQUARE, 0.28); }
static block saw_wave(note *n, units *u) { return wave(n, u, WAVE_SAW, 0.45); }

// It draws from the note's own generator, so that scripts keep the noise that they have always had.
static block white_block(units *u) {
  block sound;
  uint64_t seed = u->seed;
  for (int i = 0; i < BLOCK; i++)
    floats_of(&sound)[i] = (float)white_noise(&seed);
  if (!u->trial)
    u->seed = seed;
  return sound;
}

static block white(note *n, units *u) { return white_block(u) * envelope(n, 0.25); }

// Low-pass filters three octaves apart add up to a slope of 3 dB an octave.
static block pink(note *n, units *u) {
  block source = white_block(u), sound = 0.04F * source;
  for (int pole = 0; pole < 3; pole++) {
    double hertz = 60 << (3 * pole), share = 1 - exp(-TAU * hertz / u->rate);
    sound += one_pole(u, 1 - share, share * sqrt(60 / hertz), 0, source);
  }
  return sound * envelope(n, 2);
}

// Falls by 6 dB an octave above the band's centre, and has no offset.
static block brown(note *n, units *u) {
  return filter(u, BAND_PASS, 70, 1.5, white_block(u)) * envelope(n, 5);
}

const instrument plain_instruments[] = {
    {"sine", sine_wave, "decay"},     {"triangle", triangle_wave, "decay"},
    {"square", square_wave, "decay"}, {"sawtooth", saw_wave, "decay"},
    {"white", white, "decay"},        {"pink", pink, "decay"},
    {"brown", brown, "decay"},        {0},
};
