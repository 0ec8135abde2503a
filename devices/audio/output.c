// Keeping a process playing on an audio device (process.h), and sending it messages.
#include "devices/audio/output.h"

#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "devices/audio/message_pipe.h"
#include "devices/audio/process.h"
#include "devices/common/periodic_task.h"
#include "platform/pipe.h"
#include "platform/process.h"
#include "platform/thread.h"
#include "runtime/base/decimal.h"
#include "runtime/base/log.h"
#include "runtime/synth/engine.h"

// Silence is counted in ticks and not read from the clock, so a suspended tidalc blames no device.
enum {
  STALLED_TICKS = 20, // the device is reported
  MAX_SILENT_TICKS =
      100, // the process is ended; not sooner, as that undoes what was patched in JACK
  PIPE_BYTES = 1 << 20,
};

static const double tick_seconds = 0.1, retry_seconds = 0.5;

typedef struct {
  output base;
  audio_settings settings;
  int messages[2]; // a pipe, which one process after another reads
  periodic_task *supervisor;
  atomic_bool is_playing, is_closing;
  _Atomic double lookahead;
  semaphore tried; // posted when the first process has begun to play, or has ended

  mutex lock; // guards writing to the pipe, the sample directories, and these two
  char recording[MAX_PATH_BYTES];
  bool has_begun; // cycle 0 has been given a time

  // The supervisor's.
  bool has_tried, has_played;
  char device[AUDIO_REASON_SIZE]; // that the first process played on, or why it did not
  message_reader reports;
} audio_output;

// Call it with the lock held.
static void resume_recording(audio_output *a, double time) {
  if (a->has_begun)
    audio_write_command(a->messages[1], COMMAND_RECORD, a->recording, time);
}

// ---- On the supervisor's thread ----

// The process inherits this thread's blocked signals, and so leaves Ctrl-C to tidalc. Returns an
// error number, or 0.
static int start_process(audio_output *a, int reports, int *process) {
  char numbers[3][DECIMAL_SIZE];
  mutex_lock(&a->lock);
  const strings *directories = &a->settings.sample_directories;
  char **words = calloc(AUDIO_DIRECTORIES + directories->count + 1, sizeof *words);
  for (size_t i = 0; words && i < directories->count; i++)
    words[AUDIO_DIRECTORIES + i] = directories->items[i];
  mutex_unlock(&a->lock);
  if (!words)
    return ENOMEM;
  words[0] = AUDIO_PROCESS_NAME;
  words[AUDIO_WANTED] = (char *)a->settings.name;
  words[AUDIO_LOST] = a->has_played ? a->device : "";
  words[AUDIO_BUFFER] = (char *)decimal_format(numbers[0], a->settings.buffer);
  words[AUDIO_SPEAKERS] = (char *)decimal_format(numbers[1], a->settings.speakers);
  words[AUDIO_OUTPUTS] = (char *)decimal_format(numbers[2], a->settings.outputs);
  int fault = process_start_copy(words, a->messages[0], reports, process);
  free(words);
  return fault;
}

static void end_first_try(audio_output *a) {
  if (!a->has_tried)
    semaphore_post(&a->tried);
  a->has_tried = true;
}

static void note_silence(audio_output *a) {
  if (atomic_exchange(&a->is_playing, false) && !a->is_closing)
    log_warning("the audio device has stopped; waiting for it to come back");
}

// True if it says that the device plays.
static bool handle_report(audio_output *a, const message *m) {
  const field *report = &m->fields[0];
  if (strcmp(report->key, REPORT_LOG) == 0) {
    log_write(LOG_MESSAGE, report->bytes, report->length);
    return false;
  }
  if (!a->has_tried)
    snprintf(a->device, sizeof a->device, "%s", report->bytes);
  if (strcmp(report->key, REPORT_PLAYING) != 0)
    return false;
  a->lookahead = m->time;
  if (!atomic_exchange(&a->is_playing, true) && a->has_tried)
    log_notice("the audio device is playing again");
  a->has_played = true;
  end_first_try(a);
  return true;
}

// Until the process ends, or there is no more use in waiting for it.
static void follow(audio_output *a, int reports) {
  bool is_new = a->has_played;
  for (int ticks = 0; ticks < MAX_SILENT_TICKS && (a->is_playing || !a->is_closing);) {
    if (!descriptor_wait(reports, tick_seconds)) {
      if (++ticks == STALLED_TICKS)
        note_silence(a);
      continue;
    }
    read_result result = message_pipe_read(reports, &a->reports);
    if (result == READ_END)
      return;
    if (result == READ_PART || !handle_report(a, &a->reports.message))
      continue;
    ticks = 0;
    mutex_lock(&a->lock);
    if (is_new && !a->is_closing)
      resume_recording(a, 0);
    mutex_unlock(&a->lock);
    is_new = false;
  }
}

