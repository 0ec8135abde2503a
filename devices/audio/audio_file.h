// The output behind `render -o song.wav`: the engine's sound in 24 bits, as WAV or FLAC.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/slots/output.h"

typedef enum { AUDIO_WAV, AUDIO_FLAC } audio_format;

enum { AUDIO_FILE_HOURS = 4 }; // as much as WAV can hold

// `*succeeded` starts as true. Once it is false, whether the caller made it so or a failure here,
// which is logged, no file is written; otherwise closing the output puts the whole file in place.
// NULL, with the reason logged, if it cannot begin.
output *audio_file_output_open(const char *path, audio_format format,
                               const strings *sample_directories, bool *succeeded);
