// Messages from a MIDI input, carried from the driver's thread to the one that listens. They are
// passed on to an output first, so nothing that the listener does can delay them.
#pragma once

#include "runtime/midi/port.h"

// One of three bytes; the listener has no use for others.
typedef struct {
  double time;
  uint8_t bytes[3];
} letter;

typedef struct {
  midi_port *input, *through;
  int ends[2]; // of a pipe
} inbox;

// Opens the input as midi_port_open_input does; `through` may be NULL. False, with the reason
// logged, if that fails.
bool inbox_open(inbox *in, const char *wanted, midi_port *through);

// Gives the next message. False if none came in that many seconds, or a signal did.
bool inbox_take(inbox *in, double seconds, letter *next);

void inbox_close(inbox *in);
