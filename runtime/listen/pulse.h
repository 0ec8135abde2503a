// Following a player's pulse, forwards or backwards in time: a Kalman filter over the time of a
// grid line, the step, and the swing. It also learns how loose the player is.
#pragma once

#include <stdbool.h>

typedef struct {
  int position;       // the number of the current line; the odd ones are late by `swing`
  double line;        // its time, without swing
  double step, swing; // seconds
  struct {
    double line, line_step, line_swing, step, step_swing, swing;
  } covariance;
  double jitter; // the variance of an onset about its line
  int heard;     // how many onsets that rests on
} pulse;

// A guess: line `position` is struck at `time`. With a swing of 0 it stays straight.
pulse pulse_guess(int position, double time, double step, double swing);

// The number of the line nearest to a time, and the time at which a line is struck.
int pulse_nearest(const pulse *p, double time);
double pulse_time_of(const pulse *p, int position);

// Moves to the onset's line and learns from it, giving the log of the probability density of its
// time. False for an onset that is off the grid, which moves nothing.
bool pulse_hear(pulse *p, double time, double *log_density);

// The log of the share of onsets that are expected to be off the grid.
#define PULSE_LOG_STRAY (-3.5)
