// Keeping a process playing on an audio device (card.h), and sending it orders.
#include "devices/audio/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/wait.h>
#include <unistd.h>

#include "devices/audio/process.h"
#include "devices/common/periodic_task.h"
#include "platform/pipe.h"
#include "platform/thread.h"
#include "runtime/base/decimal.h"
#include "runtime/base/log.h"
#include "runtime/synth/request.h"

// Silence is counted in ticks and not read from the clock, so a suspended tidalc blames no device.
enum {
  TICK_MILLISECONDS = 100,
  STALLED_TICKS = 20,   // the device is reported
  HOPELESS_TICKS = 100, // the process is ended; not sooner, as that undoes what was patched in JACK
  PIPE_BYTES = 1 << 20, // several hundred orders
};

#define RETRY 0.5 // seconds

_Static_assert(sizeof(request) <= PIPE_BUF && sizeof(card_report) <= PIPE_BUF,
               "a pipe keeps them whole");

typedef struct {
  output base;
  audio_settings request;
  int orders[2]; // a pipe, which one process after another reads
  periodic_task *periodic_task;
  atomic_bool is_playing, is_closing;
  semaphore tried; // posted when the first process has begun to play, or has ended

  // The keeper's.
  card_report first; // that the device played, or why it did not
  bool has_tried;
} device;

// ---- On the keeper's thread ----

// The process inherits this thread's blocked signals, and so leaves Ctrl-C to tidalc. Returns an
// error number, or 0.
static int spawn(device *d, int reports, pid_t *process) {
  const strings *directories = &d->request.sample_directories;
  char **words = calloc(CARD_DIRECTORIES + directories->count + 1, sizeof *words);
  if (!words)
    return ENOMEM;
  char notice[DECIMAL_SIZE];
  words[0] = AUDIO_PROCESS_NAME;
  words[CARD_NOTICE] = (char *)decimal_format(notice, d->request.notice);
  words[CARD_WANTED] = (char *)d->request.name;
  words[CARD_LOST] = d->has_tried ? d->first.text : "";
  for (size_t i = 0; i < directories->count; i++)
    words[CARD_DIRECTORIES + i] = directories->items[i];
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, d->orders[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, reports, STDOUT_FILENO);
  // This name holds even if tidalc has been upgraded since it started, but it needs /proc.
  int fault = posix_spawn(process, "/proc/self/exe", &streams, NULL, words, environ);
  if (fault == ENOENT) // NOLINTNEXTLINE(performance-no-int-to-ptr)
    fault =
        posix_spawn(process, (const char *)getauxval(AT_EXECFN), &streams, NULL, words, environ);
  posix_spawn_file_actions_destroy(&streams);
  free(words);
  return fault;
}

static void end_first_try(device *d) {
  if (!d->has_tried)
    semaphore_post(&d->tried);
  d->has_tried = true;
}

static void note_silence(device *d) {
  if (atomic_exchange(&d->is_playing, false) && !d->is_closing)
    log_warning("the audio device has stopped; waiting for it to come back");
}

static void take_report(device *d, const card_report *report) {
  if (report->kind == CARD_SAYS) {
    log_write(LOG_MESSAGE, report->text, strlen(report->text));
    return;
  }
  if (!d->has_tried)
    d->first = *report;
  if (report->kind != CARD_PLAYS)
    return;
  if (!atomic_exchange(&d->is_playing, true) && d->has_tried)
    log_notice("the audio device is playing again");
  end_first_try(d);
}

// Until the process ends, or there is no more use in waiting for it.
static void follow(device *d, int reports) {
  for (int ticks = 0; ticks < HOPELESS_TICKS && (d->is_playing || !d->is_closing);) {
    card_report report;
    if (poll(&(struct pollfd){reports, POLLIN}, 1, TICK_MILLISECONDS) <= 0) {
      if (++ticks == STALLED_TICKS)
        note_silence(d);
    } else if (read(reports, &report, sizeof report) == sizeof report) {
      take_report(d, &report);
      ticks = report.kind == CARD_PLAYS ? 0 : ticks;
    } else {
      return;
    }
  }
}

// Returns an error number if none could be started.
static int run_process(device *d) {
  int reports[2];
  if (!pipe_open(reports, PIPE_BLOCKING))
    return errno;
  pid_t process;
  int fault = spawn(d, reports[1], &process);
  close(reports[1]);
  if (!fault) {
    follow(d, reports[0]);
    kill(process, SIGKILL);
    waitpid(process, NULL, 0);
  }
  close(reports[0]);
  return fault;
}

static void keep_playing(void *data) {
  device *d = data;
  if (d->has_tried && d->first.kind == CARD_FAILED)
    return;
  int fault = run_process(d);
  if (fault && !d->has_tried)
    snprintf(d->first.text, sizeof d->first.text, "cannot start a process: %s", strerror(fault));
  note_silence(d);
  end_first_try(d);
}

// ---- The output ----

static void send_order(void *self, const request *next) {
  const device *d = self;
  bool is_wanted = d->is_playing || next->cue.kind == CUE_PANIC; // a stalled device may go on
  if (is_wanted && write(d->orders[1], next, sizeof *next) < 0)
    log_warning_once(REQUESTS_LEFT_OUT);
}

static void device_send(output *self, const message *m) { requests_of(m, send_order, self); }

static void device_prepare(output *self, const message *m) {
  message timeless = *m;
  timeless.time = timeless.part_time = NAN;
  device_send(self, &timeless);
}

static void device_close(output *self) {
  device *d = (device *)self;
  d->is_closing = true;
  close(d->orders[1]);
  periodic_task_stop(d->periodic_task);
  close(d->orders[0]);
  semaphore_destroy(&d->tried);
  free(d);
}

output *audio_output_open(const audio_settings *request, char why[AUDIO_REASON_SIZE]) {
  static const output_type type = {
      .send = device_send, .prepare = device_prepare, .close = device_close};
  device *d = malloc(sizeof *d);
  int orders[2];
  if (!d || !pipe_open(orders, PIPE_BLOCKING)) {
    snprintf(why, AUDIO_REASON_SIZE, "%s", strerror(errno));
    free(d);
    return NULL;
  }
  fcntl(orders[1], F_SETFL, O_NONBLOCK);
  fcntl(orders[1], F_SETPIPE_SZ, PIPE_BYTES);
  *d = (device){{&type},
                *request,
                {orders[0], orders[1]},
                .first = {CARD_FAILED, "the device does not answer"}};
  semaphore_init(&d->tried);
  d->periodic_task = periodic_task_start(keep_playing, d, RETRY);
  if (d->periodic_task)
    semaphore_acquire(&d->tried);
  if (d->first.kind == CARD_PLAYS)
    return &d->base;
  snprintf(why, AUDIO_REASON_SIZE, "%.*s", AUDIO_REASON_SIZE - 1, d->first.text);
  device_close(&d->base);
  return NULL;
}
