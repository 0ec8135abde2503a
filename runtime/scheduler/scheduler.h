// The scheduler's state, shared by its parts. scheduler.c runs them in turn, once a tick.
#pragma once

#include "runtime/scheduler/internal.h"
#include "runtime/scheduler/track_heap.h"

// However much else goes wrong, so many voices keep their time: those that have played longest.
enum { SENIORS = 20 };

// Positions are in cycles, and times in seconds.
typedef struct scheduler {
  sequencer *sequencer;
  bool is_running;
  double now;
  timeline timeline;
  const slot_table *slot_table;
  const controls *state;
  track_list track_list;
  track_heap track_heap;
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

static inline double scheduler_time_of(const scheduler *c, double cycle) {
  return timeline_time_of(&c->timeline, cycle);
}

static inline double scheduler_cps(const scheduler *c) { return timeline_latest(&c->timeline).cps; }

// ---- news.c ----

// True if there was any, so that more may now be due.
bool news_take(scheduler *c);

// Tells other threads and the outputs of the timeline's latest stretch.
void news_announce_tempo(scheduler *c, bool jumped);

// The tempo changes at a position that no event which has gone out lies beyond. The clock must not
// be held.
void news_set_cps(scheduler *c, double cycle, double cps);

// Gives a take its trigger time and has its sounds loaded, unless it is NULL or has begun before.
void news_begin_take(scheduler *c, slot_version *t, rational instant);

// ---- onces.c ----

// Starts a list of them at the frontier.
void onces_begin(scheduler *c, const single *first);

// Tells the desk of them, after any has come, gone or moved.
void onces_show(const scheduler *c);

// ---- playing.c ----

static inline double playing_on_timeline(const track *v, double own) {
  return own - v->progress.origin + v->progress.start;
}

static inline bool playing_has_entry(const track *v) {
  return v->progress.is_asked && v->progress.next < v->count;
}

const routing *playing_routing(const scheduler *c, const track *v);

// The position of the next thing that a voice has to do.
double playing_position(const track *v);

// Whether it is a `once` that has sent all its cycle.
bool playing_is_over(const track *v);

// A copy in which the voice that has played longest comes first.
track_list playing_by_seniority(track_list all);

// The voice goes on from a position, and forgets its slice.
void playing_seek(track *v, double cycle);

// Makes the cast fit the lineup; new voices start at `from`.
void playing_recast(scheduler *c, double from);

// Has the current slices asked again, since the state has changed.
void playing_ask_again(scheduler *c);

// ---- asking.c ----

// Asks for a voice's next slice if that is quickly done. Otherwise the voice is left waiting, so
// that it makes no other late, and asking_serve_heavy then asks one such voice.
void asking_try_light(scheduler *c, track *v);
void asking_serve_heavy(scheduler *c);

// Works out an event's stateful controls. False if the voice failed.
bool asking_settle(scheduler *c, track *v, event *e);

// In a rushed round: true if the voice now waits, until it is readmitted in the next.
bool asking_gives_way(scheduler *c, track *v);
void asking_readmit(scheduler *c);

// The position of the first voice that waits, or infinity.
double asking_first_waiting(const scheduler *c);

// Those that wait and have not yet been heavy and in time, and so may well use all their budget.
size_t asking_count_suspects(const scheduler *c);

// Voices that have waited until they are before `stale` are more than the computer can play: the
// newer half of them fall back, unless a stall excuses them, and all go on from `resumed`.
void asking_drop_laggards(scheduler *c, double stale, double resumed, bool are_excused);

// If a collection has found the heap full, the voices that were filling it fall back.
void asking_drop_hoarders(scheduler *c);

// ---- sending.c ----

// Moves the frontier up to the lead.
void sending_send_due(scheduler *c);

// Editors put a highlight out unless it is repeated for as long as its event lasts.
void sending_repeat_highlights(scheduler *c);
double sending_next_highlight(const scheduler *c);
