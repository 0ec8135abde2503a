// SuperDirt's synthesisers with a hall inside, and its small ones for granular sounds.
#include "runtime/synth/instruments/instrument.h"

// ---- With a hall inside ----

// 1 in the first block, and later a triangle that is two blocks wide.
static block grind_trigger(note *n, units *u) {
  double *until_next = UNIT_STATE(u, double), rate = control_of(n, PARAMETER_RATE);
  bool fires = *until_next <= 0;
  *until_next += fires - lesser((fmod(n->time, 4) >= 3 ? 2 * rate : rate / 4) * BLOCK / u->rate, 1);
  return smoothed(u, fires);
}

static block supergrind(note *n, units *u) {
  double f = n->hertz, detune = control_of(n, PARAMETER_DETUNE);
  block *fed_back = feedback_block(u), trigger = grind_trigger(n, u);
  double clicks = f / 2 * (1 + control_of(n, PARAMETER_VOICE) + middle_sine(u, 0.25, 0) / 2);
  const delay_line *string =
      delay_write(u, 0.1 * u->rate, trigger + impulses(u, clicks) + *fed_back);
  block x = 0.5F * (delay_read_cubic(string, u->rate / (f + detune) - BLOCK) +
                    delay_read_cubic(string, u->rate / (f - detune) - BLOCK));
  *fed_back = saturated(without_dc(u, x));
  x += delay_read_cubic(delay_write(u, 0.102 * u->rate, x),
                        (0.1 + 0.001 * slow_sine(u, 1, 0)) * u->rate);
  block_pair room = hall(u, 10, 3, sine_of_radians(4 * x + 32 * trigger));
  block_pair sound = {x + sine_of_radians(room.left), x + sine_of_radians(room.right)};
  return note_stereo(n, sound, 0.3F * note_trapezoid(n, 0.1, 0.8, 0.1, 0));
}

enum { PRIMES = 9 };

// Adds a signal to a ring of outputs, between the two that are nearest to `turns`.
static void add_to_ring(block ring[PRIMES], double turns, block x) {
  double position = PRIMES * (turns - floor(turns)), angle = M_PI_2 * fmod(position, 1);
  ring[(int)position % PRIMES] += scaled(x, cos(angle));
  ring[((int)position + 1) % PRIMES] += scaled(x, sin(angle));
}

static block superprimes(note *n, units *u) {
  static const int primes[PRIMES] = {2, 3, 5, 7, 11, 13, 17, 19, 23};
  double voice = clamp(control_of(n, PARAMETER_VOICE), -3, 5), turned = 2 * drift(u, n->length);
  block ring[PRIMES] = {0};
  for (int j = 0; j < PRIMES; j++) {
    block strikes = impulses(u, 30 * control_of(n, PARAMETER_RATE) / (primes[j] * n->length));
    floats_of(&strikes)[0] += u->age == 0;
    double pole = pow(0.001, 10 / ((primes[j] + 3) * n->length * u->rate));
    block envelope = low_pass(u, 30 * pow(600, voice / 2), one_pole(u, pole, 1, 0, strikes));
    double detune = (j % 2 ? -1 : 1) * control_of(n, PARAMETER_DETUNE) / 12;
    block tone = envelope * sine(u, n->hertz * (j + 1) / 2 * (1 + detune), 0);
    block_pair room = hall(u, 10 * pow(0.01, voice / 5), 10, soft_clipped(tone));
    add_to_ring(ring, turned + 2.0 * j / (2 * PRIMES - 1), saturated(room.left));
    add_to_ring(ring, turned + (2.0 * j + 1) / (2 * PRIMES - 1), saturated(room.right));
  }
  block_pair sound = {0};
  for (int j = 0; j < PRIMES; j++)
    spread_into(&sound, j, PRIMES, ring[j]);
  return note_stereo(n, sound, scaled(note_trapezoid(n, 0.1, 0.6, 0.3, 0), 1 / sqrt(2 * PRIMES)));
}

