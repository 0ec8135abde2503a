// A thread that does a chore now and then, such as looking for a device that was unplugged.
// The collector does not know it.
#pragma once

typedef struct keeper keeper;

// Runs `chore` at once, and again each `interval` seconds. NULL, with a warning, if it cannot.
// The other two accept NULL.
keeper *keeper_start(void (*chore)(void *data), void *data, double interval);

// Has the chore run again soon. It never waits.
void keeper_wake(keeper *self);

// Waits for a chore that is under way, and frees the keeper.
void keeper_stop(keeper *self);
