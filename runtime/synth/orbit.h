// An orbit: where voices meet, and pass through a delay, a reverb, a rotating speaker and a
// limiter.
#pragma once

#include "runtime/dsp/block.h"
#include "runtime/synth/parameters.h"

enum { ORBIT_COUNT = 12 };

// The level that no output exceeds.
#define CEILING 0.999F

typedef struct orbit orbit;

static inline size_t orbit_number(const parameters *k) {
  return wrapped_index(k->value[PARAMETER_ORBIT], ORBIT_COUNT);
}

// ---- These allocate or free, so they are not for the audio thread ----

// NULL if there is no memory.
orbit *orbit_new(int speakers, double rate);
void orbit_free(orbit *o);

// Makes the effects that an event will need.
void orbit_prepare(orbit *o, const parameters *k);

// ---- For the audio thread ----

// Takes the settings of the latest note.
void orbit_set(orbit *o, const parameters *k);

// The blocks that voices add to, one for each speaker. Asking for them wakes the orbit.
block *orbit_input(orbit *o);

// Fades the tails out and forgets them.
void orbit_panic(orbit *o);

// The next blocks, limiter_delay frames late. NULL if the orbit is asleep.
const block *orbit_run(orbit *o, const double buses[BUS_COUNT]);
