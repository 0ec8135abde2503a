// Signals to the process. A handler may run on any thread, and may only do what is safe there.
#pragma once

typedef enum {
  SIGNAL_INTERRUPT, // Ctrl-C
  SIGNAL_TERMINATE, // `kill`, or the terminal has closed
  SIGNAL_ALARM,
  SIGNAL_CONTINUE, // the process was stopped, and runs again
} signal_kind;

// Under `nohup`, a closed terminal is still ignored.
void signals_catch(void (*handler)(signal_kind kind));

// Sends a signal to this process.
void signal_send(signal_kind kind);

// Has SIGNAL_ALARM sent after so many seconds.
void signal_set_alarm(unsigned seconds);

// Has `clean_up` run before the process ends in a crash.
void signals_on_crash(void (*clean_up)(void));
