// Reading and waiting on the system's clocks, in seconds.
#include "runtime/system/clock.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>

static double read_clock(clockid_t which) {
  struct timespec now;
  clock_gettime(which, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_now(void) { return read_clock(CLOCK_MONOTONIC); }

double clock_thread_time(void) { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

struct timespec clock_timespec(double seconds) {
  seconds = fmin(fmax(seconds, 0), INT32_MAX);
  time_t whole = (time_t)seconds;
  return (struct timespec){whole, (long)((seconds - (double)whole) * 1e9)};
}

void clock_sleep_until(double when) {
  struct timespec until = clock_timespec(when);
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
    continue;
}
