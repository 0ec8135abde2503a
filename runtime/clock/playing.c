// Moving the voices along: asking for their slices, sending their events in order, and keeping a
// slow or flooding one from making the others late.
#include <math.h>

#include "runtime/clock/scheduler.h"
#include "runtime/system/clock.h"
#include "runtime/value/heap.h"

// A voice that needs longer or more events than this for a slice, or this share of the processor,
// is heavy. Sixteen that go wrong together then hold the rest up for well under the usual latency.
static const double quick_seconds = 0.0015, light_load = 0.1;
enum { QUICK_EVENTS = 1024 };

// When asking, or sending, takes more than this share of the processor, the worst voice must go.
static const double full_load = 0.7;

// Only a batch that lasts this long says what sending one event costs; a shorter one is in time.
static const double telling_seconds = 0.01;
enum { SENDS_BETWEEN_LOOKS = 200 };

static double on_timeline(const voice *v, double own) {
  return own - v->progress.origin + v->progress.start;
}

static bool has_entry(const voice *v) {
  return v->progress.is_asked && v->progress.next < v->count;
}

double playing_position(const voice *v) {
  const progress *p = &v->progress;
  if (has_entry(v))
    return on_timeline(v, v->entries[p->next].at);
  return fmax(p->from, on_timeline(v, (double)(p->slice + p->is_asked) / SLICES_PER_CYCLE));
}

void playing_seek(voice *v, double cycle) {
  progress *p = &v->progress;
  p->from = cycle;
  p->slice = (int64_t)floor((cycle - p->start + p->origin) * SLICES_PER_CYCLE);
  p->is_placed = true;
  p->is_asked = p->waits = false;
}

static bool is_over(const voice *v) {
  const progress *p = &v->progress;
  return p->is_once && !has_entry(v) &&
         (double)(p->slice + p->is_asked) >= (p->origin + 1) * SLICES_PER_CYCLE;
}

// A voice that takes over from one that was still waiting makes up what that one owed.
static double starting_point(const scheduler *c, const voice *fresh, double from) {
  for (size_t i = 0; i < c->cast.count; i++) {
    const voice *old = c->cast.voices[i];
    if (old->progress.waits && old->stream == fresh->stream &&
        (old->members || (old->name && old->name == fresh->name)))
      return playing_position(old);
  }
  return from;
}

void playing_recast(scheduler *c, double from) {
  cast made = {0}, slots = cast_of(c->lineup, c->cast, !c->stage->settings.live);
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    if (v->progress.is_once && !is_over(v) && !v->take->failed)
      HEAP_PUSH(made.voices, made.count, v);
  }
  for (size_t i = 0; i < slots.count; i++) {
    if (!slots.voices[i]->progress.is_placed)
      playing_seek(slots.voices[i], starting_point(c, slots.voices[i], from));
    HEAP_PUSH(made.voices, made.count, slots.voices[i]);
  }
  c->cast = made;
}

void playing_ask_again(scheduler *c) {
  for (size_t i = 0; i < c->cast.count; i++)
    if (!c->cast.voices[i]->progress.is_heavy)
      playing_seek(c->cast.voices[i], c->frontier);
}

// ---- Asking ----

static const wiring *wiring_of(const scheduler *c, const voice *v) {
  // A `once` may be ahead of the quantized change that starts its stream.
  const lineup *in =
      (size_t)v->stream < c->lineup->stream_count ? c->lineup : stage_lineup(c->stage);
  return in->streams[v->stream].wiring;
}

static question question_for(const scheduler *c, const voice *v) {
  question made = stage_question(c->stage, c->state, timeline_latest(&c->timeline).cps, GRID_STEP);
  made.asked = slice_span(v->progress.slice);
  made.positions = wiring_of(c, v)->highlight_period > 0;
  made.wanted = made.positions ? WANT_ALL : made.wanted;
  return made;
}

// What takes its place starts where it stopped.
static void fall_back(scheduler *c, voice *v, failure failed) {
  question asked = question_for(c, v);
  guard_limits limits = stage_slice_limits(c->stage);
  double from = playing_position(v);
  voice_blame(v, &asked, &limits, failed);
  c->stage->has_failed = true;
  playing_recast(c, from);
}

static bool ask(scheduler *c, voice *v, bool briefly, failure *failed) {
  progress *p = &v->progress;
  p->slice += p->is_asked;
  p->is_asked = false;
  question asked = question_for(c, v);
  guard_limits limits = stage_slice_limits(c->stage);
  if (briefly) {
    limits.seconds = quick_seconds;
    asked.most_events = QUICK_EVENTS;
  }
  if (!voice_ask(v, &asked, &limits, failed))
    return false;
  p->is_asked = true;
  p->rate = (double)v->count * SLICES_PER_CYCLE * asked.cps;
  for (p->next = 0; has_entry(v) && playing_position(v) < p->from;)
    p->next++;
  return true;
}

