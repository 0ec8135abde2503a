// The events around the present, for the live view.
#include "cli/view/event_window.h"

#include <math.h>

#include "runtime/value/heap.h"

enum {
  MAX_MARKS = 4096, // more than there are cells in a piano roll
  MAX_EVENTS_PER_SLICE = 256,
  SLICES_ACROSS = 16,
};

static const double seconds_across = 4, share_past = 0.25;

// A controller may change the state a hundred times a second.
static const double seconds_between_states = 0.25;

static const guard_limits small_guard = {.seconds = 0.01, .memory = 64 << 20};

typedef struct {
  event_window *event_window;
  const slot_status *slot;
  size_t track;
  interval time;
  bool is_first; // if so, events that have already begun are included
} slice;

static const steps *steps_of(const event *e) {
  if (!e->positions)
    return NULL;
  steps *made = heap_new(sizeof *made + e->positions->count * sizeof(place));
  for (size_t i = 0; i < e->positions->count; i++)
    if (e->positions->items[i]->place.source)
      made->places[made->count++] = e->positions->items[i]->place;
  return made;
}

static void ask_slice(void *data) {
  const slice *job = data;
  event_window *r = job->event_window;
  query *q = r->query;
  query_reset(q);
  q->state = job->slot->state;
  q->keeps_positions = true;
  span asked = {rational_from_double(job->time.begin), rational_from_double(job->time.end)};
  track *of = &r->tracks[job->track];
  if (!of->shown)
    of->shown =
        of->all ? to_pattern(apply1(from_function(of->all), from_pattern(of->played))) : of->played;
  pattern_ask(of->shown, q, &asked, job->is_first ? WANT_ALL : WANT_ONSETS);
  if (q->count > MAX_EVENTS_PER_SLICE || r->plot.count + q->count > MAX_MARKS)
    guard_exceed("too dense");
  for (const event *e = q->events; e < q->events + q->count; e++) {
    bool is_under_way =
        job->is_first && event_has_whole(e) && rational_less(e->whole.begin, asked.begin);
    if (!event_has_onset(e) && !is_under_way)
      continue;
    mark made = mark_of_event(&r->plot, e);
    made.track = job->track;
    made.has_onset = true;
    r->steps[r->plot.count] = steps_of(e);
    r->plot.marks[r->plot.count++] = made;
  }
}

static void ask(event_window *r, const slot_status *slots, size_t index, interval time,
                bool is_first) {
  track *of = &r->tracks[index];
  double step = (r->plot.range.end - r->plot.range.begin) / SLICES_ACROSS;
  slice job = {r, &slots[index], index, {time.begin, time.begin}, is_first};
  for (; of->played && !of->is_too_dense && job.time.end < time.end; job.is_first = false) {
    job.time = (interval){job.time.end, fmin(job.time.end + step, time.end)};
    of->is_too_dense = !guard_run(&small_guard, ask_slice, &job, &(failure){0});
  }
}

// Removes the marks that have scrolled away, and those of one track that start at or after `from`.
static void forget(event_window *r, size_t index, double from) {
  size_t kept = 0;
  for (size_t i = 0; i < r->plot.count; i++) {
    const mark *m = &r->plot.marks[i];
    if (fmax(m->whole.end, m->sound_end) < r->plot.range.begin ||
        (m->track == index && m->whole.begin >= from))
      continue;
    r->steps[kept] = r->steps[i];
    r->plot.marks[kept++] = *m;
  }
  r->plot.count = kept;
}

static bool has_same_slots(const event_window *r, const slot_status *slots, size_t count) {
  for (size_t i = 0; count == r->track_count && i < count; i++)
    if (r->tracks[i].name != slots[i].name)
      return false;
  return count == r->track_count;
}

static void reset(event_window *r, const slot_status *slots, size_t count) {
  if (!r->query) {
    r->query = query_new();
    r->plot.origin = rational_whole(0);
    r->plot.marks = heap_new_array(MAX_MARKS, sizeof(mark));
    r->steps = heap_new_array(MAX_MARKS, sizeof(const steps *));
  }
  r->plot.count = 0;
  r->plot.track_count = r->track_count = count;
  r->tracks = heap_new_array(count + 1, sizeof(track));
  for (size_t i = 0; i < count; i++)
    r->tracks[i].name = slots[i].name;
}

// Rounds a time, so that its fraction stays small.
static double on_grid(double cycle) { return floor(cycle * 1024) / 1024; }

void event_window_advance(event_window *r, sequencer *live, const slot_status *slots, size_t count,
                          tempo now) {
  double width = exp2(round(log2(fmin(fmax(now.cps * seconds_across, 1), 16))));
  double step = width / SLICES_ACROSS, begin = now.cycle - share_past * width;
  r->plot.range = (interval){begin, begin + width};
  r->plot.cps = now.cps;
  bool is_reset = !r->query || !has_same_slots(r, slots, count) || now.cycle < r->latest - step ||
                  now.cycle > r->asked_to;
  if (is_reset) {
    reset(r, slots, count);
    r->asked_to = step * ceil(now.cycle / step);
  }
  r->latest = now.cycle;
  bool has_new_state =
      sequencer_state(live) != r->state && now.time >= r->state_time + seconds_between_states;
  if (has_new_state) {
    r->state = sequencer_state(live);
    r->state_time = now.time;
  }
  double ask_to = fmax(r->asked_to, step * ceil(r->plot.range.end / step));
  for (size_t i = 0; i < count; i++) {
    const pattern *heard = slots[i].is_audible ? slots[i].played : NULL;
    interval time = {r->asked_to, ask_to};
    bool has_changed = heard != r->tracks[i].played || slots[i].all != r->tracks[i].all;
    if (has_changed)
      r->tracks[i] = (track){slots[i].name, heard, slots[i].all};
    if (has_changed || has_new_state) {
      // Until the clock has run, nothing is past.
      time.begin = is_reset && now.cycle < step ? fmin(on_grid(now.cycle), 0) : on_grid(now.cycle);
      forget(r, i, time.begin);
    }
    ask(r, slots, i, time, is_reset);
  }
  r->asked_to = ask_to;
  forget(r, SIZE_MAX, 0);
}
