// Finding the steady beat behind clock pulses that arrive with jitter, or late and in bursts.
#pragma once

#include <stddef.h>

enum { PULSE_HISTORY = 192, PULSES_TO_FIT = 6 };

// Starts as {0}.
typedef struct {
  double times[PULSE_HISTORY]; // the oldest first
  size_t count;
  double grain; // the times are known only to within this
} pulse_history;

typedef struct {
  double latest;    // when the newest pulse was meant to come
  double period;    // between pulses
  double tolerance; // how far from its time jitter may put a pulse
} pulse_fit;

void pulse_history_add(pulse_history *history, double time);

// Needs PULSES_TO_FIT pulses. It averages over as many as the tempo has been steady for.
pulse_fit pulse_history_fit(const pulse_history *history);
