// The scheduler. It queries each track for one slice at a time, and sends the events in order of
// time, each when it comes within the *lookahead*: the latency plus some margins.
//
// The *frontier* is the position before which every event has been sent. A change takes effect at
// the frontier, and the current slice is then queried again from there. So no event is lost or sent
// twice, and an edit is heard as soon at a slow tempo as at a fast one.
//
// One tick sends what is due, collects the changes of other threads, sends again if there were any,
// and then gives one deferred track a full query (see overload.c). Positions are in cycles, and
// times in seconds.
#include "runtime/scheduler/scheduler.h"

#include "platform/clock.h"
#include "runtime/scheduler/internal.h"
#include "runtime/scheduler/lookahead.h"
#include "runtime/scheduler/once_pattern.h"
#include "runtime/scheduler/overload.h"
#include "runtime/scheduler/track_heap.h"
#include "runtime/value/heap.h"

struct scheduler {
  sequencer *sequencer;
  const sequencer_settings *settings;
  router *router;
  bool is_running;
  double now;
  timeline timeline;
  const slot_table *slot_table;
  const controls *state;
  track_list track_list;
  track_heap track_heap;
  overload overload;
  double ended_at; // the first position at which a track has ended since update_tracks, or infinity

  double early;        // what targets' latencies and negative nudges add to the lookahead
  double lookahead;    // from now to the time of the frontier
  double frontier;     // everything before it has been sent, except by deferred tracks
  double last_sent;    // the position of the latest event
  double end;          // where `--cycles` stops it, or infinity
  double change_at;    // where a quantized change will take effect, or infinity
  rational quantized;  // the same position, exactly
  double held_until;   // when a change that is being delayed takes effect in any case, or 0
  double sleeps_at;    // when the ticks stop if nothing plays
  double highlight_at; // when the highlights are next repeated
  size_t collections;  // after which memory has been checked
};

scheduler *scheduler_new(sequencer *s) {
  const sequencer_settings *settings = sequencer_get_settings(s);
  scheduler made = {s,
                    settings,
                    sequencer_router(s),
                    .overload = overload_new(settings->latency),
                    .ended_at = INFINITY,
                    .change_at = INFINITY};
  return heap_copy(&made, sizeof made);
}

static double scheduler_time_of(const scheduler *self, double cycle) {
  return timeline_time_of(&self->timeline, cycle);
}

static double scheduler_cps(const scheduler *self) { return timeline_latest(&self->timeline).cps; }

// Whether work is measured against the real clock.
static bool is_timed(const scheduler *self) {
  return self->settings->live && !self->settings->clock;
}

// ---- The list of tracks ----

// Tells other threads which `once`s are playing, and where.
static void publish_onces(const scheduler *self) {
  sequencer_publish_onces(self->sequencer, once_pattern_of(self->track_list));
}

// A track that replaces a deferred one starts where that one stopped.
static double starting_point(track_list waiting, const track *fresh, double from) {
  for (size_t i = 0; i < waiting.count; i++) {
    const track *old = waiting.tracks[i];
    if (old->stream == fresh->stream && (old->members || (old->name && old->name == fresh->name)))
      return track_position(old);
  }
  return from;
}

// Makes the tracks match the slot table. New ones start at `from`.
static void update_tracks(scheduler *self, double from) {
  track_list made = {0}, waiting = {0},
             slots = track_list_of(self->slot_table, self->track_list, !self->settings->live);
  for (size_t i = 0; i < self->track_list.count; i++) {
    track *t = self->track_list.tracks[i];
    if (t->progress.is_once && !track_is_over(t) && !t->version->failed)
      HEAP_PUSH(made.tracks, made.count, t);
    else if (t->progress.is_deferred)
      HEAP_PUSH(waiting.tracks, waiting.count, t);
  }
  for (size_t i = 0; i < slots.count; i++) {
    track *t = slots.tracks[i];
    if (!t->progress.is_placed) {
      track_seek(t, starting_point(waiting, t, from));
      overload_admit(&self->overload, t, t->version->is_slow);
    }
    HEAP_PUSH(made.tracks, made.count, t);
  }
  self->track_list = made;
  self->ended_at = INFINITY;
  publish_onces(self);
  overload_rank(made);
}

