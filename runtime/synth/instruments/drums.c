// SuperDirt's synthesised drums. Unlike the kit's samples, they stretch with the note's length.
#include "runtime/synth/instruments/instrument.h"

static block note_hit(note *n, double release) { return note_trapezoid(n, 0.01, 0, release, -3); }

// The factor from 0.5 to 2 by which `n` tunes a drum.
static double tuning(const note *n) {
  double x = control_of(n, PARAMETER_N) / 5 + 0.5;
  return 0.5 + x - 1.5 * floor(x / 1.5);
}

static block superkick(note *n, units *u) {
  double click_seconds = 0.02 * n->length * control_or(n, PARAMETER_DECAY, 1);
  double glide = fabs(control_of(n, PARAMETER_SPEED)) *
                 linear_move(n->time, 1, 1 + control_of(n, PARAMETER_ACCELERATE), click_seconds);
  block click = low_pass(u, 1500 * control_of(n, PARAMETER_PITCH1) * glide, noise(u));
  block body = sine(u, hertz_of_midi(clamp(control_of(n, PARAMETER_N), -200, 200) - 25.5), 0);
  return (body + click * linear_block(u, 1, 0, click_seconds)) * note_hit(n, 0.5);
}

static block super808(note *n, units *u) {
  double number = clamp(control_of(n, PARAMETER_N), 0, 20);
  double hertz = greater(n->glide * hertz_of_midi(10 * (number < 1 ? number + 3 : number)), 0.01);
  double start = 1000 * pow(8, log(clamp(hertz, 10, 2000) / 10) / log(200));
  double drop_seconds = 0.025 / control_of(n, PARAMETER_RATE);
  block x = phasor(u, geometric_move(n->time, start, hertz, drop_seconds), 0);
  float *last = UNIT_STATE(u, float), feedback = (float)control_of(n, PARAMETER_VOICE);
  for (int i = 0; i < BLOCK; i++)
    floats_of(&x)[i] = *last = sinf((float)TAU * floats_of(&x)[i] + feedback * *last);
  return low_pass(u, 9000, x) * note_hit(n, 1);
}

static block superhat(note *n, units *u) {
  double hertz = 2000 * n->glide * tuning(n);
  return high_pass(u, hertz, low_pass(u, 3 * hertz, noise(u))) * note_hit(n, 0.3);
}

static block supersnare(note *n, units *u) {
  block body = pulse(u, 100 * n->glide * tuning(n), block_of(0.5));
  body = low_pass(u, linear_move(n->progress, 1030, 30, 0.2), body);
  block wires = filter(u, BAND_PASS, 1500, 1, high_pass(u, 500, noise(u)));
  return (body + wires * linear_block(u, 1, 0, 0.2 * control_or(n, PARAMETER_DECAY, 1))) *
         note_hit(n, 0.6);
}

static block superclap(note *n, units *u) {
  double pitch = control_of(n, PARAMETER_PITCH1),
         power = clamp(control_of(n, PARAMETER_N), 0, 5) + 1;
  block x = filter(u, BAND_PASS, 1500 * pitch, 1, low_pass(u, 7500 * pitch, noise(u)));
  block bursts = {0}, times = ramp(n->time, time_next(u));
  for (int i = 0; i < 4; i++) {
    block since = times - block_of(0.005 * control_or(n, PARAMETER_DELAY, 1) * pow(i, power));
    block level =
        clipped(0.5F - scaled(since, 0.5 * control_of(n, PARAMETER_RATE) / 0.04), 0, 0.5F);
    bursts += where_greater(block_of(0), since, block_of(0), level);
  }
  return x * bursts * note_hit(n, 0.6);
}

// ---- Drums made by phase modulation ----

static block phase_modulated(units *u, block carrier_hertz, double hertz, double radians) {
  block shift = scaled(sine(u, hertz, 0), radians / TAU);
  // SuperCollider's oscillator ignores a phase beyond four turns.
  shift = where_greater(absolute(shift), block_of(4), block_of(0), shift);
  return sine_of_turns(modulated_phasor(u, carrier_hertz) + shift);
}

