// The last limiter, which keeps the sum of the orbits under full scale. It looks one block ahead,
// so it turns down smoothly and in time. Sound that is already under full scale passes unchanged.
#pragma once

#include "runtime/dsp/block.h"

// Starts with only `held` set, to a silent block for each channel.
typedef struct {
  block *held;
  double held_peak;
  double reduction; // 1 less the gain, at the start of the held blocks
  double rest;      // seconds before the gain may rise again
} master_limiter;

// Swaps the blocks for those before them, limited.
void master_limiter_run(master_limiter *l, block *channels, int count, double rate);
