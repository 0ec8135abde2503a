// Recordings in memory.
#include "runtime/synth/sample.h"

#include <stdlib.h>

static size_t size_with_margins(size_t frames, int channels) {
  return sizeof(sample) + (frames + 2 * (size_t)SAMPLE_MARGIN) * (size_t)channels * sizeof(float);
}

sample *sample_new(size_t frames, int channels, double rate) {
  sample *s = calloc(1, size_with_margins(frames, channels));
  if (s)
    *s = (sample){.rate = rate, .frames = frames, .channels = channels};
  return s;
}

sample *sample_shorten(sample *s, size_t frames) {
  s->frames = frames;
  sample *smaller = realloc(s, size_with_margins(frames, s->channels));
  return smaller ? smaller : s;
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
