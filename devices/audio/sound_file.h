// Writing sound to a file in 24 bits, through libsndfile.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { SOUND_UNKNOWN, SOUND_WAV, SOUND_FLAC } sound_format;

// By the ending of a file's name.
sound_format sound_format_of(const char *path);

typedef struct sound_file sound_file;

// NULL if it fails, and then `*fault` says why. A WAV file that `may_be_huge` turns into RF64 at
// 4 GiB.
sound_file *sound_file_create(const char *path, sound_format format, double rate, int channels,
                              bool may_be_huge, const char **fault);

// These two give NULL, or why they failed. The frames are interleaved.
const char *sound_file_write(sound_file *file, const float *frames, size_t count);
const char *sound_file_close(sound_file *file);

// Makes the header fit what has been written so far.
void sound_file_update_header(sound_file *file);
