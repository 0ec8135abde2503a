// MIDI ports, of ALSA or JACK. One that is unplugged is connected again when it returns.
#pragma once

#include <stdbool.h>

#include "runtime/midi/protocol.h"

typedef struct midi_port midi_port;

// Runs on a driver's thread, which the collector does not know, so it should be quick.
// Sysex and active sensing are left out.
typedef void midi_receiver(void *data, midi_arrival heard);

// Both connect to the port whose name holds `wanted`, in either case. If there is none, they log
// the names that there are, and return NULL.
//
// With NULL for `wanted` they make a virtual port named "tidalc", for others to connect to. That
// happens in the background: the call does not wait, and what is posted meanwhile is kept.
//
// Outputs whose names find the same port are one, to be closed as often as it was opened.
midi_port *midi_port_open_output(const char *wanted);
midi_port *midi_port_open_input(const char *wanted, midi_receiver *receive, void *data);

// Waits for the messages of midi_port_post that are nearly due, and for the end of a long sysex.
// Then it ends every note, and drops the rest. The receiver is not called afterwards.
void midi_port_close(midi_port *port);

// These send at `time` on clock_now's scale, through the dispatcher; false if its queue is full.

// One whole message.
bool midi_port_post(midi_port *port, double time, const uint8_t *bytes, size_t length);

// Notes of one pitch may overlap.
bool midi_port_post_note(midi_port *port, double time, midi_note note);

// Ends the notes that are sounding then, and lifts the sustain pedal.
bool midi_port_post_silence(midi_port *port, double time);

// Prints the ports that there are.
void midi_port_list(void);
