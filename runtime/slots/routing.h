// Where the events of a stream go, and the other settings that a stream is started with.
#pragma once

#include <stdint.h>

#include "runtime/slots/output.h"
#include "runtime/value/symbol.h"

// How cycles are counted where a tempo is given in beats: by `setbpm`, MIDI clock and Link.
typedef struct {
  double beats_per_cycle;
  double beats_per_bar; // Link's quantum
} metre;

enum { SUPERDIRT_PORT = 57120, SUPERCOLLIDER_SERVER_PORT = 57110 };

typedef struct {
  output **targets; // the stream's own outputs, which the sequencer closes
  size_t target_count;
  bool uses_default_outputs; // its events also go to the outputs that `--out` names
  double dirt_latency;       // `oLatency`, for SuperDirt among the default outputs
  int bus_port;
  double early;            // the greatest `oLatency` of its targets
  double highlight_period; // 0 if no target takes highlights
  metre metre;
  const char *control_host; // NULL for no control port
  int control_port;
  bool is_verbose;
  // The statement that started the stream: its file, its number among that file's streams (from 1;
  // the default stream has 0), and its identity.
  symbol owner;
  int ordinal;
  uint64_t identity;
} routing;

static inline void routing_close(const routing *closed) {
  for (size_t i = 0; i < closed->target_count; i++)
    closed->targets[i]->type->close(closed->targets[i]);
}
