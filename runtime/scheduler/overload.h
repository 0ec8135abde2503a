// The overload policy: which tracks may use the scheduler's time, and which must stop, when they
// cost more than the computer can do. It only decides; scheduler.c acts on the decisions.
#pragma once

#include "runtime/scheduler/track.h"

typedef struct {
  double averaging_seconds; // loads are averaged over about this long
  double crowded_at;        // when a track last delayed the others, or was deferred for them
  uint64_t arrivals;
} overload;

overload overload_new(double latency);

// Call it for each new track.
void overload_admit(overload *o, track *t, bool is_slow);

// Call it when the list has changed. It decides which tracks are established.
void overload_rank(track_list all);

// Adds processor time to a track's load. `music_time` is when its position sounds.
void overload_charge(const overload *o, track *t, double seconds, double music_time);

// Whether this track alone takes more of the processor than all of them may.
bool overload_is_too_slow(const overload *o, const track *t);

// Seconds to add to the lookahead, while tracks have recently delayed one another.
double overload_extra_lookahead(const overload *o, double now);

// ---- Quick queries, made during a round ----

// Whether the track may have a quick query. If not, it is deferred for a full one.
bool overload_allows_quick_query(const track *t);

// Narrows the limits of a slice to those of a quick query.
void overload_limit_quick_query(guard_limits *limits, slice_request *request);

// `failed` is NULL if the query succeeded.
void overload_note_quick_query(const overload *o, track *t, double seconds, double music_time,
                               const failure *failed);

// Whether to defer a track until the next round, when this round has lasted `round_seconds`.
bool overload_defers(overload *o, track *t, double round_seconds, double now);

// Starts a round: only the tracks that need a full query stay deferred.
void overload_begin_round(track_list all);

// ---- Full queries, made between rounds ----

// Seconds to add to the lookahead before a full query, if any track is a suspect; otherwise 0.
double overload_suspect_margin(track_list all);

// The track that has the next full query, or NULL. If `*must_stop` is set, the tracks together are
// too slow, and this one must fall back instead.
track *overload_choose(const overload *o, track_list all, bool *must_stop);

// The processor time that a track's full query may take, out of a slice's `budget`.
double overload_full_query_seconds(track_list all, const track *t, double budget);

typedef struct {
  double seconds;    // of processor time, without collections
  double collecting; // seconds spent on collections
  double budget;
  bool succeeded;
} full_query;

void overload_note_full_query(overload *o, track *t, full_query done, double music_time,
                              double now);

// ---- Tracks that must fall back ----

// Those to stop, among the tracks that are still before the position `stale`.
track_list overload_find_late(track_list all, double stale);

// What is reported about such a track.
failure overload_failure(const track *t);
failure overload_too_slow(void);

// Call it after each collection. If more than `limit` bytes are alive, it gives the tracks that
// have retained the most since the last call. A limit of 0 is none.
track_list overload_find_over_memory(track_list all, size_t limit);