// Has the current slices queried again, because the shared state has changed.
static void requery_tracks(scheduler *self) {
  for (size_t i = 0; i < self->track_list.count; i++) {
    track *t = self->track_list.tracks[i];
    if (overload_allows_quick_query(t) && !t->progress.is_deferred &&
        track_position(t) >= self->frontier)
      track_seek(t, self->frontier);
  }
}

static const routing *routing_of(const scheduler *self, const track *t) {
  // A `once` may be ahead of the quantized change that starts its stream.
  const slot_table *in = (size_t)t->stream < self->slot_table->stream_count
                             ? self->slot_table
                             : sequencer_slot_table(self->sequencer);
  return in->streams[t->stream].routing;
}

// The position of the earliest deferred track, or infinity.
static double first_deferred(const scheduler *self) {
  double first = INFINITY;
  for (size_t i = 0; i < self->track_list.count; i++)
    if (self->track_list.tracks[i]->progress.is_deferred)
      first = fmin(first, track_position(self->track_list.tracks[i]));
  return first;
}

// ---- Querying tracks ----

static slice_request request_for(const scheduler *self, const track *t) {
  slice_request made =
      sequencer_slice_request(self->sequencer, self->state, scheduler_cps(self), SLICE_LENGTH);
  made.asked = slice_span(t->progress.slice);
  bool repeats_highlights = routing_of(self, t)->highlight_period > 0;
  made.positions = repeats_highlights || self->settings->observe;
  made.wanted = repeats_highlights ? WANT_ALL : made.wanted;
  return made;
}

// The track stops until the next update_tracks. Its replacement starts where it stopped.
static void end_track(scheduler *self, track *t) {
  t->progress.is_deferred = true;
  self->ended_at = fmin(self->ended_at, track_position(t));
}

static void replace_ended_tracks(scheduler *self) {
  if (self->ended_at < INFINITY)
    update_tracks(self, self->frontier);
}

static void fall_back(scheduler *self, track *t, failure failed) {
  slice_request request = request_for(self, t);
  guard_limits limits = sequencer_slice_limits(self->sequencer);
  track_fail(t, &request, &limits, failed);
  sequencer_note_failure(self->sequencer);
  end_track(self, t);
}

static bool query_next_slice(scheduler *self, track *t, guard_limits limits, bool is_quick,
                             failure *failed) {
  progress *p = &t->progress;
  p->slice += p->is_asked;
  p->is_asked = false;
  slice_request request = request_for(self, t);
  if (is_quick)
    overload_limit_quick_query(&limits, &request);
  if (!track_ask(t, &request, &limits, failed))
    return false;
  p->is_asked = true;
  t->cost.rate = (double)t->count * SLICES_PER_CYCLE * request.cps;
  for (p->next = 0; track_has_entry(t) && track_position(t) < p->from;)
    p->next++;
  return true;
}

static double music_time(const scheduler *self, const track *t) {
  return scheduler_time_of(self, track_position(t));
}

// Offline there is no hurry, so every query has the whole budget.
static void query_quickly(scheduler *self, track *t) {
  if (track_is_over(t)) {
    end_track(self, t);
    return;
  }
  t->progress.is_deferred = !overload_allows_quick_query(t);
  if (t->progress.is_deferred)
    return;
  // Processor time is slow to read, so this uses the wall clock. At worst, a stall makes the track
  // a suspect, which does it no harm.
  double began = is_timed(self) ? clock_now() : 0;
  bool is_live = self->settings->live;
  failure failed;
  bool succeeded =
      query_next_slice(self, t, sequencer_slice_limits(self->sequencer), is_live, &failed);
  if (is_live)
    overload_note_quick_query(&self->overload, t, is_timed(self) ? clock_now() - began : 0,
                              music_time(self, t), succeeded ? NULL : &failed);
  if (!succeeded && is_live && failed.kind == FAILURE_LIMIT)
    t->progress.is_deferred = true;
  else if (!succeeded)
    fall_back(self, t, failed);
}

