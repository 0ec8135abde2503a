// A thread that does a chore now and then, such as looking for a device that was unplugged.
// The collector does not know it.
#pragma once

typedef struct periodic_task periodic_task;

// Runs `chore` at once, and again each `interval` seconds. NULL, with a warning, if it cannot.
// The other two accept NULL.
periodic_task *periodic_task_start(void (*chore)(void *data), void *data, double interval);

// Has the chore run again soon. It never waits.
void periodic_task_wake(periodic_task *self);

// Waits for a chore that is under way, and frees the keeper.
void periodic_task_stop(periodic_task *self);
