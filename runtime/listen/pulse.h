// The pulse follows a player's timing, forwards or backwards. It is a Kalman filter whose state is
// the time of a grid line, the length of a step, and the swing. It also estimates the player's
// jitter.
#pragma once

#include <stdbool.h>

typedef struct {
  int position;       // the number of the current line; the odd ones are late by `swing`
  double line;        // its time, without swing
  double step, swing; // seconds
  struct {
    double line, line_step, line_swing, step, step_swing, swing;
  } covariance;
  double jitter;      // the variance of an onset about its line
  int jitter_samples; // the number of onsets behind that estimate
} pulse;

// The initial state: line `position` is played at `time`. A swing of 0 stays 0.
pulse pulse_guess(int position, double time, double step, double swing);

// The number of the line nearest to a time, and the time at which a line is played.
int pulse_nearest(const pulse *p, double time);
double pulse_time_of(const pulse *p, int position);

// Moves to the onset's line, updates the state, and gives the log of the probability density of the
// onset's time. False for an onset that is off the grid; only the jitter changes then.
bool pulse_update(pulse *p, double time, double *log_density);

// The same for a note of a known figure. The step stays within a factor of two of the figure's.
void pulse_follow(pulse *p, double time, double figure_step);

// The log of the share of onsets that are expected to be off the grid.
#define PULSE_LOG_STRAY (-3.5)
