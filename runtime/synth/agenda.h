// What the engine has been told to do, in order of time.
#pragma once

#include "runtime/synth/knobs.h"
#include "runtime/synth/sounds.h"

typedef enum { CUE_NOTE, CUE_BUS, CUE_PANIC } cue_kind;

typedef struct {
  cue_kind kind;
  double time;
  double due;      // `time`, or later while its sound loads
  uint64_t serial; // counts up in the order of sending
  claim sound;     // a note's
  knobs knobs;
  size_t bus;
  double value; // for that bus
} cue;

enum { AGENDA_LIMIT = 4096 };

// Starts as {0}. `order` is a heap of `count` cues, earliest first, and then the spare ones.
typedef struct {
  size_t count, made, displaced;
  cue *order[AGENDA_LIMIT];
  cue cues[AGENDA_LIMIT];
} agenda;

// It must not be full.
void agenda_add(agenda *a, const cue *c);

// For a full agenda: swaps `c` for one of the latest cues, if that is due after it. What `c` then
// holds is to be dropped, so notes that are nudged far ahead cannot keep the others out.
void agenda_displace(agenda *a, cue *c);

// Takes out the earliest cue; false if none is due before `time`.
bool agenda_take(agenda *a, double time, cue *taken);
