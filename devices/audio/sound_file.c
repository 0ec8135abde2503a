// Sound files, through libsndfile.
#include "devices/audio/sound_file.h"

#include "runtime/base/ascii.h"

sound_format sound_format_of(const char *path) {
  return path_has_extension(path, ".wav")    ? SOUND_WAV
         : path_has_extension(path, ".flac") ? SOUND_FLAC
                                             : SOUND_UNKNOWN;
}

bool sound_file_can_hold(const char *path, int channels, uint64_t frames) {
  const uint64_t header_bytes = 4096, value_bytes = 3;
  return sound_format_of(path) != SOUND_WAV ||
         header_bytes + frames * (uint64_t)channels * value_bytes <= UINT32_MAX;
}

#if HAVE_SNDFILE
#include <sndfile.h>

#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(sf_close) F(sf_command) F(sf_error_number) F(sf_open) F(sf_strerror) F(sf_writef_float)
// clang-format on
SHARED_LIBRARY(sndfile, SNDFILE_LIBRARY, FUNCTIONS);

enum { MAX_FLAC_CHANNELS = 8 };

sound_file *sound_file_create(const char *path, sound_format format, double rate, int channels,
                              const char **fault) {
  const char *problem = shared_library_load(&sndfile.library);
  if (problem) {
    *fault = problem;
    return NULL;
  }
  int container = format == SOUND_FLAC ? SF_FORMAT_FLAC : SF_FORMAT_WAV;
  SF_INFO layout = {
      .samplerate = (int)rate, .channels = channels, .format = container | SF_FORMAT_PCM_24};
  SNDFILE *file = sndfile.sf_open(path, SFM_WRITE, &layout);
  if (!file)
    *fault = format == SOUND_FLAC && channels > MAX_FLAC_CHANNELS ? "FLAC holds 8 channels at most"
                                                                  : sndfile.sf_strerror(NULL);
  return (sound_file *)file;
}

const char *sound_file_write(sound_file *file, const float *frames, size_t count) {
  SNDFILE *open = (SNDFILE *)file;
  return sndfile.sf_writef_float(open, frames, (sf_count_t)count) == (sf_count_t)count
             ? NULL
             : sndfile.sf_strerror(open);
}

const char *sound_file_close(sound_file *file) {
  int fault = sndfile.sf_close((SNDFILE *)file);
  return fault ? sndfile.sf_error_number(fault) : NULL;
}

void sound_file_update_header(sound_file *file) {
  sndfile.sf_command((SNDFILE *)file, SFC_UPDATE_HEADER_NOW, NULL, 0);
}

#else

#pragma GCC diagnostic ignored "-Wunused-parameter"
sound_file *sound_file_create(const char *path, sound_format format, double rate, int channels,
                              const char **fault) {
  *fault = "this build lacks libsndfile";
  return NULL;
}

const char *sound_file_write(sound_file *file, const float *frames, size_t count) { return NULL; }
const char *sound_file_close(sound_file *file) { return NULL; }
void sound_file_update_header(sound_file *file) {}

#endif
