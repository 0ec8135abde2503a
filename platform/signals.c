// Signals, on POSIX systems. Handlers belong to the whole process, so they are kept in statics.
#include "platform/signals.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

static const int numbers[] = {[SIGNAL_INTERRUPT] = SIGINT,
                              [SIGNAL_TERMINATE] = SIGTERM,
                              [SIGNAL_ALARM] = SIGALRM,
                              [SIGNAL_CONTINUE] = SIGCONT};

static void (*_Atomic chosen_handler)(signal_kind kind);

static void on_signal(int number) {
  int kept = errno;
  for (signal_kind kind = SIGNAL_INTERRUPT; kind <= SIGNAL_CONTINUE; kind++)
    if (numbers[kind] == (number == SIGHUP ? SIGTERM : number))
      chosen_handler(kind);
  errno = kept;
}

void signals_catch(void (*handler)(signal_kind kind)) {
  chosen_handler = handler;
  struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, on_hang_up;
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
    sigaction(numbers[i], &action, NULL);
  if (sigaction(SIGHUP, NULL, &on_hang_up) == 0 && on_hang_up.sa_handler != SIG_IGN)
    sigaction(SIGHUP, &action, NULL);
}

void signal_send(signal_kind kind) { kill(getpid(), numbers[kind]); }

void signal_set_alarm(unsigned seconds) { alarm(seconds); }

static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGQUIT};
enum { CRASH_COUNT = sizeof crashes / sizeof *crashes };

static void (*crash_clean_up)(void);
static struct sigaction earlier_handlers[CRASH_COUNT];

static void on_crash(int number) {
  crash_clean_up();
  for (size_t i = 0; i < CRASH_COUNT; i++)
    sigaction(crashes[i], &earlier_handlers[i], NULL);
  raise(number);
}

void signals_on_crash(void (*clean_up)(void)) {
  crash_clean_up = clean_up;
  for (size_t i = 0; i < CRASH_COUNT; i++)
    sigaction(crashes[i], &(struct sigaction){.sa_handler = on_crash}, &earlier_handlers[i]);
}
