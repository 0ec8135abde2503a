// Reading and waiting on the system's clocks, in seconds.
#include "platform/clock.h"

#include "platform/timespec.h"

static double read_clock(clockid_t which) {
  struct timespec now;
  clock_gettime(which, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_now(void) { return read_clock(CLOCK_MONOTONIC); }

double clock_wall_time(void) { return read_clock(CLOCK_REALTIME); }

double clock_thread_time(void) { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

void clock_sleep_until(double when) {
  for (double left; (left = when - clock_now()) > 0;) {
    struct timespec length = timespec_of(left);
    nanosleep(&length, NULL);
  }
}
