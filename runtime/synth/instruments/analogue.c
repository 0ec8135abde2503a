// SuperDirt's synthesisers with a swept ladder filter.
#include "runtime/synth/instruments/instrument.h"

static const double max_cutoff = 22000;

static double lowest_cutoff(const note *n) {
  return lesser(10 * n->hertz * control_of(n, PARAMETER_PITCH1), max_cutoff);
}

static double highest_cutoff(const note *n) {
  return lesser(lowest_cutoff(n) * (1 + control_of(n, PARAMETER_LFO)), max_cutoff);
}

// `sweep` goes from -1 to 1.
static block swept_ladder(note *n, double sweep, block x) {
  double low = lowest_cutoff(n), cutoff = low + (highest_cutoff(n) - low) * (1 + sweep) / 2;
  return ladder(&n->units, cutoff, 4 * control_or(n, PARAMETER_RESONANCE, 0.2), x);
}

static double sweep_hertz(const note *n, double divisor) {
  return n->hertz * control_of(n, PARAMETER_RATE) / divisor;
}

static double interval(const note *n) { return semitones(control_of(n, PARAMETER_SEMITONE)); }

static block supersaw(note *n, units *u) {
  double f = n->hertz, voice = control_or(n, PARAMETER_VOICE, 0.5);
  block x = saw(u, f * (1 - voice / 50), 0) + saw(u, f, 0) + saw(u, f * (1 + voice / 50), 0) +
            triangle(u, f * interval(n), voice / 4);
  x = swept_ladder(n, slow_triangle(u, sweep_hertz(n, 64), 0.125), 0.5F * x);
  return 2 * saturated(x) * note_pad(n, 0.05, -3);
}

static block supersquare(note *n, units *u) {
  block width = block_of(control_or(n, PARAMETER_VOICE, 0.5));
  block x = 0.7F * pulse(u, n->hertz, width) + 0.3F * pulse(u, n->hertz / interval(n), width);
  x = swept_ladder(n, slow_sine(u, sweep_hertz(n, 64), 0), x);
  return 2 * saturated(x) * note_pad(n, 0.05, -3);
}

// A square wave, times itself `periods` of the note later.
static block modulated_pulse(note *n, units *u, double hertz, double periods) {
  block square = saw(u, hertz, 0) - saw(u, hertz, 0.5);
  return square * delayed(u, 0.2 * u->rate, periods * u->rate / n->hertz, square);
}

static block superpwm(note *n, units *u) {
  double shift = control_or(n, PARAMETER_VOICE, 0.5) * n->progress;
  block x = 0.7F * modulated_pulse(n, u, n->hertz, shift) +
            0.3F * modulated_pulse(n, u, n->hertz / interval(n), 0.1 + shift);
  x = swept_ladder(n, slow_sine(u, sweep_hertz(n, 32), 0), x);
  double opening = segments(n->progress * control_of(n, PARAMETER_RATE), 3,
                            (double[]){0.1, 1, 0.5, 0.2}, (double[]){0.1, 0.3, 0.5}, -3);
  x = ladder(u, lesser(1.1 * highest_cutoff(n) * opening, max_cutoff), 3, x);
  return 5 * saturated(x) * note_pad(n, 0.05, -3);
}

static block supercomparator(note *n, units *u) {
  static const double modes[] = {1,      2.188,  5.091,  8.529,  8.95,   9.305,  13.746, 14.653,
                                 19.462, 22.003, 24.888, 25.991, 26.085, 30.509, 33.608, 35.081};
  enum { MODES = sizeof modes / sizeof *modes };
  double f = n->hertz, power = clamp(control_or(n, PARAMETER_VOICE, 0.5) / 5, -10, 10);
  block source = skewed_triangle(u, f, n->progress, 0);
  block_pair x = {0};
  for (int i = 0; i < MODES; i++) {
    block threshold = triangle(u, pow(modes[i], power), 0);
    spread_into(&x, i, MODES, where_greater(source, threshold, block_of(1), block_of(0)));
  }
  double wobble = slow_sine(u, sweep_hertz(n, 64), 0) / 2 + drift(u, 1);
  double cutoff = f * (4 * control_of(n, PARAMETER_PITCH1) + control_of(n, PARAMETER_LFO) * wobble);
  double feedback = 4 * control_or(n, PARAMETER_RESONANCE, 0.5);
  x.left = ladder(u, cutoff, feedback, x.left);
  x.right = ladder(u, cutoff, feedback, x.right);
  return note_stereo(n, x, 0.5F * note_pad(n, 0.05, -3));
}

const instrument analogue_instruments[] = {
    {"supersaw", supersaw, "voice semitone resonance lfo pitch1 rate decay"},
    {"supersquare", supersquare, "voice semitone resonance lfo pitch1 rate decay"},
    {"superpwm", superpwm, "voice semitone resonance lfo pitch1 rate decay"},
    {"supercomparator", supercomparator, "voice resonance lfo pitch1 rate decay",
     .is_stereo = true},
    {0},
};
