// Delay lines, and what is built from them. Delays are in frames. The length of a line is fixed in
// the trial run, by `longest` where there is one; a longer delay is shortened to fit.
#pragma once

#include "runtime/dsp/unit.h"

// A line that this block has been written to, for reading at several delays.
typedef struct delay_line delay_line;
const delay_line *delay_write(units *u, double longest, block x);

// These interpolate in a straight line between two frames.
block delay_read(const delay_line *line, double frames);
block delay_read_varying(const delay_line *line, block frames);

// With cubic interpolation, which loses less of the high frequencies. The delay is at least 1.
block delay_read_cubic(const delay_line *line, double frames);

static inline block delayed(units *u, double longest, double frames, block x) {
  return delay_read(delay_write(u, longest, x), frames);
}

// y(t) = x(t - frames) + gain y(t - frames). The delay is at least 4 frames.
block comb(units *u, double longest, double frames, double gain, block x);

// Schroeder's all-pass. The delay is at least 4 frames.
block allpass(units *u, int frames, double gain, block x);

// Room for a block that a graph reads before it writes it, and so gets one block late.
static inline block *feedback_block(units *u) { return UNIT_STATE(u, block); }

typedef struct {
  block left, right;
} block_pair;

// A reverb of a hall that is `metres` long, and falls by 60 dB in `seconds`. The result includes x.
block_pair hall(units *u, double metres, double seconds, block x);
