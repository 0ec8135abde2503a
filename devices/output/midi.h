// The outputs that play on MIDI ports: events, and the clock.
#pragma once

#include "devices/midi/port.h"
#include "runtime/scheduler/sequencer.h"

// Each takes over the port, and closes it. `offset` is the seconds by which it sends late, or early
// if below zero. NULL if there is no memory.

// With no port, it makes the virtual one when it is first needed.
output *midi_output_new(midi_port *port, double offset);

// The sequencer is asked only for its metre.
output *midi_clock_output_new(midi_port *port, double offset, sequencer *live);
