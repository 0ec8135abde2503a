// An orbit's reverb.
#pragma once

#include "runtime/synth/block.h"

typedef struct reverb reverb;

// Release it with free.
reverb *reverb_new(double rate);

void reverb_clear(reverb *r);

// Gives the reverberation of a block, which is mixed to one channel on the way in. `size` is 0..1.
void reverb_run(reverb *r, double size, const stereo input[BLOCK], stereo output[BLOCK]);
