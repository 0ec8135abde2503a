// An orbit: where voices meet, and pass through a rotating speaker, a delay, a reverb and a
// limiter.
#pragma once

#include "runtime/synth/delay.h"
#include "runtime/synth/limiter.h"
#include "runtime/synth/parameters.h"
#include "runtime/synth/reverb.h"
#include "runtime/synth/rotary_speaker.h"

enum { ORBIT_COUNT = 12 };

typedef struct {
  echo_settings echo;
  double room, wet;
  rotor_settings rotor;
} orbit_settings;

// Starts as {0}, asleep.
typedef struct {
  echo *_Atomic echo; // NULL until an event needs them
  reverb *_Atomic reverb;
  stereo mix[BLOCK];     // the voices add to this
  bool has_input;        // in this block
  parameters parameters; // of the latest event
  orbit_settings settings;
  bool is_audible; // in the last block
  bool is_awake;
  double reverb_awake; // seconds for which the reverb runs on in silence
  double fading;       // after a panic, the level of the tails, on their way to 0; otherwise 0
  limiter limiter;
  bool is_turning; // the rotor, in the last block
  rotor rotor;
} orbit;

static inline size_t orbit_number(const parameters *k) {
  return wrapped_index(k->value[PARAMETER_ORBIT], ORBIT_COUNT);
}

// Allocates the effects that an event will need. This alone is not for the audio thread.
void orbit_equip(orbit *o, const parameters *k, double rate);
void orbit_close(orbit *o);

// Fades the tails out and forgets them.
void orbit_panic(orbit *o);

// Adds the orbit's output to `master`, a block late. False if it is asleep.
bool orbit_run(orbit *o, const double buses[BUS_COUNT], double rate, stereo master[BLOCK]);
