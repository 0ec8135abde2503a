// The program's entry: reads the command line and runs the command on a thread with a deep stack.
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/prompt/ghci.h"
#include "devices/audio/process.h"
#include "platform/console.h"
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
  console_reserve_streams();
  if (count > 0 && strcmp(words[0], AUDIO_PROCESS_NAME) == 0)
    return audio_process_main(count, words);
  heap_start();
  job work = {.status = EXIT_FAULT};
  if (ghci_answer_probe(count, words) || !arguments_read(&work.given, count, words))
    return finish(0, 0);
  ghci_note_name(&work.given, words[0]);
  thread_id thread;
  if (thread_start_collected(&thread, run_command, &work))
    thread_join_collected(thread);
  else
    log_error("cannot start a thread");
  // What playing prints is not its result.
  return finish(work.status, work.given.command == &play_command ? 0 : log_output_error());
}
