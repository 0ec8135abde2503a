// Playing one note on any instrument.
#include "runtime/synth/instruments/instrument.h"

#include <stdlib.h>

double note_length(const parameters *k) {
  double seconds = 0;
  if (!parameters_length(k, &seconds))
    seconds = k->value[PARAMETER_DELTA] * fabs(k->value[PARAMETER_LOOP]);
  return k->value[PARAMETER_SPEED] == 0 ? 0 : seconds;
}

static double pitch_of(const note *n) {
  const parameters *k = n->parameters;
  double usual = n->instrument->usual_hertz ? 12 * log2(n->instrument->usual_hertz / MIDDLE_C) : 0;
  double number = control_or(n, PARAMETER_NOTE, control_or(n, PARAMETER_N, usual));
  return clamp(parameters_pitch(k, number), 0.01, n->units.rate);
}

block note_run(note *n) {
  units *u = &n->units;
  n->time = time_now(u);
  n->progress = n->time / n->length;
  if (u->age == 0 || n->parameters->has_buses)
    n->pitch = pitch_of(n);
  n->glide = fabs(control_of(n, PARAMETER_SPEED) *
                  (1 + control_of(n, PARAMETER_ACCELERATE) * lesser(n->progress, 1)));
  n->hertz = clamp(n->pitch * n->glide, 0.01, u->rate);
  block sound = n->instrument->run(n, u);
  units_advance(u);
  return sound;
}

static void run_trial(void *n) { note_run(n); }

bool note_prepare(note *n, const message *m) {
  n->balance[0] = n->balance[1] = 1;
  if (n->instrument->read && !(n->settings = n->instrument->read(m)))
    return false;
  return units_prepare(&n->units, run_trial, n);
}

void note_free(note *n) {
  units_free(&n->units);
  free(n->settings);
}

bool instrument_has_control(const instrument *of, const char *key) {
  for (const char *word = of->controls; *word; word += strspn(word, " ")) {
    size_t length = strcspn(word, " #");
    const char *rest = strncmp(word, key, length) == 0 ? key + length : "?";
    if (word[length] == '#' ? *rest && !rest[strspn(rest, "0123456789")] : !*rest)
      return true;
    word += strcspn(word, " ");
  }
  return false;
}

block note_pad(note *n, double attack, double curve) {
  double level = 1 - control_of(n, PARAMETER_DECAY);
  return smoothed(&n->units, segments(n->progress, 4, (double[]){0, 1, level, level, 0},
                                      (double[]){attack, 0.2 - attack, 0.75, 0.05}, curve));
}

void spread_into(block_pair *pair, int index, int count, block x) {
  double angle = M_PI_2 * index / (count - 1), level = 1 / sqrt(count);
  pair->left += scaled(x, level * cos(angle));
  pair->right += scaled(x, level * sin(angle));
}
