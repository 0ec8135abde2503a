// Recording what the engine plays. The audio thread only copies frames to a ring buffer, and a
// thread of the recorder's own writes them to the file.
#pragma once

#include <stddef.h>

typedef struct recorder recorder;

// NULL if there is no memory.
recorder *recorder_new(double rate, int channels);

// It accepts NULL.
void recorder_free(recorder *r);

// Finishes the file that is being written, if any. Unless `path` is empty, it then records to a new
// file from the frame that is heard at `time`. If the name is taken, a number is added to it.
void recorder_switch(recorder *r, const char *path, double time);

// For the audio thread: interleaved frames, of which the first is heard at `time`.
void recorder_feed(recorder *r, double time, const float *frames, size_t count);
