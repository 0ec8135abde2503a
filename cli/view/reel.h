// The events around the present, for the live view. As time moves on it asks only for what is new,
// with a query and a small guard of its own, so it makes little garbage and holds nobody up.
#pragma once

#include "runtime/draw/plot.h"
#include "runtime/scheduler/remote.h"

// One channel's share of it.
typedef struct {
  symbol name;
  const pattern *played; // NULL while it is not heard
  const function *all;   // or NULL
  const pattern *shown;  // the one applied to the other; NULL until it is first asked
  bool is_too_dense;     // so it is not asked again
} track;

// The steps of mini-notation behind an event.
typedef struct {
  size_t count;
  place places[];
} steps;

// Starts as {0}.
typedef struct {
  plot plot;           // a mark's voice is its position among the channels
  const steps **steps; // for each mark; may be NULL
  track *tracks;
  size_t track_count;
  query *query;
  double asked_to, latest; // cycles
  const controls *state;
  double state_time;
} reel;

// Moves to the cycle that is sounding.
void reel_advance(reel *r, sequencer *live, const slot_status *channels, size_t count, tempo now);
