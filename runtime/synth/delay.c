// A delay line with feedback.
#include "runtime/synth/delay.h"

#include <stdlib.h>

#define LONGEST 4 // seconds

struct echo {
  double rate;
  int size, next;
  int filled; // frames written since it was cleared; older ones count as silence
  int quiet;  // frames since anything audible was written
  float line[][2];
};

echo *echo_new(double rate) {
  int size = (int)(LONGEST * rate) + 1;
  echo *e = malloc(sizeof *e + (size_t)size * sizeof *e->line);
  if (!e)
    return NULL;
  *e = (echo){.rate = rate, .size = size};
  // Has the system provide the memory now, and not when the audio thread first touches it.
  for (int i = 0; i < size; i += 256)
    e->line[i][0] = 0;
  return e;
}

void echo_clear(echo *e) { e->filled = 0; }

static int lag_of(const echo *e, echo_settings s) {
  return (int)lround(lesser(s.seconds, LONGEST) * e->rate);
}

static inline stereo tap(const echo *e, int lag, stereo now) {
  if (lag == 0)
    return now;
  if (lag > e->filled)
    return both(0);
  const float *past = e->line[e->next >= lag ? e->next - lag : e->next - lag + e->size];
  return (stereo){past[0], past[1]};
}

bool echo_run(echo *e, echo_settings from, echo_settings to, stereo frames[BLOCK]) {
  int old_lag = lag_of(e, from), lag = lag_of(e, to);
  stereo written[BLOCK];
  for (int i = 0; i < BLOCK; i++) {
    double left = (double)(BLOCK - 1 - i) / BLOCK;
    stereo x = frames[i], heard = tap(e, lag, x);
    if (old_lag != lag)
      heard += left * (tap(e, old_lag, x) - heard);
    written[i] = x + (to.feedback + left * (from.feedback - to.feedback)) * heard;
    frames[i] += (to.amount + left * (from.amount - to.amount)) * (x + heard);
    stereo kept = settled_pair(written[i]);
    e->line[e->next][0] = (float)kept[0], e->line[e->next][1] = (float)kept[1];
    e->next = e->next + 1 == e->size ? 0 : e->next + 1;
    e->filled += e->filled < e->size;
  }
  e->quiet = block_peak(written) > INAUDIBLE ? 0 : (int)lesser(e->quiet + BLOCK, e->size);
  return to.amount != 0 && e->quiet < lag && e->filled > 0;
}
