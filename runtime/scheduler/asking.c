// Asking the voices for their slices, in such a way that a slow or flooding one makes no other
// late.
#include <math.h>

#include "platform/clock.h"
#include "runtime/scheduler/scheduler.h"
#include "runtime/value/heap.h"

// A voice that needs longer or more events than this for a slice, or this share of the processor,
// is heavy. Sixteen that go wrong together then hold the rest up for well under the usual latency.
static const double quick_seconds = 0.0015, light_load = 0.1;
enum { QUICK_EVENTS = 1024 };

// When asking takes more than this share of the processor, the worst voice must go.
static const double full_load = 0.7;

// A voice that makes more events than this in a second is dense.
enum { LIGHT_RATE = 2000 };

static const failure too_slow = {.kind = FAILURE_LIMIT, .message = SEQUENCER_TOO_SLOW};
static const failure too_dense = {
    .kind = FAILURE_LIMIT, .message = "this makes more onsets than this computer can send in time"};

static question question_for(const scheduler *c, const track *v) {
  question made = sequencer_question(c->sequencer, c->state, scheduler_cps(c), GRID_STEP);
  made.asked = slice_span(v->progress.slice);
  made.positions = playing_routing(c, v)->highlight_period > 0;
  made.wanted = made.positions ? WANT_ALL : made.wanted;
  return made;
}

// The voice stands still until the next recast, and what takes its place starts where it stopped.
static void leave(scheduler *c, track *v) {
  v->progress.waits = true;
  c->left_at = fmin(c->left_at, playing_position(v));
}

static void fall_back(scheduler *c, track *v, failure failed) {
  question asked = question_for(c, v);
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  track_blame(v, &asked, &limits, failed);
  c->sequencer->has_failed = true;
  leave(c, v);
}

static void replace_leavers(scheduler *c) {
  if (c->left_at < INFINITY)
    playing_recast(c, c->frontier);
}

static bool ask(scheduler *c, track *v, guard_limits limits, size_t most_events, failure *failed) {
  progress *p = &v->progress;
  p->slice += p->is_asked;
  p->is_asked = false;
  question asked = question_for(c, v);
  asked.most_events = most_events ? most_events : asked.most_events;
  if (!track_ask(v, &asked, &limits, failed))
    return false;
  p->is_asked = true;
  p->rate = (double)v->count * SLICES_PER_CYCLE * asked.cps;
  for (p->next = 0; playing_has_entry(v) && playing_position(v) < p->from;)
    p->next++;
  return true;
}

// Loads are averaged over about this many seconds.
static double load_span(const scheduler *c) {
  return fmax(0.1, 1.5 * c->sequencer->settings.latency);
}

static double load_of(const scheduler *c, const track *v) {
  return v->progress.busy / load_span(c);
}

// Time is reckoned in the music, so that catching up or sending further ahead is no load.
static void add_load(const scheduler *c, track *v, double seconds) {
  progress *p = &v->progress;
  double time = scheduler_time_of(c, playing_position(v));
  p->busy = (p->busy + seconds) / (1 + fmax(time - p->busy_at, 0) / load_span(c));
  p->busy_at = time;
  atomic_store_explicit(&v->slot_version->load, (float)load_of(c, v), memory_order_relaxed);
}

void asking_try_light(scheduler *c, track *v) {
  progress *p = &v->progress;
  if (playing_is_over(v)) {
    leave(c, v);
    return;
  }
  p->waits = p->is_heavy;
  if (p->waits)
    return;
  bool is_live = c->sequencer->settings.live, is_timed = is_live && !c->sequencer->settings.clock;
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  limits.seconds = is_live ? quick_seconds : limits.seconds;
  limits.is_hurried = is_live;
  // The processor's clock is dear to read. The wall clock will do, since a stall can at worst have
  // a voice taken for heavy, which costs it nothing.
  double began = is_timed ? clock_now() : 0;
  failure failed;
  bool succeeded = ask(c, v, limits, is_live ? QUICK_EVENTS : 0, &failed);
  if (is_live) {
    double cost = is_timed ? clock_now() - began : 0;
    add_load(c, v, fmin(cost, quick_seconds));
    // The guard times the work only from its first look at the clock, and may never look again.
    p->is_heavy = load_of(c, v) > light_load || cost > 2 * quick_seconds;
    p->is_proven &= succeeded;
  }
  if (!succeeded && is_live && failed.kind == FAILURE_LIMIT)
    p->is_heavy = p->waits = true;
  else if (!succeeded)
    fall_back(c, v, failed);
}

static double own_time(void) { return clock_thread_time() - heap_collection_time(); }