static block superwavemechanics(note *n, units *u) {
  enum { BANDS = 8 };
  static const double ratios[] = {3.0 / 8, 5.0 / 8, 1, 9.0 / 8};
  double detune = lesser(control_of(n, PARAMETER_DETUNE), 1.5);
  double width = 0.01 + 0.001 * pow(1000, lesser(control_of(n, PARAMETER_VOICE), 2));
  double metres = 99 * pow(0.1 / 99, control_of(n, PARAMETER_RESONANCE));
  block source = 0.5F * noise(u);
  block_pair sound = {0};
  for (int i = 0; i < BANDS; i++) {
    double octave = floor(4 * fixed_random(u));
    double factor = 1.6 * octave - detune + fixed_random(u) * (0.1 * octave + 2 * detune);
    double hertz = n->hertz * ratios[i % 4] * round(4 * factor) / 4;
    block_pair room = hall(u, metres, 10, scaled(resonator(u, hertz, width, source), hertz != 0));
    spread_into(&sound, 2 * i, 2 * BANDS, high_pass(u, 30, limited(u, 1, 55 * room.left)));
    spread_into(&sound, 2 * i + 1, 2 * BANDS, high_pass(u, 30, limited(u, 1, 55 * room.right)));
  }
  double window = sin(M_PI * n->progress);
  return note_stereo(n, sound, smoothed(u, window * window));
}

// ---- Small ones ----

// Moves from `begin` to `end` during the note.
static double scan(const note *n) {
  return linear_move(n->progress, control_of(n, PARAMETER_BEGIN), control_of(n, PARAMETER_END), 1);
}

static double gaussian_window(double progress, double width) {
  double spread = 2 * width * width, edge = exp(-1 / spread), x = 2 * lesser(progress, 1) - 1;
  return (exp(-x * x / spread) - edge) / (1 - edge);
}

static block gabor(note *n, units *u) {
  double width = control_of(n, PARAMETER_WIDTH);
  return sine(u, n->hertz, 0.25) * ramp(gaussian_window(n->progress, width),
                                        gaussian_window(time_next(u) / n->length, width));
}

static block psin(note *n, units *u) {
  block envelope = percussive_block(u, 0.002, n->length, -1);
  block carrier = phasor(u, n->hertz, 0.25), sound = {0};
  for (int k = 1; k <= 5; k++) {
    block modulator = sine(u, k * control_or(n, PARAMETER_MODFREQ, 40), 0) * envelope;
    sound += sine_of_turns(carrier + scaled(modulator, 10 * (1 - scan(n)) / (k * TAU)));
  }
  return sound * envelope;
}

static block imp(note *n, units *u) {
  static const double ratios[] = {1, 1.25, 1.51, 1.42};
  double count = (80 + 38 * fixed_random(u)) * scan(n);
  block sound = {0};
  for (int i = 0; i < 4; i++)
    sound += harmonics(u, ratios[i] * n->hertz, count);
  return sound * note_trapezoid(n, 0.01, 0, 0.99, -1);
}

static block cyclo(note *n, units *u) {
  enum { SINES = 16 };
  double begin = control_of(n, PARAMETER_BEGIN), speed = control_of(n, PARAMETER_SPEED);
  double shift = linear_move(n->progress, begin, 1 - control_of(n, PARAMETER_END), 1);
  double count = control_of(n, PARAMETER_CYCLE) * speed;
  block sound = {0};
  for (int k = 1; k <= SINES; k++) {
    double period = k * control_of(n, PARAMETER_RATIO) + shift;
    double wrapped = period == 0 ? 0 : count - period * floor(count / period);
    sound += sine(u, n->pitch * (1 + begin) * speed * (1 + wrapped), 0);
  }
  return sound / SINES * note_trapezoid(n, 0.01, 0, 0.99, -1);
}

static block dirac(note *n, units *u) {
  (void)n;
  return (block){u->age == 0};
}

const instrument experimental_instruments[] = {
    {"supergrind", supergrind, "voice detune rate", .is_stereo = true},
    {"superprimes", superprimes, "voice detune rate", .is_stereo = true},
    {"superwavemechanics", superwavemechanics, "voice detune resonance", .is_stereo = true},
    {"gabor", gabor, "width", 440},
    {"psin", psin, "modfreq", 440},
    {"imp", imp, "", 440},
    {"cyclo", cyclo, "ratio"},
    {"dirac", dirac, ""},
    {0},
};
