// The overload policy. One thread queries every track, so a slow track could make all the others
// late. This file decides how that thread's time is shared.
//
// The scheduler works in rounds. A round brings the tracks up to the frontier, and gives each slice
// only a *quick query*, with a very small budget. A track that needs more is *deferred*: it stays
// behind while the round goes on. Between two rounds, one deferred track has a *full query*, with
// the whole budget of a slice. If that fails too, the track falls back to its previous version.
//
// A track is in one of four states:
//
//   LIGHT      Quick queries are enough.
//   SUSPECT    It needs a full query, and may use all of the budget: it may even be endless. The
//              other tracks are sent further ahead before it is tried, and it is tried last.
//   HEAVY      It needs full queries, and its last one ended in time.
//   RECOVERED  It was heavy, and quick queries are enough again. If it only becomes slower, it is
//              heavy again; if a quick query fails, it is a suspect.
//
// The MAX_ESTABLISHED tracks that have played longest are *established*. When a round itself takes
// too long, only established tracks that are cheap go on, and the rest are deferred to the next.
//
// A track falls back for three more reasons: the tracks together take too much of the processor,
// and it is the costliest; it is among the newer half of those that have been deferred until they
// are late; or it keeps filling the heap.
#include "runtime/scheduler/overload.h"

#include <stdlib.h>

#include "runtime/scheduler/internal.h"
#include "runtime/value/heap.h"

enum { MAX_ESTABLISHED = 20 };

// The limits of a quick query. Sixteen tracks that reach them together delay the others by much
// less than the usual latency.
static const double quick_seconds = 0.0015;
enum { MAX_QUICK_EVENTS = 1024 };

// Shares of one processor: the most for a light track, and the most for all tracks together.
static const double max_light_load = 0.1, max_total_load = 0.7;

// Events a second. A track that makes more is dense.
enum { MAX_LIGHT_RATE = 2000 };

// After this long, a round defers tracks.
static const double max_round_seconds = 0.015;

// It covers a suspect's budget, a collection of its garbage, and other programs on the processor.
static const double suspect_margin = 0.2;

// The lookahead is longer by `crowded_margin` for `crowded_seconds` after tracks delay one another.
static const double crowded_margin = 0.1, crowded_seconds = 1;

overload overload_new(double latency) {
  return (overload){.averaging_seconds = fmax(0.1, 1.5 * latency), .crowded_at = -INFINITY};
}

// ---- Age ----

void overload_admit(overload *o, track *t, bool is_slow) {
  t->cost = (track_cost){is_slow ? COST_SUSPECT : COST_LIGHT, ++o->arrivals};
}

static int by_arrival(const void *a, const void *b) {
  uint64_t left = (*(track *const *)a)->cost.arrival, right = (*(track *const *)b)->cost.arrival;
  return (left > right) - (left < right);
}

static track_list oldest_first(track_list all) {
  all.tracks = heap_copy(all.tracks, all.count * sizeof(track *));
  qsort(all.tracks, all.count, sizeof(track *), by_arrival);
  return all;
}

void overload_rank(track_list all) {
  all = oldest_first(all);
  for (size_t i = 0; i < all.count; i++)
    all.tracks[i]->cost.is_established = i < MAX_ESTABLISHED;
}

// ---- Load ----

static double load_of(const overload *o, const track *t) {
  return t->cost.busy / o->averaging_seconds;
}

// The sum decays with the music's time, so catching up or sending further ahead adds no load.
void overload_charge(const overload *o, track *t, double seconds, double music_time) {
  track_cost *cost = &t->cost;
  double elapsed = fmax(music_time - cost->busy_at, 0);
  cost->busy = (cost->busy + seconds) / (1 + elapsed / o->averaging_seconds);
  cost->busy_at = music_time;
  atomic_store_explicit(&t->version->load, (float)load_of(o, t), memory_order_relaxed);
}

bool overload_is_too_slow(const overload *o, const track *t) {
  return !(load_of(o, t) < max_total_load);
}

double overload_extra_lookahead(const overload *o, double now) {
  return now < o->crowded_at + crowded_seconds ? crowded_margin : 0;
}

// ---- Quick queries ----

bool overload_allows_quick_query(const track *t) {
  return t->cost.state == COST_LIGHT || t->cost.state == COST_RECOVERED;
}

void overload_limit_quick_query(guard_limits *limits, slice_request *request) {
  limits->seconds = quick_seconds;
  limits->refuses_long_steps = true;
  request->max_events = MAX_QUICK_EVENTS;
}

void overload_note_quick_query(const overload *o, track *t, double seconds, double music_time,
                               const failure *failed) {
  overload_charge(o, t, fmin(seconds, quick_seconds), music_time);
  // The guard does not read the clock during short work, so a query can exceed its limit unnoticed.
  bool is_slow = load_of(o, t) > max_light_load || seconds > 2 * quick_seconds;
  if (failed)
    t->cost.state = is_slow || failed->kind == FAILURE_LIMIT ? COST_SUSPECT : COST_LIGHT;
  else if (is_slow)
    t->cost.state = t->cost.state == COST_RECOVERED ? COST_HEAVY : COST_SUSPECT;
}

