// Starting threads outside the collector, raising their priority, and letting them wait.
#include "runtime/system/plain_thread.h"

#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>

#include "runtime/system/clock.h"

bool plain_thread_start(pthread_t *thread, void *(*run)(void *), void *data) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool started = pthread_create(thread, NULL, run, data) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return started;
}

void plain_thread_hurry(void) {
  prctl(PR_SET_TIMERSLACK, 1UL);
  // The lowest real-time priority: ahead of all ordinary work, and behind every audio thread.
  struct sched_param lowest = {.sched_priority = sched_get_priority_min(SCHED_FIFO)};
  pthread_setschedparam(pthread_self(), SCHED_FIFO, &lowest);
}

void plain_thread_wait(sem_t *wake, double time) {
  struct timespec until = clock_timespec(time);
  sem_clockwait(wake, CLOCK_MONOTONIC, &until);
}
