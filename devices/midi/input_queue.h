// Messages from a MIDI input, carried from the driver's thread to the one that listens. They are
// passed on to an output first, so nothing that the listener does can delay them.
#pragma once

#include "devices/midi/port.h"

// One of three bytes; the listener ignores other lengths.
typedef struct {
  double time;
  uint8_t bytes[3];
} midi_input;

typedef struct {
  midi_port *input, *through;
  int ends[2]; // of a pipe
} midi_input_queue;

// Opens the input as midi_port_open_input does; `through` may be NULL. False, with the reason
// logged, if that fails.
bool midi_input_queue_open(midi_input_queue *in, const char *wanted, midi_port *through);

// Gives the next message. False if none came in that many seconds, or a signal did.
bool midi_input_queue_next(midi_input_queue *in, double seconds, midi_input *next);

void midi_input_queue_close(midi_input_queue *in);
