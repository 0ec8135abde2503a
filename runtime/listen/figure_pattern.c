// Placing a figure in cycles.
#include "runtime/listen/figure_pattern.h"

#include <math.h>

#include "runtime/pattern/build.h"
#include "runtime/scheduler/timeline.h"
#include "runtime/value/heap.h"

enum { MIDDLE_C = 60 };

// A figure is in time with the music if it lasts a whole number of cycles, or if its step is a
// usual division of a cycle, within this tolerance.
static const double tolerance = 0.025;
static const int usual_divisions[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

static bool is_near(double a, double b) { return fabs(a / b - 1) < tolerance; }

static const pattern *step_pattern(pitch_set keys) {
  const pattern *notes[MIDI_KEYS];
  size_t count = 0;
  for (int key = 0; (key = pitches_pop(&keys)) >= 0;)
    notes[count++] = pattern_pure(from_note(key - MIDDLE_C));
  return count ? pattern_stack(count, notes) : pattern_silence();
}

// Gives the step in cycles. False if the figure is not in time, and was stretched to whole cycles.
static bool choose_step(const figure *f, double cps, rational *step) {
  double cycles = f->steps * f->step * cps, whole = fmax(round(cycles), 1);
  *step = rational_of((int64_t)whole, f->steps);
  if (is_near(cycles, whole))
    return true;
  for (size_t i = 0; i < sizeof usual_divisions / sizeof *usual_divisions; i++)
    if (is_near(f->step * cps, 1.0 / usual_divisions[i])) {
      *step = rational_of(1, usual_divisions[i]);
      return true;
    }
  return false;
}

const pattern *figure_pattern(const figure *f, tempo music) {
  const pattern **steps = heap_new_array(f->steps, sizeof(const pattern *));
  for (int i = 0; i < f->steps; i++)
    steps[i] = step_pattern(f->notes[i]);
  rational step;
  bool is_in_time = choose_step(f, music.cps, &step);
  double start = tempo_cycle_at(music, f->start);
  rational snap = is_in_time ? step : rational_whole(1);
  rational late =
      rational_multiply(snap, rational_whole(llround(start / rational_to_double(snap))));
  const pattern *once = pattern_control(symbol_of("note"), pattern_fastcat(f->steps, steps));
  return pattern_late(late, pattern_slow(rational_multiply(step, rational_whole(f->steps)), once));
}