// The thread's processor time, without collections.
static double own_time(void) { return clock_thread_time() - heap_collection_time(); }

static void query_fully(scheduler *self, track *t) {
  guard_limits limits = sequencer_slice_limits(self->sequencer);
  limits.seconds = overload_full_query_seconds(self->track_list, t, limits.seconds);
  failure failed;
  double began = own_time(), collecting = heap_collection_time();
  bool succeeded = query_next_slice(self, t, limits, false, &failed);
  full_query done = {own_time() - began, heap_collection_time() - collecting, limits.seconds,
                     succeeded};
  overload_note_full_query(&self->overload, t, done, music_time(self, t), self->now);
  t->progress.is_deferred = false;
  if (!succeeded)
    fall_back(self, t, failed);
}

static void query_one_deferred(scheduler *self) {
  bool must_stop = false;
  track *chosen = overload_choose(&self->overload, self->track_list, &must_stop);
  if (must_stop)
    fall_back(self, chosen, overload_too_slow());
  else if (chosen)
    query_fully(self, chosen);
  replace_ended_tracks(self);
}

// Computes an event's stateful controls. False if the track failed.
static bool resolve_stateful(scheduler *self, track *t, event *e) {
  guard_limits limits = sequencer_slice_limits(self->sequencer);
  failure failed;
  double began = self->settings->live ? own_time() : 0;
  bool succeeded = sequencer_resolve_stateful(self->sequencer, t, e, &limits, &failed);
  self->state = sequencer_state(self->sequencer);
  if (self->settings->live)
    overload_charge(&self->overload, t, own_time() - began, music_time(self, t));
  if (succeeded && !overload_is_too_slow(&self->overload, t))
    return true;
  fall_back(self, t, succeeded ? overload_too_slow() : failed);
  return false;
}

static void check_memory(scheduler *self) {
  if (self->collections == heap_collections())
    return;
  self->collections = heap_collections();
  // During an evaluation, it is more likely the evaluator that has filled the heap.
  size_t limit = sequencer_evaluation_start(self->sequencer) ? 0 : self->settings->limits.memory;
  track_list found = overload_find_over_memory(self->track_list, limit);
  for (size_t i = 0; i < found.count; i++)
    fall_back(self, found.tracks[i], guard_memory_failure(limit));
  replace_ended_tracks(self);
}

// ---- The timeline ----

// An outside clock that differs by more than this many cycles has jumped.
static const double max_correction = 0.25;

// Tells other threads and the outputs about the latest tempo.
static void announce_tempo(scheduler *self, bool jumped) {
  sequencer_publish_timeline(self->sequencer, &self->timeline);
  router_set_tempo(self->router, timeline_latest(&self->timeline), jumped);
}

// The time of a position. While an outside clock is stopped, the earliest time that it could have.
static double time_or_horizon(const scheduler *self, double cycle) {
  return scheduler_cps(self) > 0 ? scheduler_time_of(self, cycle) : self->now + self->lookahead;
}

// No event beyond `cycle` may have been sent, and the clock must be running.
static void set_cps(scheduler *self, double cycle, double cps) {
  if (cps == scheduler_cps(self))
    return;
  timeline_add(&self->timeline, (tempo){scheduler_time_of(self, cycle), cycle, cps});
  announce_tempo(self, false);
}

// A version's trigger and transition refer to the cycle count from before the jump.
static void end_transitions(const slot_table *in, rational instant) {
  for (size_t i = 0; i < in->slot_count; i++) {
    const history *past = in->slots[i].history;
    for (size_t k = 0; k < past->count; k++) {
      const rational *trigger = past->versions[k]->trigger;
      if (trigger && rational_less(instant, *trigger)) {
        past->versions[k]->trigger = heap_copy(&instant, sizeof instant);
        past->versions[k]->transition_is_over = true;
      }
    }
  }
}

