// Running the engine without a clock: an output whose sound starts at time 0 with no delay.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/slots/output.h"

enum { RENDER_RATE = 48000, TAIL_SECONDS = 30 };

// Gets frames of two floats, left and right, up to a block (block.h) at a time.
typedef void frame_writer(void *data, const float *frames, size_t count);

// The sound lasts until the last time passed to `advance`, and then, once the output is closed,
// until it has died away; after TAIL_SECONDS it is faded out. NULL if there is no memory.
output *offline_engine_open(const strings *sample_directories, frame_writer *write, void *data);
