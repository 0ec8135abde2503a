// The sound engine: messages in on one thread, frames out on another, or on the same. It does no
// input or output of its own, so playing and rendering share it.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/synth/block.h"
#include "runtime/synth/request.h"

typedef struct engine engine;

enum {
  MAX_VOICES = 256,       // past it, the oldest voice fades out
  ENGINE_LAG = 2 * BLOCK, // frames by which the limiters delay the sound
};

// A live engine loads sounds on a thread of its own. NULL if there is no memory.
engine *engine_new(const strings *sample_directories, double rate, bool live);
void engine_free(engine *e);

// ---- For the sending thread. None of these waits. ----

// Whether there is room for another message. If not, it or a later note is dropped, with a warning.
bool engine_has_room(const engine *e);

void engine_submit(engine *e, const request *given);

// Obeys each of the message's orders.
void engine_send(engine *e, const message *m);

// Fades out all that sounds at `time`, and drops all that has been sent for later.
void engine_panic(engine *e, double time);

// Whether everything sent has been played, and has died away.
bool engine_is_idle(const engine *e);

// ---- For the audio thread: it allocates nothing, takes no lock and makes no system call. ----

// Plays the block that starts at `time`, and gives the frames from ENGINE_LAG before that.
void engine_run(engine *e, double time, stereo frames[BLOCK]);
