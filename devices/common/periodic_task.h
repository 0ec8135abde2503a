// A thread that calls a function at intervals, such as looking for a device that was unplugged.
// The collector does not know it.
#pragma once

typedef struct periodic_task periodic_task;

// Calls `run` at once, and again each `interval` seconds. NULL, with a warning, if it cannot.
// The other two accept NULL.
periodic_task *periodic_task_start(void (*run)(void *data), void *data, double interval);

// Runs the function again soon. It never waits.
void periodic_task_wake(periodic_task *self);

// Waits for a call that is in progress, and frees the task.
void periodic_task_stop(periodic_task *self);
