// Keeps sound under full scale. It sees a block ahead, so it turns down smoothly and in time, and
// what is already under full scale passes unchanged, one block later.
#pragma once

#include "runtime/synth/block.h"

// Starts as {0}.
typedef struct {
  stereo held[BLOCK];
  double held_peak;
  double reduction; // 1 less the gain, at the start of the held block
  double rest;      // seconds before the gain may rise again
} limiter;

// Swaps a block for the one before it, limited.
void limiter_run(limiter *l, stereo frames[BLOCK], double rate);