// The timeline has been restarted, and the music goes on from `instant`.
static void jump(scheduler *self, rational instant) {
  double cycle = rational_to_double(instant), distance = cycle - self->frontier;
  self->end += distance;
  self->frontier = self->last_sent = cycle;
  self->change_at = INFINITY;
  if (self->slot_table)
    end_transitions(self->slot_table, instant);
  for (size_t i = 0; i < self->track_list.count; i++) {
    track *t = self->track_list.tracks[i];
    t->progress.start += t->progress.is_once ? distance : 0;
    t->played = NULL;
    t->shared = NULL;
    track_seek(t, cycle);
  }
  publish_onces(self);
  announce_tempo(self, true);
}

static void follow(scheduler *self, tempo outside) {
  tempo old = timeline_latest(&self->timeline);
  double gap =
      fabs(tempo_cycle_at(outside, self->now) - timeline_cycle_at(&self->timeline, self->now));
  bool jumps = !self->is_running ||
               (old.cps > 0 ? gap > max_correction : fabs(outside.cycle - old.cycle) > 1.0 / 64);
  self->is_running = true;
  timeline_restart(&self->timeline, outside);
  // A start that has only just happened is played late rather than not at all.
  double from =
      outside.time < self->now - self->lookahead ? self->now + self->lookahead : outside.time;
  if (jumps)
    jump(self, instant_at(tempo_cycle_at(outside, fmin(from, self->now + self->lookahead)),
                          rational_whole(0)));
  else
    announce_tempo(self, false);
}

// ---- Changes ----

// Gives a version its trigger time and has its sounds loaded, unless it is NULL or has begun.
static void begin_version(scheduler *self, slot_version *t, rational instant) {
  if (!t || t->trigger)
    return;
  t->trigger = heap_copy(&instant, sizeof instant);
  for (size_t i = 0; i < t->sound_count; i++)
    router_prepare(self->router, t->sounds[i]);
}

static void apply_change(scheduler *self, const slot_table *made, const pending_change *asked,
                         rational instant) {
  if (asked->hushes)
    router_hush(self->router, time_or_horizon(self, self->frontier));
  self->slot_table = made;
  if (asked->settings)
    sequencer_add_to_state(self->sequencer, asked->settings);
  if (asked->jumps) {
    instant = asked->cycle;
    timeline_restart(&self->timeline, (tempo){time_or_horizon(self, self->frontier),
                                              rational_to_double(instant), scheduler_cps(self)});
    jump(self, instant);
  }
  if (asked->cps > 0)
    set_cps(self, self->frontier, asked->cps);
  for (size_t i = 0; i < made->slot_count; i++)
    begin_version(self, made->slots[i].history->versions[0], instant);
  for (size_t i = 0; i < made->stream_count; i++)
    begin_version(self, made->streams[i].all, instant);
  update_tracks(self, self->frontier);
  for (const routing_list *each = asked->replaced; each; each = each->next)
    routing_close(each->routing);
}

// Where a change that is noticed now takes effect.
static rational change_instant(scheduler *self, bool at_once) {
  if (!at_once && self->change_at == INFINITY) {
    self->quantized = instant_at(self->frontier, self->settings->quantize);
    self->change_at = rational_to_double(self->quantized);
  }
  return at_once ? instant_at(self->frontier, rational_whole(0)) : self->quantized;
}

