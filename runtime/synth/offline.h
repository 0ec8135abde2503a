// Running the engine without a clock: an output whose sound starts at time 0 with no delay.
#pragma once

#include "runtime/synth/engine.h"

enum { RENDER_RATE = 48000, TAIL_SECONDS = 30 };

// Gets the first `count` frames of one block for each of the engine's outputs.
typedef void frame_writer(void *data, const block *outputs, int count);

// The sound lasts until the last time passed to `advance`, and then, once the output is closed,
// until it has died away; after TAIL_SECONDS it is faded out. NULL if there is no memory.
output *offline_engine_open(const engine_settings *settings, frame_writer *write, void *data);
