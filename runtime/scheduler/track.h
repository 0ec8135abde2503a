// A voice asks one take for its events, a slice at a time, under a guard of its own. Playing,
// rendering and querying all go through it.
#pragma once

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
  slot_version *slot_version;
  rational asked_at; // where it was last asked, to find out which member is at fault
} member;

// How far the scheduler has come with a voice. Positions are on the timeline.
typedef struct {
  int64_t slice;
  bool is_asked;
  size_t next;          // the first entry that has not gone out
  double from;          // entries before this position are not to be sent
  double origin, start; // for `once`: its cycle `origin` falls at the position `start`
  bool is_placed, is_once;
  bool is_heavy, is_proven; // it is slow to ask; and yet has been in time before
  bool waits;               // behind the frontier: as a heavy one, or since the scheduler is rushed
  bool is_senior;           // it is among those that have played longest
  double early;             // the most by which a negative nudge has moved one of its events
  double busy, busy_at;     // processor time spent on it of late, as of a time in the music
  double spent;             // seconds, in this round of sending
  uint64_t arrival;         // counts up as voices are placed
  double rate;              // entries a second in the latest slice
} progress;

// `all` works on a stream's slots together, so with it they are the members of a single voice.
typedef struct track {
  slot_version *slot_version; // a slot's, or the `all`
  symbol name;
  int stream;
  member *members;
  size_t member_count;
  const member *asking;

  const pattern *played;
  query *query;
  const controls *shared; // with `cps`, what the query's state was made from
  double cps;
  entry *entries, *spare; // in order of time, and otherwise as the pattern gave them
  size_t count, capacity;

  double window_end, counted_at; // for the limit on onsets
  size_t onsets, latest_onsets;
  size_t left_behind; // bytes that it may have added to lasting values since the last collection
  progress progress;
} track;

typedef struct {
  span asked;
  want wanted;
  bool positions;
  const controls *state;
  double cps;
  rational trigger;           // for a take that has none yet
  double window, most_onsets; // so many onsets in so many cycles
  size_t most_events;         // at once, those on the way to them included
  const char *too_many;
  bool is_live;
} question;

static inline span slice_span(int64_t slice) {
  return (span){rational_of(slice, SLICES_PER_CYCLE), rational_of(slice + 1, SLICES_PER_CYCLE)};
}

track *track_new(slot_version *played, symbol name, int stream_number);

// Replaces the voice's entries with those of a slice. False if it failed.
bool track_ask(track *v, const question *asked, const guard_limits *limits, failure *failed);

// After a failure, reports it and marks the take at fault, which is then passed over.
void track_blame(track *v, const question *asked, const guard_limits *limits, failure failed);

// The name of the slot that an event belongs to, or NULL. It takes a member's label off the event.
const char *track_slot_of(track *v, event *e);

// Puts entries in order of time, keeping the order of equal ones. `spare` is as long as they are.
void entries_sort(entry *entries, entry *spare, size_t count);

typedef struct {
  track **tracks;
  size_t count;
} track_list;

// A voice for all that is audible in a lineup, keeping those of `old` that play the same.
track_list track_list_of(const slot_table *in, track_list old, bool with_bare);

// A voice may fill the heap a little in each slice, by walking along an endless list. Call this
// after each collection: it gives those that must go if more than `limit` bytes are alive.
track_list track_list_find_hoarders(track_list all, size_t limit);
