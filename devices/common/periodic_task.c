// Threads that call a function at intervals.
#include "devices/common/periodic_task.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/base/log.h"

struct periodic_task {
  void (*run)(void *data);
  void *data;
  double interval;
  thread_id thread;
  semaphore wake;
  atomic_bool is_stopping;
};

static void *repeat(void *data) {
  periodic_task *self = data;
  while (!self->is_stopping) {
    self->run(self->data);
    semaphore_wait_until(&self->wake, clock_now() + self->interval);
  }
  return NULL;
}

periodic_task *periodic_task_start(void (*run)(void *data), void *data, double interval) {
  periodic_task *self = malloc(sizeof *self);
  if (self) {
    *self = (periodic_task){run, data, interval};
    semaphore_init(&self->wake);
    if (thread_start(&self->thread, repeat, self))
      return self;
  }
  log_warning("cannot start a thread, so devices will not be watched");
  free(self);
  return NULL;
}

void periodic_task_wake(periodic_task *self) {
  if (self)
    semaphore_post(&self->wake);
}

void periodic_task_stop(periodic_task *self) {
  if (!self)
    return;
  self->is_stopping = true;
  periodic_task_wake(self);
  thread_join(self->thread);
  semaphore_destroy(&self->wake);
  free(self);
}
