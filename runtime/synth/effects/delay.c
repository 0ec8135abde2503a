// A delay line with feedback.
#include "runtime/synth/effects/delay.h"

#include <stdlib.h>

static const double max_seconds = 4;

struct echo_line {
  double rate;
  int size, next;
  int filled; // frames written since it was cleared; older ones count as silence
  int quiet;  // frames since anything audible was written
  float line[];
};

echo_line *echo_new(double rate) {
  int size = (int)(max_seconds * rate) + 1;
  echo_line *e = malloc(sizeof *e + (size_t)size * sizeof *e->line);
  if (!e)
    return NULL;
  *e = (echo_line){.rate = rate, .size = size};
  // Has the system provide the memory now, and not when the audio thread first touches it.
  for (int i = 0; i < size; i += 256)
    e->line[i] = 0;
  return e;
}

void echo_clear(echo_line *e) { e->filled = 0; }

// As in SuperDirt, a time of 0 is the longest.
static int lag_of(const echo_line *e, echo_settings s) {
  int lag = (int)lround(lesser(s.seconds, max_seconds) * e->rate);
  return lag > 0 ? lag : e->size - 1;
}

static inline float tap(const echo_line *e, int lag) {
  return lag > e->filled ? 0 : e->line[e->next >= lag ? e->next - lag : e->next - lag + e->size];
}

bool echo_run(echo_line *e, echo_settings from, echo_settings to, block input, block *out) {
  int old_lag = lag_of(e, from), lag = lag_of(e, to);
  block heard, written, feedback = ramp(from.feedback, to.feedback);
  for (int i = 0; i < BLOCK; i++) {
    float echo = tap(e, lag);
    if (old_lag != lag)
      echo += (float)(BLOCK - 1 - i) / BLOCK * (tap(e, old_lag) - echo);
    floats_of(&heard)[i] = echo;
    floats_of(&written)[i] = e->line[e->next] =
        (float)flush_tiny(floats_of(&input)[i] + floats_of(&feedback)[i] * echo);
    e->next = e->next + 1 == e->size ? 0 : e->next + 1;
    e->filled += e->filled < e->size;
  }
  *out += ramp(from.amount, to.amount) * (input + heard);
  e->quiet = block_peak(written) > INAUDIBLE ? 0 : (int)lesser(e->quiet + BLOCK, e->size);
  return to.amount != 0 && e->quiet < lag && e->filled > 0;
}
