// Reading and waiting on the system's clocks, in seconds.
#include "runtime/system/clock.h"

#include <errno.h>
#include <time.h>

static double read_clock(clockid_t which) {
  struct timespec now;
  clock_gettime(which, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_now(void) { return read_clock(CLOCK_MONOTONIC); }

double clock_thread_time(void) { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

void clock_sleep_until(double when) {
  time_t seconds = (time_t)when;
  struct timespec until = {seconds, (long)((when - (double)seconds) * 1e9)};
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
    continue;
}
