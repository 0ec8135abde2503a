// The pulse's Kalman filter.
#include "runtime/listen/pulse.h"

#include <math.h>

// Standard deviations, in seconds.
static const double usual_jitter = 0.016, min_jitter = 0.004, max_jitter = 0.04;
static const double line_noise = 0.001; // added to the line with each step

// Standard deviations, as shares of a step.
static const double drift = 0.002; // added to the step with each step
static const double step_deviation = 0.025, swing_deviation = 0.1;

// The jitter is a running mean over at most JITTER_MEMORY onsets. Its initial value has the weight
// of JITTER_PRIOR onsets.
enum { JITTER_PRIOR = 3, JITTER_MEMORY = 48 };

static double square(double x) { return x * x; }

pulse pulse_guess(int position, double time, double step, double swing) {
  double late = position & 1, swing_variance = swing > 0 ? square(swing_deviation * step) : 0;
  return (pulse){
      .position = position,
      .line = time - late * swing,
      .step = step,
      .swing = swing,
      .covariance = {.line = square(usual_jitter) + late * swing_variance,
                     .line_swing = -late * swing_variance,
                     .step = square(step_deviation * step),
                     .swing = swing_variance},
      .jitter = square(usual_jitter),
      .jitter_samples = JITTER_PRIOR,
  };
}

int pulse_nearest(const pulse *p, double time) {
  static const double farthest = 1e6; // so that no pause overflows a position
  double steps = (time - p->line - p->swing / 2) / p->step;
  steps = steps > farthest ? farthest : steps < -farthest ? -farthest : steps;
  return p->position + (int)(steps + (steps < 0 ? -0.5 : 0.5));
}

double pulse_time_of(const pulse *p, int position) {
  return p->line + (position - p->position) * p->step + (position & 1) * p->swing;
}

static void move(pulse *p, int position) {
  double gap = position - p->position, far = fabs(gap), wander = square(drift * p->step) * far;
  p->covariance.line += gap * (2 * p->covariance.line_step + gap * p->covariance.step) +
                        wander * far * far * (1.0 / 3) + square(line_noise) * far;
  p->covariance.line_step += gap * (p->covariance.step + wander / 2);
  p->covariance.line_swing += gap * p->covariance.step_swing;
  p->covariance.step += wander;
  p->line += gap * p->step;
  p->position = position;
}

static void learn_jitter(pulse *p, double squared_deviations) {
  p->jitter_samples += p->jitter_samples < JITTER_MEMORY;
  double jitter = p->jitter * (1 + (squared_deviations - 1) / p->jitter_samples);
  p->jitter = jitter < square(min_jitter)   ? square(min_jitter)
              : jitter > square(max_jitter) ? square(max_jitter)
                                            : jitter;
}

bool pulse_update(pulse *p, double time, double *log_density) {
  pulse next = *p;
  move(&next, pulse_nearest(p, time));
  double late = next.position & 1, error = time - next.line - late * next.swing;
  double by_line = next.covariance.line + late * next.covariance.line_swing;
  double by_step = next.covariance.line_step + late * next.covariance.step_swing;
  double by_swing = next.covariance.line_swing + late * next.covariance.swing;
  double precision = 1 / (by_line + late * by_swing + next.jitter);
  double deviations = square(error) * precision;
  *log_density = (logf((float)(precision * (0.5 / M_PI))) - deviations) / 2;
  // Beyond this distance, the note is more likely to be off the grid than to belong to the line.
  if (deviations > 14) {
    learn_jitter(p, 3);
    return false;
  }
  next.line += by_line * precision * error;
  next.step += by_step * precision * error;
  next.swing += by_swing * precision * error;
  next.covariance.line -= by_line * by_line * precision;
  next.covariance.line_step -= by_line * by_step * precision;
  next.covariance.line_swing -= by_line * by_swing * precision;
  next.covariance.step -= by_step * by_step * precision;
  next.covariance.step_swing -= by_step * by_swing * precision;
  next.covariance.swing -= by_swing * by_swing * precision;
  learn_jitter(&next, deviations);
  *p = next;
  return true;
}

void pulse_follow(pulse *p, double time, double figure_step) {
  double log_density = 0;
  pulse_update(p, time, &log_density);
  p->step = fmin(fmax(p->step, figure_step / 2), figure_step * 2);
}
