// Reading and waiting on the system's clocks, in seconds.
#pragma once

// Seconds on the monotonic clock, which every time in tidalc is measured on.
double clock_now(void);

// Seconds since 1970 on the wall clock, which may be set forward or back.
double clock_wall_time(void);

// Seconds of processor time that the calling thread has used.
double clock_thread_time(void);

// Returns once clock_now() has reached `when`, whatever signals arrive meanwhile.
void clock_sleep_until(double when);
