// Going through what would play, with no clock: the same tracks and slices as when playing.
#include "runtime/scheduler/internal.h"
#include "runtime/scheduler/overload.h"
#include "runtime/scheduler/rejoin.h"
#include "runtime/value/heap.h"

typedef struct {
  sequencer *sequencer;
  const sequencer_walk_range *range;
  sequencer_visitor *visit;
  void *data;
  guard_limits limits;
  slice_request asked;
  track_list track_list;
  entry *merged; // the entries of several tracks, and as many again to sort them in
  size_t capacity;
  size_t collections; // after which memory has been checked
  rejoiner *rejoiner; // or NULL
  bool overhangs;     // the slice reaches outside the range
} walk;

static void fail_track(walk *w, track *t, failure failed) {
  track_fail(t, &w->asked, &w->limits, failed);
  sequencer_note_failure(w->sequencer);
}

static void update_tracks(walk *w) {
  w->track_list = track_list_of(sequencer_slot_table(w->sequencer), w->track_list, true);
}

static void check_memory(walk *w) {
  w->collections = heap_collections();
  track_list found = overload_find_over_memory(w->track_list, w->limits.memory);
  for (size_t i = 0; i < found.count; i++)
    fail_track(w, found.tracks[i], guard_memory_failure(w->limits.memory));
  if (found.count)
    update_tracks(w);
}

// Gives the number of entries.
static size_t ask_tracks(walk *w) {
  for (;; update_tracks(w)) {
    size_t total = 0;
    bool is_good = true;
    for (size_t i = 0; i < w->track_list.count; i++) {
      track *t = w->track_list.tracks[i];
      failure failed;
      if (!track_ask(t, &w->asked, &w->limits, &failed)) {
        fail_track(w, t, failed);
        is_good = false;
      }
      total += t->count;
    }
    if (is_good)
      return total;
  }
}

static const entry *merge(walk *w, size_t total) {
  if (total > w->capacity) {
    w->capacity = 2 * total;
    w->merged = heap_new_array(2 * w->capacity, sizeof(entry));
  }
  size_t count = 0;
  for (size_t i = 0; i < w->track_list.count; i++)
    for (size_t k = 0; k < w->track_list.tracks[i]->count; k++)
      w->merged[count++] = w->track_list.tracks[i]->entries[k];
  entries_sort(w->merged, w->merged + w->capacity, total);
  return w->merged;
}

// False if none of the event lies in the range.
static bool clip(const sequencer_walk_range *range, event *e) {
  if (!rational_less(e->part.begin, range->to))
    return false;
  e->part.end = rational_min(e->part.end, range->to);
  if (!rational_less(e->part.begin, range->from))
    return true;
  e->part.begin = range->from;
  return rational_less(range->from, e->part.end);
}

static void visit_entry(walk *w, const entry *next) {
  track *t = next->track;
  event e = *next->event;
  if (w->overhangs && !clip(w->range, &e))
    return;
  const char *slot_name = track_slot_of(t, &e);
  value unresolved = e.value;
  if (next->is_stateful) {
    failure failed;
    if (t->version->failed)
      return;
    if (!sequencer_resolve_stateful(w->sequencer, t, &e, &w->limits, &failed)) {
      fail_track(w, t, failed);
      update_tracks(w);
      return;
    }
    w->asked.state = sequencer_state(w->sequencer);
  }
  double cps = 0;
  if (next->cps && control_number(next->cps, &cps) && sequencer_allows_cps(cps))
    w->asked.cps = cps;
  bool is_wanted = w->range->fragments || event_has_onset(&e);
  if (w->rejoiner)
    rejoiner_add(w->rejoiner, slot_name, &e, unresolved, is_wanted);
  else if (is_wanted)
    w->visit(w->data, slot_name, &e);
}

static void visit_slice(walk *w) {
  size_t total = ask_tracks(w);
  if (w->rejoiner)
    rejoiner_begin_slice(w->rejoiner, w->asked.asked);
  if (total == 0)
    return;
  const entry *entries =
      w->track_list.count == 1 ? w->track_list.tracks[0]->entries : merge(w, total);
  for (size_t i = 0; i < total; i++)
    visit_entry(w, &entries[i]);
}

// Slices lie on the grid wherever the range begins, so that signals are sampled as when playing.
// A slice that is longer than the scheduler's is cut to the range, to avoid needless work.
static void visit_range(walk *w) {
  const sequencer_walk_range *range = w->range;
  rational step = rational_reduce(range->step);
  bool is_cut = rational_less(rational_of(1, SLICES_PER_CYCLE), step);
  rational begin = rational_multiply(rational_floor(rational_divide(range->from, step)), step);
  // Counted beforehand, since comparing fractions would be a good part of an empty slice's cost.
  rational slices = rational_ceiling(rational_divide(rational_subtract(range->to, begin), step));
  int64_t last = rational_to_int(rational_min(slices, rational_whole(INT64_MAX))) - 1;
  bool is_binary = (step.denominator & (step.denominator - 1)) == 0;
  for (int64_t i = 0; i <= last && w->track_list.count; i++) {
    rational end = rational_add(begin, step);
    end = is_binary ? end : rational_reduce(end);
    w->asked.asked = (span){begin, end};
    w->overhangs = i == 0 || i == last;
    if (w->overhangs && is_cut)
      w->asked.asked = (span){rational_max(begin, range->from), rational_min(end, range->to)};
    visit_slice(w);
    if (i % SLICES_PER_CYCLE == 0 && w->collections != heap_collections())
      check_memory(w);
    begin = end;
  }
}

bool sequencer_walk(sequencer *s, const sequencer_walk_range *range, sequencer_visitor *visit,
                    void *data) {
  walk w = {.sequencer = s, .range = range, .visit = visit, .data = data};
  w.limits = sequencer_slice_limits(s);
  w.track_list = track_list_of(sequencer_slot_table(s), (track_list){0}, true);
  w.asked = sequencer_slice_request(s, sequencer_state(s), sequencer_cps(s),
                                    rational_to_double(range->step));
  w.asked.wanted = range->fragments || range->rejoins ? WANT_ALL : WANT_ONSETS;
  w.asked.positions = range->positions;
  w.rejoiner = range->rejoins ? rejoiner_new(visit, data) : NULL;
  if (rational_less(range->from, range->to))
    visit_range(&w);
  if (w.rejoiner)
    rejoiner_finish(w.rejoiner);
  return !sequencer_has_failed(s);
}
