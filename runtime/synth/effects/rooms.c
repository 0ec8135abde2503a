// SuperDirt's reverb and rotating speaker.
#include "runtime/synth/effects/rooms.h"

#include "runtime/dsp/delays.h"
#include "runtime/dsp/filters.h"
#include "runtime/dsp/oscillators.h"

// Follows a goal, and closes 99.9% of the gap in `seconds`.
static double lagged(units *u, double start, double goal, double seconds) {
  double *level = UNIT_STATE(u, double), from = u->age == 0 ? start : *level;
  return *level = goal + flush_tiny((from - goal) * pow(0.001, BLOCK / (seconds * u->rate)));
}

// ---- The reverb ----

// An all-pass that falls by 60 dB in `decay` seconds. SuperDirt's lines hold 4096 frames at 48 kHz.
static block diffuser(units *u, double seconds, double decay, block x) {
  return allpass(u, (int)(lesser(seconds, 4096.0 / 48000) * u->rate), pow(0.001, seconds / decay),
                 x);
}

block reverb_run(units *u, int channel, double size, block x) {
  // SuperDirt draws these at random when it starts. Channels take turns at these two draws.
  static const struct {
    double input[4], extra_feedback, first, loop, second;
  } draws[] = {{{0.0071, 0.0167, 0.0113, 0.0149}, 0.024, 0.0313, 0.1907, 0.0797},
               {{0.0131, 0.0083, 0.0179, 0.0101}, 0.026, 0.0277, 0.2591, 0.1013}};
  int side = channel % 2;
  block *back = feedback_block(u);
  for (int i = 0; i < 4; i++)
    x = diffuser(u, draws[side].input[i], 1, x);
  block out = without_dc(u, x + *back);
  double feedback = 0.01 * pow(98, lagged(u, size, size, 0.02)) + draws[side].extra_feedback;
  // Near a size of 1, SuperDirt's reverb grows for ever.
  block loop = one_pole(u, 0.5, 0.5, 0, scaled(out, lesser(feedback, 0.99)));
  double frames = floor(draws[side].loop * u->rate);
  loop = delayed(u, frames, frames, diffuser(u, draws[side].first, 2, loop));
  *back = diffuser(u, draws[side].second, 2, loop);
  units_advance(u);
  return out;
}

// ---- The rotating speaker ----

// The speed of a rotor that takes `seconds` to follow a change.
static double rotor_hertz(units *u, double goal, double seconds) {
  return lagged(u, 6.7, goal, seconds);
}

// The sum of the two gains of a pan.
static block balance_gain(block balance) {
  return (float)M_SQRT2 * sine_of_turns(0.25F + balance / 8);
}

block rotary_speaker_run(units *u, rotary_settings from, rotary_settings to, block x) {
  const double speed_of_sound = 343, max_metres = 10;
  block size = ramp(from.metres, to.metres), amount = ramp(from.amount, to.amount);
  block horn = size * (1 + sine(u, rotor_hertz(u, to.hertz, 10), 0)) / 2;
  block drum = 1.3F * size * (1 + sine(u, 0.8 * rotor_hertz(u, to.hertz, 20), 0)) / 2;
  block horn_gain = balance_gain(0.4F * sine(u, rotor_hertz(u, to.hertz, 2), 0.25));
  block drum_gain = balance_gain(0.2F * sine(u, 0.8 * rotor_hertz(u, to.hertz, 4), 0.25));
  block high = high_pass(u, 800, x);
  block late = delay_read_varying(delay_write(u, max_metres / speed_of_sound * u->rate, high),
                                  scaled(horn, u->rate / speed_of_sound));
  units_advance(u);
  return (1 - amount) * x +
         1.2F * amount * (drum_gain * (1 - drum) * (x - high) + horn_gain * (1 - horn) * late);
}