// Returns an error number if none could be started.
static int run_process(audio_output *a) {
  int reports[2], process = 0;
  if (!pipe_open(reports, PIPE_BLOCKING))
    return errno;
  int fault = start_process(a, reports[1], &process);
  descriptor_close(reports[1]);
  if (!fault) {
    follow(a, reports[0]);
    process_kill(process);
  }
  descriptor_close(reports[0]);
  return fault;
}

static void keep_playing(void *data) {
  audio_output *a = data;
  if (a->has_tried && !a->has_played)
    return;
  int fault = run_process(a);
  if (fault && !a->has_tried)
    snprintf(a->device, sizeof a->device, "cannot start a process: %s", strerror(fault));
  note_silence(a);
  end_first_try(a);
}

// ---- The output ----

static void send(output *self, const message *m) {
  audio_output *a = (audio_output *)self;
  const char *sound = message_string(m, "s");
  // A stalled device may go on, and must not then play what a panic has ended.
  if (!a->is_playing && !(sound && strcmp(sound, "superpanic") == 0))
    return;
  mutex_lock(&a->lock);
  bool is_sent = message_pipe_write(a->messages[1], m);
  mutex_unlock(&a->lock);
  if (!is_sent)
    log_warning_once(NOTES_LEFT_OUT_MESSAGE);
}

static void prepare(output *self, const message *m) {
  message timeless = *m;
  timeless.time = timeless.part_time = NAN;
  send(self, &timeless);
}

static void set_tempo(output *self, tempo now, bool jumped) {
  (void)jumped;
  audio_output *a = (audio_output *)self;
  mutex_lock(&a->lock);
  if (!a->has_begun) {
    a->has_begun = true;
    resume_recording(a, now.time);
  }
  mutex_unlock(&a->lock);
}

static double needed_lookahead(output *self) { return ((audio_output *)self)->lookahead; }

void audio_output_record(output *audio, const char *path) {
  audio_output *a = (audio_output *)audio;
  mutex_lock(&a->lock);
  snprintf(a->recording, sizeof a->recording, "%s", path);
  resume_recording(a, 0);
  mutex_unlock(&a->lock);
}

void audio_output_add_samples(output *audio, const char *directory) {
  audio_output *a = (audio_output *)audio;
  mutex_lock(&a->lock);
  strings_put_last(&a->settings.sample_directories, directory);
  audio_write_command(a->messages[1], COMMAND_SAMPLES, directory, 0);
  mutex_unlock(&a->lock);
}

static void close_output(output *self) {
  audio_output *a = (audio_output *)self;
  mutex_lock(&a->lock);
  a->is_closing = true;
  descriptor_close(a->messages[1]);
  mutex_unlock(&a->lock);
  periodic_task_stop(a->supervisor);
  descriptor_close(a->messages[0]);
  semaphore_destroy(&a->tried);
  mutex_destroy(&a->lock);
  strings_free(&a->settings.sample_directories);
  free(a);
}

output *audio_output_open(const audio_settings *settings, char why[AUDIO_REASON_SIZE]) {
  static const output_type type = {.send = send,
                                   .prepare = prepare,
                                   .set_tempo = set_tempo,
                                   .needed_lookahead = needed_lookahead,
                                   .close = close_output};
  audio_output *a = calloc(1, sizeof *a);
  if (!a || !pipe_open(a->messages, PIPE_BLOCKING)) {
    snprintf(why, AUDIO_REASON_SIZE, "%s", strerror(errno));
    free(a);
    return NULL;
  }
  descriptor_never_wait(a->messages[1]);
  pipe_enlarge(a->messages[1], PIPE_BYTES);
  a->base.type = &type;
  a->settings = *settings;
  a->settings.sample_directories = strings_copy(&settings->sample_directories);
  snprintf(a->device, sizeof a->device, "the device does not answer");
  mutex_init(&a->lock);
  semaphore_init(&a->tried);
  a->supervisor = periodic_task_start(keep_playing, a, retry_seconds);
  if (a->supervisor)
    semaphore_acquire(&a->tried);
  if (a->has_played)
    return &a->base;
  snprintf(why, AUDIO_REASON_SIZE, "%s", a->device);
  close_output(&a->base);
  return NULL;
}
