// The events around the present time, for the live view. As time moves on, only the new span is
// queried. The window has its own query and a small budget, so it makes little garbage and does not
// delay the scheduler.
#pragma once

#include "runtime/draw/plot.h"
#include "runtime/scheduler/remote.h"

// The window's state for one slot.
typedef struct {
  symbol name;
  const pattern *played; // NULL while it is not heard
  const function *all;   // or NULL
  const pattern *shown;  // `all` applied to `played`; NULL until it is first queried
  bool is_too_dense;     // so it is not asked again
} track;

// The steps of mini-notation behind an event.
typedef struct {
  size_t count;
  place places[];
} steps;

// Starts as {0}.
typedef struct {
  plot plot;           // a mark's track is an index into `tracks`
  const steps **steps; // for each mark; may be NULL
  track *tracks;
  size_t track_count;
  query *query;
  double asked_to, latest; // cycles
  const controls *state;
  double state_time;
} event_window;

// Moves to the cycle that is sounding.
void event_window_advance(event_window *r, sequencer *live, const slot_status *slots, size_t count,
                          tempo now);