// Loads are averaged over about this many seconds.
static double load_span(const scheduler *c) { return fmax(0.1, 1.5 * c->stage->settings.latency); }

static double load_of(const scheduler *c, const voice *v) {
  return v->progress.busy / load_span(c);
}

// False if the cast has changed.
static bool ask_light(scheduler *c, voice *v) {
  progress *p = &v->progress;
  bool is_live = c->stage->settings.live;
  if (p->is_heavy) {
    p->waits = true;
    return true;
  }
  // The processor's clock is dear to read. The wall clock will do, since a stall can at worst have
  // a voice taken for heavy, which costs it nothing.
  double began = is_live ? clock_now() : 0;
  failure failed;
  bool succeeded = ask(c, v, is_live, &failed);
  if (is_live && !c->stage->settings.clock) {
    p->busy += fmin(clock_now() - began, quick_seconds);
    p->is_heavy = load_of(c, v) > light_load;
  }
  if (!succeeded && is_live && failed.kind == FAILURE_LIMIT) {
    p->is_heavy = p->waits = true;
  } else if (!succeeded) {
    fall_back(c, v, failed);
    return false;
  }
  return true;
}

static double own_time(void) { return clock_thread_time() - heap_collection_time(); }

bool playing_has_waiting(const scheduler *c) {
  for (size_t i = 0; i < c->cast.count; i++)
    if (c->cast.voices[i]->progress.waits)
      return true;
  return false;
}

bool playing_has_suspect(const scheduler *c) {
  for (size_t i = 0; i < c->cast.count; i++)
    if (c->cast.voices[i]->progress.waits && !c->cast.voices[i]->progress.is_proven)
      return true;
  return false;
}

static void update_loads(scheduler *c) {
  double fading = exp(fmin(c->loads_at - c->now, 0) / load_span(c)), total = 0;
  c->loads_at = c->now;
  voice *worst = NULL;
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    v->progress.busy *= fading;
    v->take->load = (float)load_of(c, v);
    total += load_of(c, v);
    worst = !worst || v->progress.busy > worst->progress.busy ? v : worst;
  }
  if (worst && total > full_load && worst->progress.is_heavy)
    fall_back(c, worst, (failure){.kind = FAILURE_LIMIT, .message = STAGE_TOO_SLOW});
}

void playing_serve_heavy(scheduler *c) {
  if (!c->stage->settings.live)
    return;
  update_loads(c);
  voice *first = NULL;
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    if (v->progress.waits && (!first || playing_position(v) < playing_position(first) ||
                              (playing_position(v) == playing_position(first) &&
                               v->progress.is_proven > first->progress.is_proven)))
      first = v;
  }
  if (!first)
    return;
  failure failed;
  double began = own_time();
  bool succeeded = ask(c, first, false, &failed);
  double cost = own_time() - began;
  progress *p = &first->progress;
  p->waits = false;
  p->busy += cost;
  p->is_heavy =
      cost > quick_seconds / 2 || first->count > QUICK_EVENTS / 2 || load_of(c, first) > light_load;
  p->is_proven = true;
  if (!succeeded)
    fall_back(c, first, failed);
}

// ---- Sending ----

static message message_of(const scheduler *c, voice *v, event *e, double position) {
  span whole = event_whole_or_part(e);
  double begin = rational_to_double(whole.begin);
  double nudge = v->progress.is_once ? 0 : c->lineup->streams[v->stream].nudge;
  tempo steady = timeline_latest(&c->timeline);
  return (message){.time = timeline_time_of(&c->timeline, on_timeline(v, begin)) + nudge,
                   .part_time = timeline_time_of(&c->timeline, position) + nudge,
                   .cycle = begin - v->progress.origin,
                   .delta =
                       rational_to_double(rational_subtract(whole.end, whole.begin)) / steady.cps,
                   .cps = steady.cps,
                   .is_onset = event_has_onset(e),
                   .slot = voice_slot_of(v, e)};
}

static void obey_cps(scheduler *c, const event *e, double position) {
  double cps = 0;
  if (!event_has_onset(e) || !control_number(controls_find(e->value.controls, SYMBOL("cps")), &cps))
    return;
  if (stage_allows_cps(cps))
    scheduler_set_cps(c, fmax(position, c->last_sent), cps);
  else
    log_warning_once("%s", stage_tempo_fault(cps));
}

static bool settle(scheduler *c, voice *v, event *e) {
  guard_limits limits = stage_slice_limits(c->stage);
  failure failed;
  double began = c->stage->settings.live ? own_time() : 0;
  bool succeeded = stage_settle(c->stage, v, e, &limits, &failed);
  c->state = stage_state(c->stage);
  v->progress.busy += c->stage->settings.live ? own_time() - began : 0;
  if (succeeded && load_of(c, v) < full_load)
    return true;
  fall_back(c, v, succeeded ? (failure){.kind = FAILURE_LIMIT, .message = STAGE_TOO_SLOW} : failed);
  return false;
}

