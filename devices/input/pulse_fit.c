// Fitting a line to the times of pulses. A long window smooths best but is slow to see a change,
// so it uses the longest window that still fits the latest pulses. Medians keep a stall from
// counting as a change.
#include "devices/input/pulse_fit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Half a beat: a change is accepted once it has moved most of these.
enum { RECENT_PULSES = 12 };

// The least jitter that is assumed, in seconds.
static const double min_jitter = 0.0002;

typedef struct {
  const double *times;
  size_t count;
} window;

void pulse_history_add(pulse_history *history, double time) {
  if (history->count == PULSE_HISTORY)
    memmove(history->times, history->times + 1, --history->count * sizeof time);
  history->times[history->count++] = time;
}

static int compare_doubles(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

static double median(double *numbers, size_t count) {
  qsort(numbers, count, sizeof *numbers, compare_doubles);
  return (numbers[(count - 1) / 2] + numbers[count / 2]) / 2;
}

static window latest_of(window all, size_t count) {
  return count < all.count ? (window){all.times + all.count - count, count} : all;
}

static double residual(window pulses, size_t i, pulse_fit fit) {
  return pulses.times[i] - (fit.latest - (double)(pulses.count - 1 - i) * fit.period);
}

static double median_residual(window pulses, pulse_fit fit) {
  double residuals[PULSE_HISTORY];
  for (size_t i = 0; i < pulses.count; i++)
    residuals[i] = residual(pulses, i, fit);
  return median(residuals, pulses.count);
}

// Least squares, over the pulses that are within the fit's tolerance.
static pulse_fit refine(window pulses, pulse_fit fit) {
  double n = 0, x = 0, y = 0, xx = 0, xy = 0;
  for (size_t i = 0; i < pulses.count; i++) {
    double error = residual(pulses, i, fit), age = (double)(pulses.count - 1 - i);
    if (fabs(error) <= fit.tolerance)
      n++, x += age, y += error, xx += age * age, xy += age * error;
  }
  if (n < 2)
    return fit;
  double slope = (n * xy - x * y) / (n * xx - x * x);
  return (pulse_fit){fit.latest + (y - slope * x) / n, fit.period - slope, fit.tolerance};
}

static pulse_fit fit_window(window pulses, double tolerance) {
  double periods[PULSE_HISTORY];
  size_t apart = pulses.count / 2, count = pulses.count - apart;
  for (size_t i = 0; i < count; i++)
    periods[i] = (pulses.times[i + apart] - pulses.times[i]) / (double)apart;
  pulse_fit fit = {0, median(periods, count), tolerance};
  fit.latest = median_residual(pulses, fit);
  return refine(pulses, refine(pulses, fit));
}

// The usual scatter within short stretches, few of which hold a change or a stall.
static double jitter_of(window all) {
  double scatters[PULSE_HISTORY / RECENT_PULSES];
  size_t count = 0;
  do {
    window pulses = latest_of(all, RECENT_PULSES);
    pulse_fit fit = fit_window(pulses, INFINITY);
    double squares = 0;
    for (size_t i = 0; i < pulses.count; i++)
      squares += pow(residual(pulses, i, fit), 2);
    scatters[count++] = sqrt(squares / (double)(pulses.count - 2));
    all.count -= pulses.count;
  } while (all.count >= RECENT_PULSES);
  return fmax(median(scatters, count), min_jitter);
}

pulse_fit pulse_history_fit(const pulse_history *history) {
  window all = {history->times, history->count};
  // With about one pulse in each of the driver's batches, they look steady until one is a batch
  // late.
  double jitter = fmax(jitter_of(all), history->grain / 2);
  for (size_t count = PULSE_HISTORY;; count /= 2) {
    pulse_fit fit = fit_window(latest_of(all, count), 3 * jitter);
    if (count <= RECENT_PULSES ||
        fabs(median_residual(latest_of(all, RECENT_PULSES), fit)) <= 1.2 * jitter)
      return fit;
  }
}
