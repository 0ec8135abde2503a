// Reading a Standard MIDI File from memory. libsmf is not used, because on a damaged file it
// asserts or reads out of bounds, and checking a file for it first would be as much work as reading
// it.
#pragma once

#include <stdbool.h>

#include "runtime/midi/protocol.h"

// A channel message, or a change of tempo.
typedef struct {
  double time;     // seconds
  uint64_t tick;   // as the file has it
  uint32_t offset; // in the file
  uint32_t beat;   // for a change of tempo, which has a length of 0: microseconds a beat
  uint8_t length, bytes[3];
} midi_file_event;

typedef struct {
  midi_file_event *events; // of all tracks, in order of time; to be released with free()
  size_t count;
  double seconds;  // to the end of the longest track
  char fault[160]; // what is wrong with the file, and where
} midi_file;

enum { MIDI_FILE_MAX_BYTES = 8 << 20 };

// False if the file is damaged or of an unsupported type; there is then nothing to release. System
// exclusive messages are left out.
bool midi_file_read(midi_file *out, const uint8_t *bytes, size_t length);
