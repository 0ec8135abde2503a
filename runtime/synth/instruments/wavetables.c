// Building the band-limited tables, harmonic by harmonic.
#include "runtime/synth/instruments/wavetables.h"

#include <stdlib.h>
#include <string.h>

static const int harmonics[WAVE_BANDS] = {1,  2,  3,  4,  6,   8,   11,  16,  23,
                                          32, 45, 64, 91, 128, 181, 256, 362, 512};

// Each table repeats its first value at its end.
struct wavetables {
  float sine[WAVE_SIZE + 1];
  float bands[WAVE_COUNT - 1][WAVE_BANDS][WAVE_SIZE + 1];
};

static double harmonic_level(waveform shape, int k) {
  if (shape == WAVE_SAW)
    return (k % 2 ? 2 : -2) / (M_PI * k);
  if (k % 2 == 0)
    return 0;
  return shape == WAVE_SQUARE ? 4 / (M_PI * k) : (k % 4 == 1 ? 8 : -8) / (M_PI * M_PI * k * k);
}

static void fill_bands(wavetables *tables, waveform shape) {
  float sum[WAVE_SIZE + 1] = {0};
  for (int band = 0, k = 1; band < WAVE_BANDS; band++) {
    for (; k <= harmonics[band]; k++) {
      float level = (float)harmonic_level(shape, k);
      for (unsigned i = 1; level != 0 && i < WAVE_SIZE / 2; i++)
        sum[i] += level * tables->sine[i * (unsigned)k % WAVE_SIZE];
    }
    for (int i = 1; i < WAVE_SIZE / 2; i++)
      sum[WAVE_SIZE - i] = -sum[i];
    memcpy(tables->bands[shape - 1][band], sum, sizeof sum);
  }
}

wavetables *wavetables_new(void) {
  wavetables *tables = malloc(sizeof *tables);
  if (!tables)
    return NULL;
  for (int i = 0; i <= WAVE_SIZE; i++)
    tables->sine[i] = (float)sin(TAU * i / WAVE_SIZE);
  for (waveform shape = WAVE_TRIANGLE; shape < WAVE_COUNT; shape++)
    fill_bands(tables, shape);
  return tables;
}

const float *wavetables_pick(const wavetables *tables, waveform shape, double step) {
  if (step >= 0.5)
    return NULL;
  if (shape == WAVE_SINE)
    return tables->sine;
  int band = WAVE_BANDS - 1;
  while (harmonics[band] * step >= 0.5)
    band--;
  return tables->bands[shape - 1][band];
}
