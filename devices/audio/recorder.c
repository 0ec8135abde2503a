// Recording to a file while playing. The file's header is brought up to date after each write, so
// the file can be opened even if the process is killed or the disk fills up.
#include "devices/audio/recorder.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>

#include "devices/audio/sound_file.h"
#include "devices/common/periodic_task.h"
#include "platform/file.h"
#include "runtime/base/log.h"
#include "runtime/dsp/block.h"

static const double write_seconds = 0.2;
static const double buffer_seconds = 8; // for which the disk may stall

struct recorder {
  double rate;
  int channels;
  float *frames; // a ring
  uint64_t capacity;
  _Atomic uint64_t fed, written; // frames
  _Atomic double start;          // infinite while it is off
  atomic_bool has_lost_frames;
  sound_file *file;
  periodic_task *writer;
  char wanted[MAX_PATH_BYTES], path[MAX_PATH_BYTES]; // the name that was asked for, and the file's
  uint64_t file_frames;
};

recorder *recorder_new(double rate, int channels) {
  recorder *r = malloc(sizeof *r);
  if (r)
    *r = (recorder){rate, channels, .capacity = (uint64_t)(buffer_seconds * rate),
                    .start = INFINITY};
  return r;
}

void recorder_feed(recorder *r, double time, const float *frames, size_t count) {
  size_t first = (size_t)clamp(round((r->start - time) * r->rate), 0, (double)count);
  uint64_t fed = r->fed;
  if (first < count && fed + count - r->written > r->capacity) {
    r->has_lost_frames = true;
    return;
  }
  size_t channels = (size_t)r->channels;
  for (size_t i = first; i < count; i++, fed++)
    memcpy(r->frames + fed % r->capacity * channels, frames + i * channels,
           channels * sizeof(float));
  r->fed = fed;
}

// set.wav, or else set-2.wav, set-3.wav and so on.
static bool create_unused(recorder *r) {
  const char *extension = strrchr(r->wanted, '.');
  snprintf(r->path, sizeof r->path, "%s", r->wanted);
  for (int number = 2; !file_create_new(r->path); number++) {
    if (errno != EEXIST)
      return false;
    int length = snprintf(r->path, sizeof r->path, "%.*s-%d%s", (int)(extension - r->wanted),
                          r->wanted, number, extension);
    if (length >= (int)sizeof r->path)
      return false;
  }
  return true;
}

static void open_file(recorder *r) {
  const char *fault = create_unused(r) ? NULL : strerror(errno);
  if (!fault)
    r->file = sound_file_create(r->path, sound_format_of(r->path), r->rate, r->channels, &fault);
  if (fault)
    log_error("cannot record to %s: %s", r->wanted, fault);
  else
    log_notice("recording to %s", r->path);
  r->file_frames = 0;
}

static void close_file(recorder *r) {
  const char *fault = r->file ? sound_file_close(r->file) : NULL;
  if (fault)
    log_error("cannot finish %s: %s", r->path, fault);
  r->file = NULL;
}

static void write_frames(recorder *r, const float *frames, size_t count) {
  const char *fault = sound_file_write(r->file, frames, count);
  sound_file_update_header(r->file);
  r->file_frames += count;
  if (fault) {
    log_error("the recording in %s has stopped: %s", r->path, fault);
    sound_file_close(r->file);
    r->file = NULL;
  } else if (!sound_file_can_hold(r->path, r->channels, r->file_frames + r->capacity)) {
    close_file(r);
    open_file(r);
  }
}

static void write_waiting(void *data) {
  recorder *r = data;
  for (uint64_t fed = r->fed, count; r->written < fed; r->written += count) {
    uint64_t at = r->written % r->capacity;
    count = (uint64_t)lesser((double)(fed - r->written), (double)(r->capacity - at));
    if (r->file)
      write_frames(r, r->frames + at * r->channels, count);
  }
  if (atomic_exchange(&r->has_lost_frames, false))
    log_warning_once("the disk is too slow, so there is a gap in %s", r->path);
}

static void stop(recorder *r) {
  r->start = INFINITY;
  periodic_task_stop(r->writer);
  r->writer = NULL;
  write_waiting(r);
  close_file(r);
}

void recorder_switch(recorder *r, const char *path, double time) {
  stop(r);
  if (!*path)
    return;
  size_t bytes = (size_t)r->capacity * (size_t)r->channels * sizeof(float);
  if (!r->frames && (r->frames = malloc(bytes)))
    memset(r->frames, 1, bytes); // has the system provide the memory now
  snprintf(r->wanted, sizeof r->wanted, "%s", path);
  if (r->frames)
    open_file(r);
  else
    log_error("cannot record to %s: there is no memory", path);
  if (!r->file)
    return;
  r->written = r->fed;
  r->start = time;
  r->writer = periodic_task_start(write_waiting, r, write_seconds);
}

void recorder_free(recorder *r) {
  if (!r)
    return;
  stop(r);
  free(r->frames);
  free(r);
}
