// Waveforms with no harmonics above half the rate, from a table for every half octave.
#pragma once

#include "runtime/dsp/block.h"

enum { WAVE_BITS = 11, WAVE_SIZE = 1 << WAVE_BITS, WAVE_BANDS = 18 };

typedef enum { WAVE_SINE, WAVE_TRIANGLE, WAVE_SQUARE, WAVE_SAW, WAVE_COUNT } waveform;

typedef struct wavetables wavetables;

// Release it with free.
wavetables *wavetables_new(void);

// The table for a pitch of `step` turns a frame, or NULL if even the lowest harmonic is too high.
const float *wavetables_pick(const wavetables *tables, waveform shape, double step);

static inline float wave_at(const float *table, uint32_t phase) {
  const uint32_t between = UINT32_C(1) << (32 - WAVE_BITS);
  const float *near = table + phase / between;
  return near[0] + (near[1] - near[0]) * ((float)(phase % between) * (1.0F / (float)between));
}
