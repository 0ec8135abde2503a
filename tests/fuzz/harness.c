// Running libFuzzer inside tidalc's runtime, and noticing what the guard lets through.
#include "tests/fuzz/harness.h"

#include <gc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>
#include <utf8proc.h>

#include "cli/draw.h"
#include "platform/thread.h"
#include "runtime/value/heap.h"

const guard_limits fuzz_limits = {.seconds = 0.05, .memory = 64 << 20};

// An input that gets this far past its limits has escaped the guard. The time is the processor's,
// so that a busy machine makes no finds.
enum { MAX_SECONDS = 10, MAX_HEAP = 512 << 20 };

// Bytes. The sanitizers' own tables are roots too, which makes every collection slow.
enum { BETWEEN_COLLECTIONS = 48 << 20 };

// NOLINTBEGIN(bugprone-reserved-identifier): the linker and libFuzzer choose these names.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);
int __real_main(int count, char **words);
int __wrap_main(int count, char **words);
source *__wrap_source_from_file(const char *path, size_t size_limit);
int __wrap_socket(void);
int __wrap_getaddrinfo(void);

void fuzz_require(bool holds, const char *what) {
  if (holds)
    return;
  (void)fprintf(stderr, "ERROR: %s\n", what);
  abort();
}

source *__wrap_source_from_file(const char *path, size_t size_limit) {
  (void)size_limit;
  guard_fail("cannot read %s while fuzzing", path);
}

int __wrap_socket(void) { abort(); }
int __wrap_getaddrinfo(void) { abort(); }

static void on_overtime(int signal_number) {
  static const char message[] = "ERROR: the time limit did not stop this input\n";
  (void)signal_number, (void)!write(STDERR_FILENO, message, sizeof message - 1);
  abort();
}

static void read_log(void *data, log_channel channel, const char *text, size_t length) {
  (void)data;
  if (getenv("FUZZ_VERBOSE"))
    (void)fwrite(text, 1, length, stderr);
  int32_t character = 0;
  for (size_t at = 0; channel == LOG_MESSAGE && at < length;) {
    ssize_t size = utf8proc_iterate((const uint8_t *)text + at, (ssize_t)(length - at), &character);
    fuzz_require(size > 0, "a message is not UTF-8");
    fuzz_require(character != '\033', "a message would command the terminal");
    at += size;
  }
}

bool fuzz_guarded(void (*work)(void *), void *data) {
  return guard_run_reporting(&fuzz_limits, work, data);
}

session *fuzz_session(void) {
  static const session_command host_commands[] = {{"draw", "", NULL, draw_at_prompt}, {0}};
  sequencer_settings offline = {
      .quantize = rational_whole(0), .limits = fuzz_limits, .onset_limit = 2000};
  return session_new(&(session_settings){.sequencer = sequencer_new(&offline),
                                         .limits = fuzz_limits,
                                         .source_limit = FUZZ_SOURCE_LIMIT,
                                         .nesting_limit = FUZZ_NESTING_LIMIT,
                                         .commands = host_commands});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = MAX_SECONDS}, NULL);
  fuzz_one((const char *)bytes, length);
  setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
  fuzz_require(GC_get_heap_size() < MAX_HEAP, "the memory limit did not stop this input");
  return 0;
}

typedef struct {
  int count;
  char **words;
} command_line;

static void *run_fuzzer(void *data) {
  const command_line *given = data;
  exit(__real_main(given->count, given->words));
}

int __wrap_main(int count, char **words) {
  heap_start();
  GC_set_min_bytes_allocd(BETWEEN_COLLECTIONS);
  log_divert(read_log, NULL);
  (void)signal(SIGPROF, on_overtime);
  command_line given = {count, words};
  thread_id thread;
  fuzz_require(thread_start_collected(&thread, run_fuzzer, &given), "cannot start a thread");
  // The timers must interrupt the other thread, for its stack to be the one that is shown.
  sigset_t timers;
  sigemptyset(&timers);
  sigaddset(&timers, SIGALRM);
  sigaddset(&timers, SIGPROF);
  pthread_sigmask(SIG_BLOCK, &timers, NULL);
  thread_join_collected(thread);
  return EXIT_FAILURE;
}
// NOLINTEND(bugprone-reserved-identifier)