static void send_entry(scheduler *c, voice *v, double position) {
  const entry *next = &v->entries[v->progress.next];
  event e = *next->event;
  bool has_controls = has_kind(e.value, KIND_CONTROLS);
  if (next->is_stateful && !settle(c, v, &e))
    return;
  v->progress.next++;
  if (!has_controls)
    return;
  if (next->cps)
    obey_cps(c, &e, position);
  c->last_sent = fmax(c->last_sent, position);
  double early = fmin(-controls_nudge(e.value.controls), MOST_EARLY);
  v->progress.early = fmax(v->progress.early, early);
  message m = message_of(c, v, &e, position);
  const wiring *through = wiring_of(c, v);
  outlets_send(&c->stage->outlets, through, m, e.value.controls);
  if (through->highlight_period > 0 && m.is_onset)
    outlets_highlight(through, m, &e);
}

// At one position, slices are asked for first, then the tempo is set, then the rest is sent.
static int rank_of(const voice *v) {
  return !has_entry(v) ? 0 : v->entries[v->progress.next].cps ? 1 : 2;
}

static voice *next_voice(const scheduler *c, double *position) {
  voice *first = NULL;
  *position = INFINITY;
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    double own = v->progress.waits ? INFINITY : playing_position(v);
    if (own < *position || (first && own == *position && rank_of(v) < rank_of(first))) {
      first = v;
      *position = own;
    }
  }
  return first;
}

static void ask_all_at(scheduler *c, double position) {
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    if (v->progress.waits || has_entry(v) || playing_position(v) != position)
      continue;
    if (is_over(v)) {
      playing_recast(c, position);
      return;
    }
    if (!ask_light(c, v))
      return;
  }
}

typedef struct {
  double began;
  size_t sent; // by then; 0 until it is started
} stopwatch;

// The onset limit is set for a fast computer. This finds what the one at hand can send.
static void check_sending(scheduler *c, stopwatch *timed, size_t sent) {
  stopwatch now = {own_time(), sent};
  if (!timed->sent)
    *timed = now;
  if (now.began - timed->began < telling_seconds)
    return;
  double seconds_each = (now.began - timed->began) / (double)(sent - timed->sent);
  *timed = now;
  voice *densest = NULL;
  double rate = 0;
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    rate += v->progress.rate;
    densest = !densest || v->progress.rate > densest->progress.rate ? v : densest;
  }
  if (densest && rate * seconds_each > full_load)
    fall_back(c, densest,
              (failure){.kind = FAILURE_LIMIT,
                        .message = "this makes more onsets than this computer can send in time"});
}

void playing_send_due(scheduler *c) {
  stopwatch timed = {0};
  for (size_t sent = 0;;) {
    double reach = timeline_cycle_at(&c->timeline, c->now + c->lead);
    reach = fmin(fmax(reach, c->frontier), fmin(c->change_at, c->end));
    double position = 0;
    voice *v = next_voice(c, &position);
    // Rounding after a change of tempo must not part the events of one position.
    if (sent && reach <= c->last_sent)
      reach = nextafter(c->last_sent, INFINITY);
    if (!v || position >= reach || timeline_latest(&c->timeline).cps == 0) {
      c->frontier = fmax(c->frontier, reach);
      return;
    }
    if (!has_entry(v)) {
      ask_all_at(c, position);
      continue;
    }
    send_entry(c, v, position);
    if (++sent % SENDS_BETWEEN_LOOKS == 0 && c->stage->settings.live && !c->stage->settings.clock)
      check_sending(c, &timed, sent);
  }
}

// ---- Highlights ----

static double highlight_period(const scheduler *c) {
  double shortest = INFINITY;
  for (size_t i = 0; i < c->cast.count; i++) {
    double period = wiring_of(c, c->cast.voices[i])->highlight_period;
    shortest = period > 0 ? fmin(shortest, period) : shortest;
  }
  return shortest;
}

double playing_next_highlight(const scheduler *c) {
  bool repeats = highlight_period(c) < INFINITY && timeline_latest(&c->timeline).cps > 0;
  return repeats ? c->highlight_at : INFINITY;
}

void playing_repeat_highlights(scheduler *c) {
  if (c->now < playing_next_highlight(c))
    return;
  c->highlight_at = c->now + highlight_period(c);
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    for (size_t k = 0; v->progress.is_asked && k < v->progress.next; k++) {
      event e = *v->entries[k].event;
      if (e.positions && on_timeline(v, rational_to_double(e.part.end)) >= c->frontier)
        outlets_highlight(wiring_of(c, v), message_of(c, v, &e, c->frontier), &e);
    }
  }
}