static void begin_onces(scheduler *self, const once_request *first) {
  if (!first)
    return;
  size_t count = 0;
  for (size_t i = 0; i < self->track_list.count; i++)
    count += self->track_list.tracks[i]->progress.is_once;
  for (const once_request *each = first; each; each = each->next) {
    if (self->settings->live && ++count > MAX_SLOTS) {
      log_warning_once(TOO_MANY_ONCES_FORMAT, MAX_SLOTS);
      break;
    }
    begin_version(self, each->version, rational_whole(each->cycle));
    track *t = track_new(each->version, NULL, each->stream);
    t->progress =
        (progress){.is_once = true, .origin = (double)each->cycle, .start = self->frontier};
    overload_admit(&self->overload, t, false);
    track_seek(t, self->frontier);
    HEAP_PUSH(self->track_list.tracks, self->track_list.count, t);
  }
  overload_rank(self->track_list);
  publish_onces(self);
}

static void collect_change(scheduler *self, bool at_once) {
  rational instant = change_instant(self, at_once);
  bool is_due = at_once || self->frontier >= self->change_at;
  const slot_table *made = NULL;
  tempo current = {self->now + self->lookahead, self->frontier, scheduler_cps(self)};
  pending_change requested = sequencer_collect_change(self->sequencer, is_due, current, &made);
  if (is_due) {
    self->change_at = INFINITY;
    apply_change(self, made, &requested, instant);
  }
  begin_onces(self, requested.onces); // `once` never waits for `--quantize`
}

static bool collect_outside_tempo(scheduler *self) {
  tempo outside;
  bool has_outside = sequencer_collect_outside_tempo(self->sequencer, &outside);
  if (has_outside)
    follow(self, outside);
  return has_outside;
}

// An `all` joins the slots into one track, which cannot send the missed events of only one slot. So
// while a track is deferred, such a change is delayed, for a short time at most.
static bool delays_change(scheduler *self) {
  const slot_table *coming = sequencer_slot_table(self->sequencer);
  bool must_wait = false;
  for (size_t i = 0; i < self->track_list.count; i++) {
    const track *t = self->track_list.tracks[i];
    must_wait |= t->progress.is_deferred && t->name && stream_all(&coming->streams[t->stream]);
  }
  self->held_until = !must_wait             ? 0
                     : self->held_until > 0 ? self->held_until
                                            : self->now + SEQUENCER_CATCH_UP;
  return self->now < self->held_until;
}

// True if there was anything to collect, so that more events may now be due.
static bool collect_updates(scheduler *self) {
  bool has_outside = collect_outside_tempo(self);
  sequencer_updates found = sequencer_poll(self->sequencer, self->lookahead);
  bool at_once =
      found.is_urgent || !self->slot_table || rational_sign(self->settings->quantize) <= 0;
  if ((found.has_change && !delays_change(self)) || !self->slot_table)
    collect_change(self, at_once);
  // An outside clock may have answered a jump by saying where the cycle really falls.
  has_outside |= collect_outside_tempo(self);
  if (!found.has_change && !found.has_new_state && self->state)
    return has_outside;
  const controls *state = sequencer_state(self->sequencer);
  if (state != self->state) {
    self->state = state;
    requery_tracks(self);
  }
  return true;
}

// ---- Sending ----

// There is no guard here, and the exact difference of two huge fractions may be too large to make.
static double length_of(span whole) {
  if (whole.begin.denominator && whole.end.denominator)
    return rational_to_double(rational_subtract(whole.end, whole.begin));
  return rational_to_double(whole.end) - rational_to_double(whole.begin);
}

static message message_of(const scheduler *self, track *t, event *e, double position) {
  span whole = event_whole_or_part(e);
  double begin = rational_to_double(whole.begin);
  double nudge = t->progress.is_once ? 0 : self->slot_table->streams[t->stream].nudge;
  tempo steady = timeline_latest(&self->timeline);
  return (message){.time = scheduler_time_of(self, track_to_timeline(t, begin)) + nudge,
                   .part_time = scheduler_time_of(self, position) + nudge,
                   .cycle = begin - t->progress.origin,
                   .delta = length_of(whole) / steady.cps,
                   .cps = steady.cps,
                   .is_onset = event_has_onset(e),
                   .slot = track_slot_of(t, e)};
}

