// Filters. They may be retuned for every block.
#pragma once

#include "runtime/dsp/unit.h"

typedef enum { LOW_PASS, HIGH_PASS, BAND_PASS, NOTCH, ALL_PASS } filter_kind;

// Two poles, with the responses of SuperCollider's filters. `width` is 1/Q.
block filter(units *u, filter_kind kind, double hertz, double width, block x);

// Second-order Butterworth filters.
block low_pass(units *u, double hertz, block x);
block high_pass(units *u, double hertz, block x);

// Raises the frequencies around `hertz`, with a Q of 1.
block peaking(units *u, double hertz, double decibels, block x);

// A resonance that falls by 60 dB in `seconds`.
block ringing(units *u, double hertz, double seconds, block x);

// A band-pass with a gain of 1 at its peak, tuned as `ringing` is.
block resonator(units *u, double hertz, double width, block x);

// Four one-pole low-passes, with `feedback` from 0 to 4 around them.
block ladder(units *u, double hertz, double feedback, block x);

// y[k] = now x[k] + before x[k-1] + pole y[k-1]
block one_pole(units *u, double pole, double now, double before, block x);

static inline block without_dc(units *u, block x) { return one_pole(u, 0.995, 1, -1, x); }

// Keeps a signal under `ceiling`, and delays it by limiter_delay frames. It looks at pieces of
// about 10 ms. At the border between two, the gain suits both, and it moves in a straight line from
// one border to the next.
block limited(units *u, float ceiling, block x);
int limiter_delay(double rate);
