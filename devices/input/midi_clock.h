// Following an outside MIDI clock: from its messages to a smooth timeline. It does no I/O.
#pragma once

#include <stdint.h>

#include "devices/input/pulse_fit.h"
#include "runtime/midi/protocol.h"
#include "runtime/slots/output.h"

typedef enum {
  CLOCK_UNKNOWN, // no start or stop has come, so steady pulses are taken as a start
  CLOCK_STOPPED,
  CLOCK_STARTING, // the next pulse is the first
  CLOCK_RUNNING,
} clock_transport;

// Starts as {.cps = a guess, for a start that comes before any pulse}.
typedef struct {
  double cps; // of the outside clock, as last measured
  clock_transport transport;
  int64_t next_pulse; // counted from cycle 0
  pulse_history history;
  tempo timeline; // what the sequencer should follow; its cps is 0 while stopped
} clock_follower;

// Takes any MIDI message. True if the timeline has changed.
bool clock_follower_hear(clock_follower *follower, midi_arrival heard);
