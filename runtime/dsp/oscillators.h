// Oscillators and noise. A frequency is in hertz, and a starting phase in turns.
#pragma once

#include "runtime/dsp/unit.h"

block sine(units *u, double hertz, double start);

// From -1 to 1. With a start of 0 it begins at 0, rising.
block triangle(units *u, double hertz, double start);

// Rises from 0 to 1. It is not band-limited.
block phasor(units *u, double hertz, double start);

// The same, with a frequency for each frame.
block modulated_phasor(units *u, block hertz);

// Rises from -1/2 to 1/2, with little aliasing. With a start of 0 it begins at 0.
block saw(units *u, double hertz, double start);

// Rises from -1 to 1 in the share `width` of each period, and falls in the rest. It is not
// band-limited.
block skewed_triangle(units *u, double hertz, double width, double start);

// Band-limited waves, about 1 from peak to peak.
block pulse(units *u, double hertz, block width);
block band_limited_saw(units *u, double hertz);

// The slope of a pulse wave. While it is not running, its phase stands still.
block pulse_edges(units *u, double hertz, bool is_running, block width);

// The mean of the cosines of the first harmonics; at least one, and none above half the rate.
block harmonics(units *u, double hertz, double count);

// One frame of 1 in each period, starting at once.
block impulses(units *u, double hertz);

// The value of a sine or a triangle at the start of each block.
double slow_sine(units *u, double hertz, double start);
double slow_triangle(units *u, double hertz, double start);

// The value in the middle of each block, which is close to its mean.
double middle_sine(units *u, double hertz, double start);

// Evenly spread over -1..1.
block noise(units *u);

// The same, or else silence.
block noise_while(units *u, bool is_on);

// Noise in which each value is held for 1/hertz seconds.
block held_noise(units *u, double hertz);

// A random walk between -1 and 1.
block brown_noise(units *u);

// A smooth random curve between -1 and 1 that starts at 0, with `hertz` new points a second.
double drift(units *u, double hertz);

// A number from 0 to 1 that is drawn once, and then stays the same.
double fixed_random(units *u);

// ---- Decaying sines ----

enum { MAX_PARTIALS = 64 };

// Starts as {0}. Each partial makes four frames at a time, by a recurrence of two terms.
typedef struct {
  int count;
  struct partial {
    quad now, before, turn, loss;
  } each[MAX_PARTIALS];
} partials;

// It falls by a factor of e, `decay` times a second.
void partials_add(partials *p, double hertz, double level, double decay, double start, double rate);

// Their sum. Those that have fallen below `faintest` are dropped now and then.
block partials_run(partials *p, const units *u, float faintest);
