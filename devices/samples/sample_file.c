// Reading recordings, through libsndfile.
#include "devices/samples/sample_file.h"

#include "runtime/base/log.h"
#include "runtime/dsp/block.h"

static void *skip(const char *path, const char *reason) {
  log_warning_once("skipping the sample %s: %s", path, reason);
  return NULL;
}

#if HAVE_SNDFILE
#include <sndfile.h>

#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(sf_close) F(sf_open) F(sf_readf_float) F(sf_strerror)
// clang-format on
SHARED_LIBRARY(sndfile, SNDFILE_LIBRARY, FUNCTIONS);

enum {
  MAX_FRAMES = 1 << 27, // 46 minutes at 48 kHz, and 1 GiB in stereo
  CHUNK = 8192,         // room for several frames of the most channels that libsndfile allows
};

static SNDFILE *open_recording(const char *path, SF_INFO *format) {
  *format = (SF_INFO){0};
  const char *problem = shared_library_load(&sndfile.library);
  if (problem)
    return skip(path, problem);
  SNDFILE *file = sndfile.sf_open(path, SFM_READ, format);
  if (!file)
    return skip(path, sndfile.sf_strerror(NULL));
  if (format->frames > 0 && format->frames <= MAX_FRAMES && format->samplerate > 0)
    return file;
  sndfile.sf_close(file);
  return skip(path, format->frames > MAX_FRAMES ? "it is damaged, or too long" : "it is empty");
}

bool sample_file_check(const char *path) {
  SF_INFO format;
  SNDFILE *file = open_recording(path, &format);
  return file && sndfile.sf_close(file) == 0;
}

// Returns how many frames there really were.
static size_t read_frames(SNDFILE *file, int channels, sample *into) {
  float chunk[CHUNK], *next = into->storage + sample_start(into);
  size_t done = 0;
  while (done < into->frames) {
    double wanted = lesser(floor((double)CHUNK / channels), (double)(into->frames - done));
    sf_count_t count = sndfile.sf_readf_float(file, chunk, (sf_count_t)wanted);
    if (count <= 0)
      break;
    for (sf_count_t i = 0; i < count; i++)
      for (int side = 0; side < into->channels; side++) {
        // A file of floats may hold anything.
        float x = chunk[i * channels + side];
        *next++ = isfinite(x) ? (float)clamp(flush_tiny(x), -16, 16) : 0;
      }
    done += (size_t)count;
  }
  return done;
}

sample *sample_file_load(const char *path) {
  SF_INFO format;
  SNDFILE *file = open_recording(path, &format);
  if (!file)
    return NULL;
  sample *s = sample_new((size_t)format.frames, format.channels > 1 ? 2 : 1, format.samplerate);
  if (s)
    s->frames = read_frames(file, format.channels, s);
  sndfile.sf_close(file);
  if (!s)
    return skip(path, "there is no memory for it");
  if (s->frames == 0) {
    sample_free(s);
    return skip(path, "it is damaged");
  }
  if (s->frames < (size_t)format.frames)
    log_warning_once("the sample %s is damaged; only its first %.2f s will play", path,
                     sample_seconds(s));
  return s;
}

#else

bool sample_file_check(const char *path) { return sample_file_load(path) != NULL; }
sample *sample_file_load(const char *path) { return skip(path, "this build lacks libsndfile"); }

#endif
