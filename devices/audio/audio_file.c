// Rendering to files. Each file takes one group of the engine's outputs.
#include "devices/audio/audio_file.h"

#include <errno.h>
#include <stdio.h>

#include "devices/audio/sound_file.h"
#include "devices/common/atomic_file.h"
#include "runtime/base/log.h"
#include "runtime/synth/orbit.h"

enum { BUFFER_FLOATS = 2 * BLOCK * MAX_SPEAKERS };

typedef struct {
  char path[MAX_PATH_BYTES];
  atomic_file destination;
  sound_file *sound; // NULL for a stem that has been silent so far
  size_t buffered;   // frames
  float buffer[BUFFER_FLOATS];
} rendered_file;

typedef struct {
  output base;
  output *engine;
  engine_settings settings;
  bool *succeeded;
  int64_t frames; // so far
  int count;
  rendered_file files[];
} file_output;

static void fail(file_output *o, const rendered_file *f, const char *reason) {
  if (*o->succeeded)
    log_error("cannot write %s: %s", f->path, reason);
  *o->succeeded = false;
}

static void flush(file_output *o, rendered_file *f) {
  if (!sound_file_can_hold(f->path, o->settings.speakers, (uint64_t)o->frames))
    fail(o, f, "a WAV file holds 4 GB at most; render fewer cycles, or to .flac");
  const char *fault = *o->succeeded ? sound_file_write(f->sound, f->buffer, f->buffered) : NULL;
  if (fault)
    fail(o, f, fault);
  f->buffered = 0;
}

// A stem that begins late is filled with silence up to now.
static void begin_file(file_output *o, rendered_file *f) {
  if (!atomic_file_begin(&f->destination, f->path)) {
    *o->succeeded = false;
    return;
  }
  const char *fault = NULL;
  int channels = o->settings.speakers;
  f->sound = sound_file_create(f->destination.paths.temporary, sound_format_of(f->path),
                               o->settings.rate, channels, &fault);
  if (!f->sound) {
    fail(o, f, fault);
    atomic_file_abandon(&f->destination);
  }
  for (int64_t left = o->frames; f->sound && left > 0; left -= BLOCK) {
    f->buffered = left < BLOCK ? (size_t)left : BLOCK;
    flush(o, f);
  }
}

static void write_frames(void *data, const block *outputs, int count) {
  file_output *o = data;
  int channels = o->settings.speakers;
  for (rendered_file *f = o->files; f < o->files + o->count; f++, outputs += channels) {
    for (int i = 0; !f->sound && *o->succeeded && i < channels; i++)
      if (block_energy(&outputs[i]) > 0)
        begin_file(o, f);
    if (!f->sound)
      continue;
    if ((f->buffered + BLOCK) * channels > BUFFER_FLOATS)
      flush(o, f);
    for (int channel = 0; channel < channels; channel++)
      for (int i = 0; i < count; i++)
        f->buffer[(f->buffered + i) * channels + channel] = ((const float *)&outputs[channel])[i];
    f->buffered += count;
  }
  o->frames += count;
}

static void send(output *self, const message *m) {
  file_output *o = (file_output *)self;
  if (*o->succeeded)
    o->engine->type->send(o->engine, m);
}

static void advance(output *self, double time) {
  file_output *o = (file_output *)self;
  _Static_assert(AUDIO_FILE_HOURS == 4, "the message gives the limit");
  if (!(time <= AUDIO_FILE_HOURS * 3600))
    fail(o, o->files, "it would be longer than the limit of 4 hours");
  if (*o->succeeded)
    o->engine->type->advance(o->engine, time);
}

// No file takes its place until all of them are complete.
static void close_files(output *self) {
  file_output *o = (file_output *)self;
  if (o->engine)
    o->engine->type->close(o->engine);
  for (rendered_file *f = o->files; f < o->files + o->count; f++) {
    if (f->sound)
      flush(o, f);
    const char *fault = f->sound ? sound_file_close(f->sound) : NULL;
    if (fault)
      fail(o, f, fault);
  }
  for (rendered_file *f = o->files; f < o->files + o->count; f++)
    if (f->sound && *o->succeeded)
      *o->succeeded = atomic_file_commit(&f->destination);
    else if (f->sound)
      atomic_file_abandon(&f->destination);
  free(o);
}

// With several files, `path` is their folder.
static output *open_files(const char *path, int count, engine_settings settings, bool *succeeded) {
  static const output_type type = {.send = send, .advance = advance, .close = close_files};
  file_output *o = calloc(1, sizeof *o + (size_t)count * sizeof(rendered_file));
  if (!o) {
    log_error("there is no memory to write %s", path);
    return NULL;
  }
  settings.outputs = count * settings.speakers;
  *o = (file_output){{&type}, .settings = settings, .succeeded = succeeded, .count = count};
  for (int i = 0; i < count; i++)
    snprintf(o->files[i].path, MAX_PATH_BYTES, count == 1 ? "%s" : "%s/orbit-%d.wav", path, i);
  if (count == 1)
    begin_file(o, o->files);
  if (*succeeded && !(o->engine = offline_engine_open(&settings, write_frames, o)))
    fail(o, o->files, "there is no memory");
  if (*succeeded)
    return &o->base;
  close_files(&o->base);
  return NULL;
}

output *audio_file_output_open(const char *path, const engine_settings *settings, bool *succeeded) {
  return open_files(path, 1, *settings, succeeded);
}

output *audio_stems_output_open(const char *folder, const engine_settings *settings,
                                bool *succeeded) {
  if (folder_create(folder))
    return open_files(folder, ORBIT_COUNT, *settings, succeeded);
  log_error("cannot make the folder %s: %s", folder, strerror(errno));
  return NULL;
}
