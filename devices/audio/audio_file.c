// Writing the engine's sound to a file, through libsndfile.
#include "devices/audio/audio_file.h"

#include "runtime/base/log.h"

#if HAVE_SNDFILE
#include <sndfile.h>
#include <stdlib.h>

#include "devices/common/atomic_file.h"
#include "runtime/synth/offline.h"

enum { BUFFER_FRAMES = 4096 };

typedef struct {
  output base;
  output *tape;
  SNDFILE *file;
  atomic_file destination;
  bool *succeeded;
  size_t buffered;
  float buffer[BUFFER_FRAMES][2];
} audio_file;

static void fail(audio_file *f, const char *reason) {
  if (*f->succeeded)
    log_error("cannot write %s: %s", f->destination.name, reason);
  *f->succeeded = false;
  atomic_file_abandon(&f->destination);
}

static void flush(audio_file *f) {
  sf_count_t count = (sf_count_t)f->buffered;
  if (*f->succeeded && sf_writef_float(f->file, *f->buffer, count) != count)
    fail(f, sf_strerror(f->file));
  f->buffered = 0;
}

static void write_frames(void *data, const float *frames, size_t count) {
  audio_file *f = data;
  if (f->buffered + count > BUFFER_FRAMES)
    flush(f);
  memcpy(f->buffer[f->buffered], frames, count * sizeof *f->buffer);
  f->buffered += count;
}

static void file_send(output *self, const message *m) {
  audio_file *f = (audio_file *)self;
  if (*f->succeeded)
    f->tape->type->send(f->tape, m);
}

static void file_advance(output *self, double time) {
  audio_file *f = (audio_file *)self;
  _Static_assert(AUDIO_FILE_HOURS == 4, "the message gives the limit");
  if (!(time <= AUDIO_FILE_HOURS * 3600))
    fail(f, "it would be longer than the limit of 4 hours");
  if (*f->succeeded)
    f->tape->type->advance(f->tape, time);
}

static void file_close(output *self) {
  audio_file *f = (audio_file *)self;
  if (f->tape)
    f->tape->type->close(f->tape);
  flush(f);
  int fault = f->file ? sf_close(f->file) : 0;
  if (fault)
    fail(f, sf_error_number(fault));
  if (*f->succeeded)
    *f->succeeded = atomic_file_commit(&f->destination);
  else
    atomic_file_abandon(&f->destination);
  free(f);
}

output *audio_file_output_open(const char *path, audio_format format,
                               const strings *sample_directories, bool *succeeded) {
  static const output_type type = {.send = file_send, .advance = file_advance, .close = file_close};
  audio_file *f = calloc(1, sizeof *f);
  if (!f)
    log_error("there is no memory to write %s", path);
  if (!f || !atomic_file_begin(&f->destination, path)) {
    free(f);
    return NULL;
  }
  f->base.type = &type;
  f->succeeded = succeeded;
  *succeeded = true;
  int container = format == AUDIO_FLAC ? SF_FORMAT_FLAC : SF_FORMAT_WAV;
  SF_INFO layout = {
      .samplerate = RENDER_RATE, .channels = 2, .format = container | SF_FORMAT_PCM_24};
  if (!(f->file = sf_open(f->destination.paths.temporary, SFM_WRITE, &layout)))
    fail(f, sf_strerror(NULL));
  else if (!(f->tape = offline_engine_open(sample_directories, write_frames, f)))
    fail(f, "there is no memory");
  if (*succeeded)
    return &f->base;
  file_close(&f->base);
  return NULL;
}

#else

output *audio_file_output_open(const char *path, audio_format format,
                               const strings *sample_directories, bool *succeeded) {
  (void)format, (void)sample_directories;
  log_error("cannot write %s: this build lacks libsndfile", path);
  *succeeded = false;
  return NULL;
}

#endif
