// The scheduler sends the sequencer's events to the outputs, each a little before it is due.
#pragma once

#include "runtime/scheduler/sequencer.h"

typedef struct scheduler scheduler;

scheduler *scheduler_new(sequencer *s);

// Does what is due, and gives the time at which there will be more to do, or infinity.
double scheduler_tick(scheduler *self, double now);

// Sends the rest of every `once` without waiting, so that one typed just before the exit is heard.
void scheduler_finish(scheduler *self);