static block strike(note *n, double curve) {
  return smoothed(&n->units, percussive(n->time, 0.005, n->length, curve));
}

static block soskick(note *n, units *u) {
  double f = n->pitch, closing = 0.1 * clamp(control_of(n, PARAMETER_SPEED), 0, 1);
  block body =
      phase_modulated(u, linear_block(u, 2 * f, f, 0.02), control_or(n, PARAMETER_PITCH1, 0),
                      control_or(n, PARAMETER_VOICE, 1));
  block beater =
      high_pass(u, 500, scaled(noise(u), clamp(control_or(n, PARAMETER_PITCH2, 0), 0, 1)));
  beater = low_pass(u, geometric_move(n->time, 6000, 500, closing), beater);
  beater *= smoothed(u, percussive(n->time, 0.01, 1, -4));
  return 1.413F * (low_pass(u, 1000, body) + beater) * strike(n, -4);
}

static block soshats(note *n, units *u) {
  static const double ratios[] = {1.34, 2.405, 3.09, 1.309}, depths[] = {1, 0.22, 0.014, 0.0038};
  block carrier = pulse(u, n->pitch, block_of(0.5)), x = {0}, envelope = strike(n, -4);
  for (int i = 0; i < 4; i++)
    x += phase_modulated(u, carrier, ratios[i] * n->pitch,
                         depths[i] * control_or(n, PARAMETER_PITCH1, 238.5));
  block band = filter(u, BAND_PASS, geometric_move(n->progress, 15000, 9000, 1),
                      control_or(n, PARAMETER_RESONANCE, 1), x);
  block high = high_pass(u, geometric_move(n->progress, 9000, 12000, 1), x);
  return 0.562F * (band + high) * envelope * envelope;
}

// A chaotic recurrence that sounds like crackling.
static block crackle(units *u) {
  float *past = unit_state(u, 2 * sizeof(float)), start = (float)fixed_random(u);
  past[0] = u->age == 0 ? start : past[0];
  block x;
  for (int i = 0; i < BLOCK; i++) {
    float next = fabsf(2 * past[0] - past[1] - 0.05F);
    past[1] = past[0];
    floats_of(&x)[i] = past[0] = next;
  }
  return x;
}

static block sostoms(note *n, units *u) {
  double f = n->pitch;
  block x = 3.99F * phase_modulated(u, band_limited_saw(u, 0.9 * f), 0.85 * f,
                                    control_or(n, PARAMETER_VOICE, 0.5));
  x += sine(u, f, 0) + sine(u, 0.8 * f, 0) + crackle(u);
  return 0.447F * without_dc(u, x) * strike(n, -6);
}

static block sossnare(note *n, units *u) {
  static const double notches[] = {4, 2.5, 1.8, 1};
  double f = n->pitch, centre = control_or(n, PARAMETER_PITCH1, 2000);
  block wires = 0.1F * held_noise(u, 3400), envelope = strike(n, -4);
  for (int i = 0; i < 4; i++)
    wires = filter(u, NOTCH, notches[i] * centre, control_or(n, PARAMETER_RESONANCE, 0.1), wires);
  wires = 40 * resonator(u, centre, 1, -0.5F * wires * envelope);
  block body = phase_modulated(u, band_limited_saw(u, 0.85 * f),
                               f * control_or(n, PARAMETER_SEMITONE, 0.452),
                               control_or(n, PARAMETER_VOICE, 0.385));
  return 0.792F * (wires + body) * envelope;
}

const instrument drum_instruments[] = {
    {"superkick", superkick, "pitch1 decay"},
    {"super808", super808, "voice rate"},
    {"superhat", superhat, ""},
    {"supersnare", supersnare, "decay"},
    {"superclap", superclap, "pitch1 delay rate"},
    {"soskick", soskick, "pitch1 pitch2 voice", 65},
    {"soshats", soshats, "pitch1 resonance", 220},
    {"sostoms", sostoms, "voice"},
    {"sossnare", sossnare, "pitch1 resonance semitone voice", 405},
    {0},
};
