// Threads that do a chore at intervals.
#include "runtime/system/keeper.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "runtime/system/clock.h"
#include "runtime/system/log.h"
#include "runtime/system/plain_thread.h"

struct keeper {
  void (*chore)(void *data);
  void *data;
  double interval;
  pthread_t thread;
  sem_t wake;
  atomic_bool is_stopping;
};

static void *keep(void *data) {
  keeper *self = data;
  while (!self->is_stopping) {
    self->chore(self->data);
    plain_thread_wait(&self->wake, clock_now() + self->interval);
  }
  return NULL;
}

keeper *keeper_start(void (*chore)(void *data), void *data, double interval) {
  keeper *self = malloc(sizeof *self);
  if (self) {
    *self = (keeper){chore, data, interval};
    sem_init(&self->wake, 0, 0);
    if (plain_thread_start(&self->thread, keep, self))
      return self;
  }
  log_warning("cannot start a thread, so devices will not be watched");
  free(self);
  return NULL;
}

void keeper_wake(keeper *self) {
  if (self)
    sem_post(&self->wake);
}

void keeper_stop(keeper *self) {
  if (!self)
    return;
  self->is_stopping = true;
  keeper_wake(self);
  pthread_join(self->thread, NULL);
  sem_destroy(&self->wake);
  free(self);
}
