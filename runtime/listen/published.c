// The published method: one grid from the shortest intervals, and exact repeats of each pitch.
#include "runtime/listen/published.h"

#include <math.h>

// The method states no minimum, but without one any three even notes would be a figure.
enum { MIN_REPEATS = 3, MIN_ONSETS = 12 };

static double interval_before(const onsets *history, int age) {
  return onsets_back(history, age)->time - onsets_back(history, age + 1)->time;
}

double published_unit(const onsets *history, int count) {
  double shortest = INFINITY, sum = 0;
  int near = 0;
  for (int age = 0; age + 1 < count; age++)
    shortest = fmin(shortest, interval_before(history, age));
  for (int age = 0; age + 1 < count; age++)
    if (interval_before(history, age) <= 1.4 * shortest) {
      sum += interval_before(history, age);
      near++;
    }
  double unit = fmax(sum / near, history->threshold);
  return unit > 2 * history->threshold ? unit / 2 : unit;
}

int published_units_in(double interval, double unit) {
  return (int)fmin(fmax(interval / unit + 0.3, 0), GRID_MAX_CELLS);
}

static void lay_out(grid *out, const onsets *history, int count) {
  out->step = published_unit(history, count);
  out->count = 0;
  for (int age = 1, cell = -1; age < count; age++) {
    cell += published_units_in(interval_before(history, age - 1), out->step);
    if (cell >= GRID_MAX_CELLS)
      return;
    while (out->count <= cell)
      out->cells[out->count++] = (pitch_set){0};
    if (cell >= 0) {
      out->cells[cell] = pitches_union(out->cells[cell], onsets_back(history, age)->pitches);
      out->times[cell] = onsets_back(history, age)->time;
    }
  }
}

// `lengths[i]` is the figure's length if only cells 0 to i are used. This sets it to the least
// common multiple of itself and this pitch's period, or to 0 if the pitch has no period. The period
// is the number of cells minus the longest overlap of head and tail. All overlaps are found in one
// pass, as in the Knuth-Morris-Pratt algorithm.
static void fold_periods(const grid *on, int key, int *lengths) {
  int overlaps[GRID_MAX_CELLS];
  overlaps[0] = 0;
  for (int i = 1, overlap = 0; i < on->count; i++) {
    bool bit = pitches_have(on->cells[i], key);
    while (overlap > 0 && bit != pitches_have(on->cells[overlap], key))
      overlap = overlaps[overlap - 1];
    overlap += bit == pitches_have(on->cells[overlap], key);
    overlaps[i] = overlap;
    int period = i + 1 - overlap;
    if (period * MIN_REPEATS > i + 1 || lengths[i] > FIGURE_MAX_STEPS)
      lengths[i] = 0;
    else if (lengths[i])
      lengths[i] *= period / greatest_common_divisor(lengths[i], period);
  }
}

bool published_figure(const onsets *history, int count, grid *scratch, figure *found,
                      double *began) {
  if (count < MIN_ONSETS)
    return false;
  lay_out(scratch, history, count);
  int lengths[GRID_MAX_CELLS], struck = 0;
  pitch_set keys = {0};
  for (int i = 0; i < scratch->count; i++) {
    lengths[i] = 1;
    keys = pitches_union(keys, scratch->cells[i]);
    struck += pitches_any(scratch->cells[i]);
  }
  for (int key = 0; (key = pitches_pop(&keys)) >= 0;)
    fold_periods(scratch, key, lengths);
  for (int oldest = scratch->count - 1; oldest > 0 && struck >= MIN_ONSETS; oldest--) {
    if (!pitches_any(scratch->cells[oldest]))
      continue;
    struck--;
    int steps = lengths[oldest];
    if (steps == 0 || steps > oldest + 1 || steps > FIGURE_MAX_STEPS)
      continue;
    double newest = onsets_back(history, 0)->time;
    *began = scratch->times[oldest];
    *found = (figure){.steps = steps, .step = (newest - *began) / (oldest + 1)};
    found->start = newest - (oldest + 1) % steps * found->step;
    for (int i = 0; i < steps; i++)
      found->notes[i] = scratch->cells[oldest - i];
    figure_coarsen(found);
    return true;
  }
  return false;
}
