// A recording in memory.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Silent frames on each side of the data, so that interpolation needs no test for the ends.
enum { SAMPLE_MARGIN = 4 };

typedef struct sample {
  double rate;
  size_t frames;
  int channels;           // 1 or 2, interleaved
  struct sample *coarser; // the same at half the rate, for playing high without aliasing; or NULL
  float storage[];
} sample;

static inline size_t sample_start(const sample *s) { return SAMPLE_MARGIN * (size_t)s->channels; }

static inline double sample_seconds(const sample *s) { return (double)s->frames / s->rate; }

// Silence, or NULL if there is no room for it.
sample *sample_new(size_t frames, int channels, double rate);

// Keeps the first `frames` frames, after which it must be silent. The sample may move.
sample *sample_shorten(sample *s, size_t frames);

void sample_free(sample *s);

// The memory that its frames take, with those of its coarser copies; 0 for NULL.
size_t sample_bytes(const sample *s);
