// Pairs of numbers in double precision, with which the kit's samples are synthesised.
#pragma once

#include "runtime/dsp/block.h"

// Left and right in one register, so that two channels cost what one would.
typedef double stereo __attribute__((vector_size(16)));

static inline stereo both(double x) { return (stereo){x, x}; }

static inline stereo flush_tiny_pair(stereo x) {
  return (stereo){flush_tiny(x[0]), flush_tiny(x[1])};
}

// Takes away what is too low to hear. `*offset` starts as 0.
static inline double without_offset(double x, double *offset, double rate) {
  *offset = flush_tiny(*offset + (x - *offset) * TAU * 12 / rate);
  return x - *offset;
}
