// What the engine has been told to do, in order of time.
#pragma once

#include "runtime/synth/parameters.h"
#include "runtime/synth/sounds.h"

typedef enum { CUE_NOTE, CUE_BUS, CUE_PANIC } cue_kind;

typedef struct {
  cue_kind kind;
  double time;
  double due;      // `time`, or later while its sound loads
  uint64_t serial; // counts up in the order of sending
  claim sound;     // a note's
  parameters parameters;
  size_t bus;
  double value; // for that bus
} cue;

enum { MAX_QUEUED_REQUESTS = 4096 };

// Starts as {0}. `order` is a heap of `count` cues, earliest first, and then the spare ones.
typedef struct {
  size_t count, made, displaced;
  cue *order[MAX_QUEUED_REQUESTS];
  cue cues[MAX_QUEUED_REQUESTS];
} request_queue;

// It must not be full.
void request_queue_add(request_queue *a, const cue *c);

// For a full agenda: swaps `c` for one of the latest cues, if that is due after it. What `c` then
// holds is to be dropped, so notes that are nudged far ahead cannot keep the others out.
void request_queue_displace(request_queue *a, cue *c);

// Takes out the earliest cue; false if none is due before `time`.
bool request_queue_take(request_queue *a, double time, cue *taken);