static void apply_cps_control(scheduler *self, const track *t, const event *e, double position) {
  double cps = 0;
  if (!event_has_onset(e) || !control_number(controls_find(e->value.controls, SYMBOL("cps")), &cps))
    return;
  if (!sequencer_allows_cps(cps)) {
    log_warning_once("%s", sequencer_tempo_fault(cps));
    return;
  }
  set_cps(self, fmax(position, self->last_sent), cps);
  t->version->cps = cps;
  sequencer_publish_tempo_source(self->sequencer, t->progress.is_once ? NULL : t->version);
}

static void send_entry(scheduler *self, track *t, double position) {
  const entry *next = &t->entries[t->progress.next];
  event e = *next->event;
  bool has_controls = has_kind(e.value, KIND_CONTROLS);
  if (next->is_stateful && !resolve_stateful(self, t, &e))
    return;
  t->progress.next++;
  if (!has_controls)
    return;
  if (next->cps)
    apply_cps_control(self, t, &e, position);
  self->last_sent = fmax(self->last_sent, position);
  double early = fmin(-controls_nudge(e.value.controls), MAX_EARLY);
  t->progress.early = fmax(t->progress.early, early);
  message m = message_of(self, t, &e, position);
  const routing *through = routing_of(self, t);
  router_send(self->router, through, m, e.value.controls);
  if (through->highlight_period > 0 && m.is_onset)
    router_highlight(through, m, &e);
  if (self->settings->observe)
    self->settings->observe(self->settings->observer_data, &m, &e);
}

// At one position, slices are queried first, then the tempo is set, then the rest is sent.
static size_t rank_of(const track *t) {
  return !track_has_entry(t) ? 0 : t->entries[t->progress.next].cps ? 1 : 2;
}

static track_item item_of(const scheduler *self, size_t index) {
  track *t = self->track_list.tracks[index];
  return (track_item){t->progress.is_deferred ? INFINITY : track_position(t),
                      rank_of(t) * self->track_list.count + index, t};
}

static void fill_heap(scheduler *self) {
  track_heap_reset(&self->track_heap, self->track_list.count);
  for (size_t i = 0; i < self->track_list.count; i++)
    track_heap_add(&self->track_heap, item_of(self, i));
}

static void advance_track(scheduler *self, track_item next, double round_seconds) {
  track *t = next.track;
  if (overload_defers(&self->overload, t, round_seconds, self->now))
    t->progress.is_deferred = true;
  else if (track_has_entry(t))
    send_entry(self, t, next.position);
  else
    query_quickly(self, t);
  track_heap_replace_first(&self->track_heap, item_of(self, next.order % self->track_list.count));
}

// One round: it moves the frontier up to the lookahead.
static void send_due(scheduler *self) {
  bool has_sent = false;
  double began = is_timed(self) ? clock_now() : 0, latest = began;
  overload_begin_round(self->track_list);
  fill_heap(self);
  for (;;) {
    double reach = timeline_cycle_at(&self->timeline, self->now + self->lookahead);
    reach = fmin(fmax(reach, self->frontier), fmin(self->change_at, self->end));
    // Rounding after a change of tempo must not separate the events of one position.
    if (has_sent && reach <= self->last_sent)
      reach = nextafter(self->last_sent, INFINITY);
    track_item next = self->track_heap.count ? self->track_heap.items[0] : (track_item){INFINITY};
    // All tracks that end at one position are replaced together, before anything is sent there.
    if (self->ended_at < INFINITY &&
        (!next.track || next.position > self->ended_at || track_has_entry(next.track))) {
      update_tracks(self, self->ended_at);
      fill_heap(self);
    } else if (next.track && next.position < reach && scheduler_cps(self) > 0) {
      has_sent |= track_has_entry(next.track);
      advance_track(self, next, latest - began);
      double now = is_timed(self) ? clock_now() : 0;
      next.track->cost.spent += now - latest;
      latest = now;
    } else {
      self->frontier = fmax(self->frontier, reach);
      return;
    }
  }
}

