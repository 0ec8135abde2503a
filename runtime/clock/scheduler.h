// The scheduler's state, shared by its two halves: scheduler.c keeps time and takes changes, and
// playing.c moves the voices along.
#pragma once

#include "runtime/clock/backstage.h"

// Positions are in cycles, and times in seconds.
typedef struct scheduler {
  stage *stage;
  bool is_running;
  double now;
  timeline timeline;
  const lineup *lineup;
  const controls *state;
  cast cast;

  double early;     // what targets' latencies and negative nudges add to the lead
  double lead;      // from now to the time of the frontier
  double frontier;  // the position before which everything has gone out, but for waiting voices
  double last_sent; // the position of the latest event
  double end;       // where `--cycles` stops it, or infinity
  double change_at; // where a quantized change waits, or infinity
  rational quantized;
  size_t calm_bytes;   // the live heap before the evaluation that is under way
  double rests_at;     // when the ticks stop if nothing plays
  double highlight_at; // when the highlights are next repeated
  double loads_at;     // when the voices' loads were last brought up to date
} scheduler;

// The tempo changes at a position that no event which has gone out lies beyond.
void scheduler_set_cps(scheduler *c, double cycle, double cps);

// The position of the next thing that a voice has to do.
double playing_position(const voice *v);

// The voice goes on from a position, and forgets its slice.
void playing_seek(voice *v, double cycle);

// Makes the cast fit the lineup; new voices start at `from`.
void playing_recast(scheduler *c, double from);

// Has the current slices asked again, since the state has changed.
void playing_ask_again(scheduler *c);

// Moves the frontier up to the lead. A voice that is slow to ask is left waiting, so that it makes
// no other late, and playing_serve_heavy then asks one such voice.
void playing_send_due(scheduler *c);
void playing_serve_heavy(scheduler *c);
bool playing_has_waiting(const scheduler *c);

// Whether one waits that has never yet been heavy and in time, and so may well use all its budget.
bool playing_has_suspect(const scheduler *c);

// Editors put a highlight out unless it is repeated for as long as its event lasts.
void playing_repeat_highlights(scheduler *c);
double playing_next_highlight(const scheduler *c);
