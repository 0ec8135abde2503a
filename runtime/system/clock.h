// Reading and waiting on the system's clocks, in seconds.
#pragma once

#include <time.h>

// Seconds on the monotonic clock, which every time in tidalc is measured on.
double clock_now(void);

// Seconds of processor time that the calling thread has used.
double clock_thread_time(void);

// A time or a length of time for the system's calls, brought within 0 to INT32_MAX seconds.
struct timespec clock_timespec(double seconds);

// Returns once clock_now() has reached `when`, whatever signals arrive meanwhile.
void clock_sleep_until(double when);