// ---- Highlights ----

static double highlight_period(const scheduler *self) {
  double shortest = INFINITY;
  for (size_t i = 0; i < self->track_list.count; i++) {
    double period = routing_of(self, self->track_list.tracks[i])->highlight_period;
    shortest = period > 0 ? fmin(shortest, period) : shortest;
  }
  return shortest;
}

static double next_highlight(const scheduler *self) {
  bool repeats = highlight_period(self) < INFINITY && scheduler_cps(self) > 0;
  return repeats ? self->highlight_at : INFINITY;
}

// Editors remove a highlight unless it is repeated for as long as its event lasts.
static void repeat_highlights(scheduler *self) {
  if (self->now < next_highlight(self))
    return;
  self->highlight_at = self->now + highlight_period(self);
  for (size_t i = 0; i < self->track_list.count; i++) {
    track *t = self->track_list.tracks[i];
    for (size_t k = 0; t->progress.is_asked && k < t->progress.next; k++) {
      event e = *t->entries[k].event;
      if (e.positions && track_to_timeline(t, rational_to_double(e.part.end)) >= self->frontier)
        router_highlight(routing_of(self, t), message_of(self, t, &e, self->frontier), &e);
    }
  }
}

// ---- The lookahead ----

// A large evaluation is checked this often, since it makes the lookahead grow.
static const double evaluation_poll_seconds = 0.01;

static void update_lookahead(scheduler *self, const slot_table *in) {
  self->early = lookahead_early(self->settings, in, self->track_list);
  double latency = lookahead_latency(self->settings, self->router);
  self->lookahead = latency + self->early + SEND_MARGIN + SEND_BATCH +
                    lookahead_collection_margin(self->sequencer, is_timed(self));
  self->lookahead += overload_extra_lookahead(&self->overload, self->now);
}

// ---- Ticks ----

static bool begin(scheduler *self) {
  double cps = 0;
  bool follows = false;
  if (!sequencer_may_begin(self->sequencer, &cps, &follows))
    return false;
  update_lookahead(self, sequencer_slot_table(self->sequencer));
  if (!self->settings->live)
    self->now = -self->lookahead;
  self->end = self->settings->cycles > 0 ? self->settings->cycles : INFINITY;
  // A little extra, for the first slices and the first samples.
  double start = self->settings->live ? self->now + self->lookahead + SEND_MARGIN : 0;
  timeline_restart(&self->timeline, (tempo){start, 0, cps});
  if (!follows)
    announce_tempo(self, true);
  self->is_running = !follows;
  collect_updates(self);
  self->is_running = true;
  return true;
}

// Stops some of the tracks that were deferred until they were late, unless a stall was the cause.
// All of them continue from `resumed`.
static void resume_late_tracks(scheduler *self, double stale, double resumed, bool has_stalled) {
  track_list stopped = has_stalled ? (track_list){0} : overload_find_late(self->track_list, stale);
  for (size_t i = 0; i < self->track_list.count; i++)
    if (track_position(self->track_list.tracks[i]) < stale)
      track_seek(self->track_list.tracks[i], resumed);
  for (size_t i = 0; i < stopped.count; i++)
    fall_back(self, stopped.tracks[i], overload_failure(stopped.tracks[i]));
  replace_ended_tracks(self);
}

