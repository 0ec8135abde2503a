// Recordings in memory.
#include "runtime/synth/sample.h"

#include <stdlib.h>

sample *sample_new(size_t frames, int channels, double rate) {
  size_t count = (frames + 2 * (size_t)SAMPLE_MARGIN) * (size_t)channels;
  sample *s = calloc(1, sizeof *s + count * sizeof(float));
  if (s)
    *s = (sample){.rate = rate, .frames = frames, .channels = channels};
  return s;
}

void sample_free(sample *s) {
  while (s) {
    sample *next = s->coarser;
    free(s);
    s = next;
  }
}

size_t sample_bytes(const sample *s) {
  size_t bytes = 0;
  for (; s; s = s->coarser)
    bytes += s->frames * (size_t)s->channels * sizeof(float);
  return bytes;
}
