// The scheduler's state, shared by its parts: scheduler.c keeps time and takes changes, playing.c
// moves the voices along, and sending.c sends their events.
#pragma once

#include "runtime/clock/backstage.h"
#include "runtime/clock/rota.h"

// However much else goes wrong, so many voices keep their time: those that have played longest.
enum { SENIORS = 20 };

// Positions are in cycles, and times in seconds.
typedef struct scheduler {
  stage *stage;
  bool is_running;
  double now;
  timeline timeline;
  const lineup *lineup;
  const controls *state;
  cast cast;
  rota rota;
  uint64_t arrivals;
  double left_at; // the first position at which a voice has left since the last recast, or infinity

  double early;     // what targets' latencies and negative nudges add to the lead
  double lead;      // from now to the time of the frontier
  double frontier;  // the position before which everything has gone out, but for waiting voices
  double last_sent; // the position of the latest event
  double end;       // where `--cycles` stops it, or infinity
  double change_at; // where a quantized change waits, or infinity
  rational quantized;
  double crowded_at;   // when a voice last held the others up, or had to give way to them
  double held_until;   // when a change that is held back is taken all the same, or 0
  double rests_at;     // when the ticks stop if nothing plays
  double highlight_at; // when the highlights are next repeated
  size_t collections;  // that have been looked at
} scheduler;

// The tempo changes at a position that no event which has gone out lies beyond.
void scheduler_set_cps(scheduler *c, double cycle, double cps);

// Gives a take its trigger time and has its sounds loaded, unless it is NULL or has begun before.
void scheduler_begin_take(scheduler *c, take *t, rational instant);

// ---- onces.c ----

// Starts a list of them at the frontier.
void onces_begin(scheduler *c, const single *first);

// Tells the desk of them, after any has come, gone or moved.
void onces_show(const scheduler *c);

// ---- playing.c ----

static inline double playing_on_timeline(const voice *v, double own) {
  return own - v->progress.origin + v->progress.start;
}

static inline bool playing_has_entry(const voice *v) {
  return v->progress.is_asked && v->progress.next < v->count;
}

const wiring *playing_wiring(const scheduler *c, const voice *v);

// The position of the next thing that a voice has to do.
double playing_position(const voice *v);

// The voice goes on from a position, and forgets its slice.
void playing_seek(voice *v, double cycle);

// Makes the cast fit the lineup; new voices start at `from`.
void playing_recast(scheduler *c, double from);

// Has the current slices asked again, since the state has changed.
void playing_ask_again(scheduler *c);

// Asks for a voice's next slice if that is quickly done. Otherwise the voice is left waiting, so
// that it makes no other late, and playing_serve_heavy then asks one such voice.
void playing_ask_light(scheduler *c, voice *v);
void playing_serve_heavy(scheduler *c);

// Works out an event's stateful controls. False if the voice failed.
bool playing_settle(scheduler *c, voice *v, event *e);

// In a rushed round: true if the voice now waits, until it is readmitted in the next.
bool playing_gives_way(scheduler *c, voice *v);
void playing_readmit(scheduler *c);

// The position of the first voice that waits, or infinity.
double playing_first_waiting(const scheduler *c);

// Those that wait and have not yet been heavy and in time, and so may well use all their budget.
size_t playing_count_suspects(const scheduler *c);

// Voices that have waited until they are before `stale` are more than the computer can play: the
// newer half of them fall back, unless a stall excuses them, and all go on from `resumed`.
void playing_drop_laggards(scheduler *c, double stale, double resumed, bool are_excused);

// If a collection has found the heap full, the voices that were filling it fall back.
void playing_drop_hoarders(scheduler *c);

// ---- sending.c ----

// Moves the frontier up to the lead.
void playing_send_due(scheduler *c);

// Editors put a highlight out unless it is repeated for as long as its event lasts.
void playing_repeat_highlights(scheduler *c);
double playing_next_highlight(const scheduler *c);