// Skips events that are too late to be sent. `pause` is the time since the last tick.
static void skip_stale(scheduler *self, double pause) {
  double stale =
      fmin(timeline_cycle_at(&self->timeline, self->now - SEQUENCER_CATCH_UP), self->end);
  double resumed = fmin(
      timeline_cycle_at(&self->timeline, self->now + self->lookahead - SEND_MARGIN), self->end);
  bool has_missed = false;
  for (size_t i = 0; i < self->track_list.count; i++)
    has_missed |= track_position(self->track_list.tracks[i]) < stale;
  if (!has_missed)
    return;
  bool has_paused = pause > SEQUENCER_CATCH_UP / 2;
  if (has_paused)
    log_warning_once("the computer stalled, so some events were left out");
  if (self->frontier >= stale) {
    resume_late_tracks(self, stale, resumed, has_paused);
    return;
  }
  for (size_t i = 0; i < self->track_list.count; i++)
    if (track_position(self->track_list.tracks[i]) < resumed)
      track_seek(self->track_list.tracks[i], resumed);
  self->frontier = fmax(self->frontier, resumed);
  if (self->change_at < self->frontier)
    self->change_at = self->frontier;
}

static bool finish_if_due(scheduler *self) {
  if (self->frontier < self->end || self->now < scheduler_time_of(self, self->end) ||
      first_deferred(self) < INFINITY)
    return false;
  router_advance(self->router, scheduler_time_of(self, self->end));
  sequencer_set_finished(self->sequencer);
  return true;
}

static double next_tick(const scheduler *self) {
  if (first_deferred(self) < INFINITY)
    return self->now;
  if (self->frontier >= self->end)
    return scheduler_time_of(self, self->end);
  double next = fmin(self->change_at, self->end);
  for (size_t i = 0; i < self->track_list.count; i++)
    next = fmin(next, track_position(self->track_list.tracks[i]));
  // One more tick after the music stops lets the outputs finish it.
  if (router_needs_clock(self->router) || self->now < self->sleeps_at)
    next = fmin(next, (floor(self->frontier * SLICES_PER_CYCLE) + 1) / SLICES_PER_CYCLE);
  double due =
      next == INFINITY ? INFINITY : scheduler_time_of(self, next) - self->lookahead + SEND_BATCH;
  if (sequencer_evaluation_start(self->sequencer) && self->track_list.count)
    due = fmin(due, self->now + evaluation_poll_seconds);
  return fmin(due, next_highlight(self));
}

// Outputs that send a clock wait for a deferred track only until they would be late themselves.
static void advance_outputs(scheduler *self) {
  double sent = scheduler_time_of(self, self->frontier) - self->early,
         waiting = first_deferred(self);
  if (waiting < INFINITY)
    sent = fmin(sent, fmax(scheduler_time_of(self, waiting) - self->early,
                           self->now + self->settings->latency / 2));
  router_advance(self->router, sent);
}

double scheduler_tick(scheduler *self, double now) {
  double pause = now - self->now;
  self->now = now;
  if (sequencer_is_finished(self->sequencer) || (!self->is_running && !begin(self)))
    return INFINITY;
  update_lookahead(self, self->slot_table);
  if (self->settings->live)
    skip_stale(self, pause);
  check_memory(self);
  send_due(self);
  if (collect_updates(self)) {
    update_lookahead(self, self->slot_table);
    send_due(self);
  }
  double margin = overload_suspect_margin(self->track_list);
  if (margin > 0) {
    self->lookahead += margin;
    send_due(self);
  }
  repeat_highlights(self);
  if (self->settings->live)
    query_one_deferred(self);
  update_lookahead(self, self->slot_table);
  if (finish_if_due(self))
    return INFINITY;
  if (self->track_list.count)
    self->sleeps_at = self->now + 1;
  if (scheduler_cps(self) > 0)
    advance_outputs(self);
  return next_tick(self);
}

void scheduler_finish(scheduler *self) {
  const double finishing_seconds = 0.5;
  double began = clock_now(), next = scheduler_tick(self, began);
  if (!self->is_running)
    return;
  slot_table *emptied = slot_table_copy(self->slot_table);
  emptied->slot_count = 0;
  for (size_t i = 0; i < emptied->stream_count; i++)
    emptied->streams[i].all = NULL;
  self->slot_table = emptied;
  update_tracks(self, self->frontier);
  while (self->track_list.count && next < INFINITY && clock_now() < began + finishing_seconds)
    next = scheduler_tick(self, fmax(next, self->now));
}
