// The program's entry: reads the command line and runs the command on a thread with a deep stack.
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/prompt/ghci.h"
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

int main(int count, char **words) {
  heap_start();
  if (ghci_answer_probe(count, words))
    return fflush(stdout) == 0 ? 0 : EXIT_FAULT;
  job work = {arguments_read(count, words), EXIT_FAULT};
  pthread_t thread;
  if (heap_start_thread(&thread, run_command, &work))
    heap_join_thread(thread);
  else
    log_error("cannot start a thread");
  if (fflush(stdout) != 0 || ferror(stdout)) {
    log_error("cannot write the output: %s", strerror(errno));
    work.status = EXIT_FAULT;
  }
  log_flush(1);
  return work.status;
}