bool asking_settle(scheduler *c, track *v, event *e) {
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  failure failed;
  double began = c->sequencer->settings.live ? own_time() : 0;
  bool succeeded = sequencer_settle(c->sequencer, v, e, &limits, &failed);
  c->state = sequencer_state(c->sequencer);
  if (c->sequencer->settings.live)
    add_load(c, v, own_time() - began);
  if (succeeded && load_of(c, v) < full_load)
    return true;
  fall_back(c, v, succeeded ? too_slow : failed);
  return false;
}

// ---- Voices that wait ----

bool asking_gives_way(scheduler *c, track *v) {
  progress *p = &v->progress;
  // Never in the middle of a chord, since a voice that took over would send all of it again.
  if (playing_has_entry(v) && p->next > 0 && v->entries[p->next - 1].at == v->entries[p->next].at)
    return false;
  bool has_priority = p->is_senior && p->rate < LIGHT_RATE && load_of(c, v) < light_load;
  c->crowded_at = has_priority ? c->crowded_at : c->now;
  p->waits = !has_priority || p->spent > 4 * quick_seconds;
  return p->waits;
}

static bool waits_to_be_served(const track *v) {
  return v->progress.waits && v->progress.is_heavy && !playing_has_entry(v) && !playing_is_over(v);
}

static bool is_suspect(const track *v) { return waits_to_be_served(v) && !v->progress.is_proven; }

void asking_readmit(scheduler *c) {
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    v->progress.waits = waits_to_be_served(v);
    v->progress.spent = 0;
  }
}

double asking_first_waiting(const scheduler *c) {
  double first = INFINITY;
  for (size_t i = 0; i < c->track_list.count; i++)
    if (c->track_list.tracks[i]->progress.waits)
      first = fmin(first, playing_position(c->track_list.tracks[i]));
  return first;
}

size_t asking_count_suspects(const scheduler *c) {
  size_t count = 0;
  for (size_t i = 0; i < c->track_list.count; i++)
    count += is_suspect(c->track_list.tracks[i]);
  return count;
}

static bool is_served_before(const track *a, const track *b) {
  if (a->progress.is_proven != b->progress.is_proven)
    return a->progress.is_proven;
  return a->progress.is_proven ? playing_position(a) < playing_position(b)
                               : a->progress.arrival < b->progress.arrival;
}

static void serve(scheduler *c, track *v) {
  progress *p = &v->progress;
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  // A crowd of suspects shares its time, or the last would be found out only after many seconds.
  if (!p->is_senior && !p->is_proven)
    limits.seconds *= fmin(1, fmax(SENIORS / (double)asking_count_suspects(c), 0.1));
  failure failed;
  double began = own_time(), collecting = heap_collection_time();
  bool succeeded = ask(c, v, limits, 0, &failed);
  double cost = own_time() - began;
  // Its next slice may use all its budget, and collections besides.
  if (succeeded && cost + heap_collection_time() - collecting > limits.seconds / 4)
    c->crowded_at = c->now;
  add_load(c, v, cost);
  p->waits = false;
  p->is_heavy =
      cost > quick_seconds / 2 || v->count > QUICK_EVENTS / 2 || load_of(c, v) > light_load;
  p->is_proven = true;
  if (!succeeded)
    fall_back(c, v, failed);
}

void asking_serve_heavy(scheduler *c) {
  if (!c->sequencer->settings.live)
    return;
  track *first = NULL, *worst = NULL;
  double total = 0;
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    first = waits_to_be_served(v) && (!first || is_served_before(v, first)) ? v : first;
    worst = !worst || v->progress.busy > worst->progress.busy ? v : worst;
    total += load_of(c, v);
  }
  if (worst && total > full_load && worst->progress.is_heavy)
    fall_back(c, worst, too_slow);
  else if (first)
    serve(c, first);
  replace_leavers(c);
}

void asking_drop_laggards(scheduler *c, double stale, double resumed, bool are_excused) {
  track_list behind = {0};
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    if (playing_position(v) >= stale)
      continue;
    if (!is_suspect(v) && !are_excused)
      HEAP_PUSH(behind.tracks, behind.count, v);
    playing_seek(v, resumed);
  }
  if (behind.count == 0)
    return;
  behind = playing_by_seniority(behind);
  for (size_t i = behind.count / 2; i < behind.count; i++) {
    track *v = behind.tracks[i];
    fall_back(c, v, v->progress.rate < LIGHT_RATE ? too_slow : too_dense);
  }
  replace_leavers(c);
}

void asking_drop_hoarders(scheduler *c) {
  if (c->collections == heap_collections())
    return;
  c->collections = heap_collections();
  // During an evaluation, it is more likely the evaluator that has filled the heap.
  size_t limit = c->sequencer->calm_bytes ? 0 : c->sequencer->settings.limits.memory;
  track_list hoarders = track_list_find_hoarders(c->track_list, limit);
  for (size_t i = 0; i < hoarders.count; i++)
    fall_back(c, hoarders.tracks[i], guard_memory_failure(limit));
  replace_leavers(c);
}
