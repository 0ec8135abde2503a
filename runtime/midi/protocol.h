// The numbers of MIDI 1.0, and a note with a length.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Status bytes. Below MIDI_SYSEX, the low four bits are the channel.
enum {
  MIDI_NOTE_OFF = 0x80,
  MIDI_NOTE_ON = 0x90,
  MIDI_KEY_PRESSURE = 0xA0,
  MIDI_CONTROLLER = 0xB0,
  MIDI_PROGRAM = 0xC0,
  MIDI_PRESSURE = 0xD0,
  MIDI_BEND = 0xE0,
  MIDI_SYSEX = 0xF0,
  MIDI_TIME_CODE = 0xF1,
  MIDI_SONG_POSITION = 0xF2,
  MIDI_SYSEX_END = 0xF7,
  MIDI_PULSE = 0xF8,
  MIDI_START = 0xFA,
  MIDI_CONTINUE = 0xFB,
  MIDI_STOP = 0xFC,
  MIDI_RESET = 0xFF,
};

enum { MIDI_CHANNELS = 16, MIDI_KEYS = 128, MIDI_MAX_VALUE = 127, MIDI_MAX_WIDE_VALUE = 16383 };

enum { MIDI_SUSTAIN_PEDAL = 64, MIDI_ALL_NOTES_OFF = 123 }; // controllers

// A cycle is a bar of four beats. Where a stream counts otherwise, its tempo is scaled to fit.
enum {
  BEATS_PER_CYCLE = 4,
  MIDI_PULSES_PER_CYCLE = 24 * BEATS_PER_CYCLE,
  MIDI_PULSES_PER_POSITION = 6, // a song position counts sixteenth notes
};

typedef struct {
  double end;                     // the time at which it stops
  uint8_t channel, key, velocity; // all in range, and the velocity above 0
} midi_note;

// One whole message that has come in.
typedef struct {
  double time;  // on clock_now's scale
  double grain; // messages are handed over in batches this many seconds apart; 0 if singly
  const uint8_t *bytes;
  size_t length; // at least 1
} midi_arrival;

// Takes one whole message.
typedef void midi_writer(void *target, const uint8_t *bytes, size_t length);