static bool is_inside_chord(const track *t) {
  size_t next = t->progress.next;
  return track_has_entry(t) && next > 0 && t->entries[next - 1].at == t->entries[next].at;
}

bool overload_defers(overload *o, track *t, double round_seconds, double now) {
  // If a new version replaced a track in the middle of a chord, it would send the whole chord
  // again.
  if (round_seconds <= max_round_seconds || is_inside_chord(t))
    return false;
  bool has_priority =
      t->cost.is_established && t->cost.rate < MAX_LIGHT_RATE && load_of(o, t) < max_light_load;
  if (!has_priority)
    o->crowded_at = now;
  return !has_priority || t->cost.spent > 4 * quick_seconds;
}

static bool needs_full_query(const track *t) {
  return t->progress.is_deferred && !overload_allows_quick_query(t) && !track_has_entry(t) &&
         !track_is_over(t);
}

void overload_begin_round(track_list all) {
  for (size_t i = 0; i < all.count; i++) {
    all.tracks[i]->progress.is_deferred = needs_full_query(all.tracks[i]);
    all.tracks[i]->cost.spent = 0;
  }
}

// ---- Full queries ----

static bool is_waiting_suspect(const track *t) {
  return needs_full_query(t) && t->cost.state == COST_SUSPECT;
}

static size_t count_suspects(track_list all) {
  size_t count = 0;
  for (size_t i = 0; i < all.count; i++)
    count += is_waiting_suspect(all.tracks[i]);
  return count;
}

double overload_suspect_margin(track_list all) { return count_suspects(all) ? suspect_margin : 0; }

// Heavy tracks come first, by position. Then come suspects, oldest first.
static bool is_queried_before(const track *a, const track *b) {
  if (a->cost.state != b->cost.state)
    return a->cost.state == COST_HEAVY;
  return a->cost.state == COST_HEAVY ? track_position(a) < track_position(b)
                                     : a->cost.arrival < b->cost.arrival;
}

track *overload_choose(const overload *o, track_list all, bool *must_stop) {
  track *first = NULL, *costliest = NULL;
  double total = 0;
  for (size_t i = 0; i < all.count; i++) {
    track *t = all.tracks[i];
    first = needs_full_query(t) && (!first || is_queried_before(t, first)) ? t : first;
    costliest = !costliest || t->cost.busy > costliest->cost.busy ? t : costliest;
    total += load_of(o, t);
  }
  *must_stop = costliest && total > max_total_load && !overload_allows_quick_query(costliest);
  return *must_stop ? costliest : first;
}

// Many new suspects share the time. Otherwise the last would be tried only after many seconds.
double overload_full_query_seconds(track_list all, const track *t, double budget) {
  if (t->cost.is_established || t->cost.state == COST_HEAVY)
    return budget;
  return budget * fmin(1, fmax(MAX_ESTABLISHED / (double)count_suspects(all), 0.1));
}

void overload_note_full_query(overload *o, track *t, full_query done, double music_time,
                              double now) {
  // Its next slice may then use all of its budget, and cause collections too.
  if (done.succeeded && done.seconds + done.collecting > done.budget / 4)
    o->crowded_at = now;
  overload_charge(o, t, done.seconds, music_time);
  bool is_heavy = done.seconds > quick_seconds / 2 || t->count > MAX_QUICK_EVENTS / 2 ||
                  load_of(o, t) > max_light_load;
  t->cost.state = is_heavy ? COST_HEAVY : COST_RECOVERED;
}

// ---- Tracks that must fall back ----

// A suspect is not at fault for being late, because it has not been tried yet.
track_list overload_find_late(track_list all, double stale) {
  track_list late = {0};
  for (size_t i = 0; i < all.count; i++)
    if (track_position(all.tracks[i]) < stale && !is_waiting_suspect(all.tracks[i]))
      HEAP_PUSH(late.tracks, late.count, all.tracks[i]);
  late = oldest_first(late);
  return (track_list){late.tracks + late.count / 2, late.count - late.count / 2};
}

failure overload_too_slow(void) {
  return (failure){.kind = FAILURE_LIMIT, .message = TOO_SLOW_MESSAGE};
}

failure overload_failure(const track *t) {
  if (t->cost.rate < MAX_LIGHT_RATE)
    return overload_too_slow();
  return (failure){.kind = FAILURE_LIMIT,
                   .message = "this makes more onsets than this computer can send in time"};
}

// A track can fill the heap a little in each slice, for example by reading along an endless list.
track_list overload_find_over_memory(track_list all, size_t limit) {
  track_list found = {0};
  size_t most = 0;
  for (size_t i = 0; i < all.count; i++)
    most = all.tracks[i]->retained_bytes > most ? all.tracks[i]->retained_bytes : most;
  bool must_go = limit && heap_live_bytes() > limit && most > limit / 4096;
  for (size_t i = 0; i < all.count; i++) {
    if (must_go && all.tracks[i]->retained_bytes > most / 2)
      HEAP_PUSH(found.tracks, found.count, all.tracks[i]);
    all.tracks[i]->retained_bytes = 0;
  }
  return found;
}
