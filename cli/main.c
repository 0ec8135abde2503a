// The program's entry: reads the command line and runs the command on a thread with a deep stack.
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/arguments.h"
#include "cli/prompt/ghci.h"
#include "devices/audio/process.h"
#include "platform/thread.h"
#include "runtime/value/heap.h"

typedef struct {
  arguments given;
  int status;
} job;

static void *run_command(void *data) {
  job *work = data;
  work->status = work->given.command->run(&work->given);
  return NULL;
}

// Otherwise the next file or socket to be opened would take a closed stream's place. Each is opened
// the wrong way round, so that using it still fails.
static void fill_closed_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

// A result that was not written is a failure; `error` is why, if that is already known.
static int finish(int status, int error) {
  error = fflush(stdout) != 0 ? errno : error;
  if (error || ferror(stdout)) {
    log_error("cannot write the output%s%s", error ? ": " : "", error ? strerror(error) : "");
    status = EXIT_FAULT;
  }
  log_flush(1);
  return status;
}

int main(int count, char **words) {
  fill_closed_streams();
  if (count > 0 && strcmp(words[0], AUDIO_PROCESS_NAME) == 0)
    return audio_process_main(count, words);
  heap_start();
  job work = {.status = EXIT_FAULT};
  if (ghci_answer_probe(count, words) || !arguments_read(&work.given, count, words))
    return finish(0, 0);
  thread_id thread;
  if (thread_start_collected(&thread, run_command, &work))
    thread_join_collected(thread);
  else
    log_error("cannot start a thread");
  // What playing prints is not its result.
  return finish(work.status, work.given.command == &play_command ? 0 : log_output_error());
}
