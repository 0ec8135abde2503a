// Writing sound to a file in 24 bits, through libsndfile.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { SOUND_UNKNOWN, SOUND_WAV, SOUND_FLAC } sound_format;

// By the ending of a file's name.
sound_format sound_format_of(const char *path);

// A WAV file holds less than 4 GiB.
bool sound_file_can_hold(const char *path, int channels, uint64_t frames);

typedef struct sound_file sound_file;

// NULL if it fails, and then `*fault` says why.
sound_file *sound_file_create(const char *path, sound_format format, double rate, int channels,
                              const char **fault);

// These two give NULL, or why they failed. The frames are interleaved.
const char *sound_file_write(sound_file *file, const float *frames, size_t count);
const char *sound_file_close(sound_file *file);

// Makes the header fit what has been written so far.
void sound_file_update_header(sound_file *file);
