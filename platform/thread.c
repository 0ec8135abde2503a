// Threads, condition variables and semaphores, on POSIX systems.
#include "platform/thread.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <errno.h>
#include <gc.h>
#include <sched.h>
#include <signal.h>

#if defined(__linux__)
#include <sys/prctl.h>
#endif

#include "platform/clock.h"
#include "platform/timespec.h"

// Address space only: the guard limits how much of a stack is touched.
enum { MAX_STACK_BYTES = 512 << 20, MIN_STACK_BYTES = 8 << 20 };

bool thread_start(thread_id *thread, void *(*run)(void *), void *data) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool started = pthread_create(thread, NULL, run, data) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return started;
}

void thread_join(thread_id thread) { pthread_join(thread, NULL); }

bool thread_start_collected(thread_id *thread, void *(*run)(void *), void *data) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  bool started = false;
  // A small computer may refuse so much address space.
  for (size_t size = MAX_STACK_BYTES; !started && size >= MIN_STACK_BYTES; size /= 4) {
    pthread_attr_setstacksize(&attributes, size);
    started = GC_pthread_create(thread, &attributes, run, data) == 0;
  }
  pthread_attr_destroy(&attributes);
  return started;
}

void thread_join_collected(thread_id thread) { GC_pthread_join(thread, NULL); }

void thread_raise_priority(thread_priority wanted) {
#if defined(__linux__)
  prctl(PR_SET_TIMERSLACK, 1UL);
#endif
  int policy = 0, priority = sched_get_priority_min(SCHED_FIFO) + (int)wanted;
  struct sched_param now;
  if (pthread_getschedparam(pthread_self(), &policy, &now) == 0 && policy != SCHED_OTHER &&
      now.sched_priority >= priority)
    return;
  pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){priority});
}

#if defined(__APPLE__)

void condition_init(condition_variable *c) { pthread_cond_init(c, NULL); }

bool condition_wait_until(condition_variable *c, mutex *locked, double time) {
  struct timespec length = timespec_of(time - clock_now());
  return pthread_cond_timedwait_relative_np(c, locked, &length) == 0;
}

void semaphore_init(semaphore *s) { *s = dispatch_semaphore_create(0); }

void semaphore_destroy(semaphore *s) { dispatch_release(*s); }

void semaphore_post(semaphore *s) { dispatch_semaphore_signal(*s); }

void semaphore_acquire(semaphore *s) { dispatch_semaphore_wait(*s, DISPATCH_TIME_FOREVER); }

void semaphore_wait_until(semaphore *s, double time) {
  struct timespec length = timespec_of(time - clock_now());
  int64_t nanoseconds = length.tv_sec * (int64_t)NSEC_PER_SEC + length.tv_nsec;
  dispatch_semaphore_wait(*s, dispatch_time(DISPATCH_TIME_NOW, nanoseconds));
}

#else

void condition_init(condition_variable *c) {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(c, &attributes);
  pthread_condattr_destroy(&attributes);
}

bool condition_wait_until(condition_variable *c, mutex *locked, double time) {
  struct timespec until = timespec_of(time);
  return pthread_cond_timedwait(c, locked, &until) == 0;
}

void semaphore_init(semaphore *s) { sem_init(s, 0, 0); }

void semaphore_destroy(semaphore *s) { sem_destroy(s); }

void semaphore_post(semaphore *s) { sem_post(s); }

void semaphore_acquire(semaphore *s) {
  while (sem_wait(s) != 0 && errno == EINTR)
    continue;
}

void semaphore_wait_until(semaphore *s, double time) {
  struct timespec until = timespec_of(time);
  sem_clockwait(s, CLOCK_MONOTONIC, &until);
}

#endif
