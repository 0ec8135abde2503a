// A track queries one slot version for its events, a slice at a time, under a guard of its own.
// Playing, rendering and `query` all use tracks.
//
// `all` transforms the slots of a stream together. With an `all` in force, those slots are the
// members of a single track.
#pragma once

#include <math.h>

#include "runtime/scheduler/sequencer.h"
#include "runtime/slots/slot_table.h"

// An event of the latest slice.
typedef struct {
  double at; // where its part begins
  const event *event;
  struct track *track;
  const value *cps; // its `cps` control if it is an onset, or NULL
  bool is_stateful;
} entry;

typedef struct {
  symbol name;
  slot_version *version;
  rational asked_at; // where it was last queried, to find out which member has failed
} member;

// How far the scheduler has played a track. Positions are cycles on the timeline.
typedef struct {
  int64_t slice;
  bool is_asked;        // the entries are those of `slice`
  size_t next;          // the first entry that has not been sent
  double from;          // entries before this position are not sent
  double origin, start; // for `once`: its cycle `origin` plays at the position `start`
  bool is_placed;       // it has been given a position
  bool is_once;
  bool is_deferred; // it stays behind the frontier for now; see overload.c
  double early;     // the largest negative nudge among its events, in seconds
} progress;

// What is known about the cost of a track's slices. overload.c explains the states.
typedef enum { COST_LIGHT, COST_SUSPECT, COST_HEAVY, COST_RECOVERED } cost_state;

// What the overload policy keeps about a track.
typedef struct {
  cost_state state;
  uint64_t arrival;     // counts up as tracks are added
  bool is_established;  // it is among the tracks that have played longest
  double busy, busy_at; // a moving sum of its processor time, and the music's time of that sum
  double spent;         // seconds spent on it in the current round
  double rate;          // entries a second in the latest slice
} track_cost;

typedef struct track {
  slot_version *version; // a slot's, or the `all`
  symbol name;
  int stream;
  member *members;
  size_t member_count;
  const member *asking; // the member that is being queried

  const pattern *played;
  query *query;
  const controls *shared; // this and `cps` are what the query's state was made from
  double cps;
  entry *entries, *spare; // in order of time, and otherwise as the pattern gave them
  size_t count, capacity;

  double window_end, counted_at; // for the limit on onsets
  size_t onsets, latest_onsets;
  size_t retained_bytes; // that it may have added to lasting values since the last collection
  progress progress;
  track_cost cost;
} track;

// What a track is queried for, and within which limits.
typedef struct {
  span asked;
  want wanted;
  bool positions;
  const controls *state;
  double cps;
  rational trigger;          // for a version that has none yet
  double window, max_onsets; // at most so many onsets in so many cycles
  size_t max_events;         // at once, including intermediate ones
  const char *too_many;
  bool is_live;
} slice_request;

static inline span slice_span(int64_t slice) {
  return (span){rational_of(slice, SLICES_PER_CYCLE), rational_of(slice + 1, SLICES_PER_CYCLE)};
}

track *track_new(slot_version *played, symbol name, int stream_number);

// Replaces the track's entries with those of a slice. False if it failed.
bool track_ask(track *t, const slice_request *asked, const guard_limits *limits, failure *failed);

// Reports a failure, and marks the version that caused it, which is then skipped.
void track_fail(track *t, const slice_request *asked, const guard_limits *limits, failure failed);

// The name of the slot that an event belongs to, or NULL. It removes a member's label from the
// event.
const char *track_slot_of(track *t, event *e);

// Sorts entries by time, and keeps the order of equal ones. `spare` has room for `count` entries.
void entries_sort(entry *entries, entry *spare, size_t count);

// ---- A track's place on the timeline ----

// The position of a time in the track's own pattern.
static inline double track_to_timeline(const track *t, double own) {
  return own - t->progress.origin + t->progress.start;
}

static inline bool track_has_entry(const track *t) {
  return t->progress.is_asked && t->progress.next < t->count;
}

// The position of its next entry, or else of its next slice.
static inline double track_position(const track *t) {
  const progress *p = &t->progress;
  if (track_has_entry(t))
    return track_to_timeline(t, t->entries[p->next].at);
  return fmax(p->from, track_to_timeline(t, (double)(p->slice + p->is_asked) / SLICES_PER_CYCLE));
}

// Whether it is a `once` that has sent its whole cycle.
bool track_is_over(const track *t);

// The track continues from a position, and forgets its slice.
void track_seek(track *t, double cycle);

// ---- Lists of tracks ----

typedef struct {
  track **tracks;
  size_t count;
} track_list;

// A track for everything that is audible in a table. Those of `old` that play the same are kept.
track_list track_list_of(const slot_table *in, track_list old, bool with_bare);
