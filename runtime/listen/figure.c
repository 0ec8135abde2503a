// Comparing and simplifying figures.
#include "runtime/listen/figure.h"

int greatest_common_divisor(int a, int b) {
  while (b) {
    int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

pitch_set figure_pitches(const figure *f) {
  pitch_set all = {0};
  for (int i = 0; i < f->steps; i++)
    all = pitches_union(all, f->notes[i]);
  return all;
}

int figure_spacing(const pitch_set *notes, int steps) {
  int spacing = steps, first = -1;
  for (int i = 0; i < steps && spacing > 1; i++) {
    if (!pitches_any(notes[i]))
      continue;
    if (first < 0)
      first = i;
    spacing = greatest_common_divisor(spacing, i - first);
  }
  return spacing;
}

int figure_period(const pitch_set *notes, int steps) {
  for (int period = 1; period < steps; period++) {
    int i = period;
    while (steps % period == 0 && i < steps && pitches_equal(notes[i], notes[i - period]))
      i++;
    if (i == steps)
      return period;
  }
  return steps;
}

void figure_coarsen(figure *f) {
  int spacing = figure_spacing(f->notes, f->steps);
  f->steps /= spacing;
  f->step *= spacing;
  for (int i = 0, from = 0; i < f->steps; i++, from += spacing)
    f->notes[i] = f->notes[from];
  if (spacing % 2 == 0) {
    f->start += f->late_step == 0 ? f->swing : 0;
    f->swing = 0;
  }
}

void figure_extend(figure *f, double seconds) {
  for (; figure_seconds(f) < seconds && 2 * f->steps <= FIGURE_MAX_STEPS; f->steps *= 2)
    for (int i = 0; i < f->steps; i++)
      f->notes[f->steps + i] = f->notes[i];
}

int figure_rotation(const figure *f, const figure *other) {
  for (int rotation = 0; f->steps == other->steps && rotation < f->steps; rotation++) {
    int i = 0;
    while (i < f->steps && pitches_equal(f->notes[i], other->notes[(i + rotation) % f->steps]))
      i++;
    if (i == f->steps)
      return rotation;
  }
  return -1;
}
