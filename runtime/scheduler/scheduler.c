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

static double scheduler_time_of(const scheduler *c, double cycle) {
  return timeline_time_of(&c->timeline, cycle);
}

static double scheduler_cps(const scheduler *c) { return timeline_latest(&c->timeline).cps; }

// Whether work is measured against the real clock.
static bool is_timed(const scheduler *c) { return c->settings->live && !c->settings->clock; }

// ---- The list of tracks ----

// Tells other threads which `once`s are playing, and where.
static void publish_onces(const scheduler *c) {
  sequencer_publish_onces(c->sequencer, once_pattern_of(c->track_list));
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
static void update_tracks(scheduler *c, double from) {
  track_list made = {0}, waiting = {0},
             slots = track_list_of(c->slot_table, c->track_list, !c->settings->live);
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *t = c->track_list.tracks[i];
    if (t->progress.is_once && !track_is_over(t) && !t->version->failed)
      HEAP_PUSH(made.tracks, made.count, t);
    else if (t->progress.is_deferred)
      HEAP_PUSH(waiting.tracks, waiting.count, t);
  }
  for (size_t i = 0; i < slots.count; i++) {
    track *t = slots.tracks[i];
    if (!t->progress.is_placed) {
      track_seek(t, starting_point(waiting, t, from));
      overload_admit(&c->overload, t, t->version->is_slow);
    }
    HEAP_PUSH(made.tracks, made.count, t);
  }
  c->track_list = made;
  c->ended_at = INFINITY;
  publish_onces(c);
  overload_rank(made);
}

// Has the current slices queried again, because the shared state has changed.
static void requery_tracks(scheduler *c) {
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *t = c->track_list.tracks[i];
    if (overload_allows_quick_query(t) && !t->progress.is_deferred &&
        track_position(t) >= c->frontier)
      track_seek(t, c->frontier);
  }
}

static const routing *routing_of(const scheduler *c, const track *t) {
  // A `once` may be ahead of the quantized change that starts its stream.
  const slot_table *in = (size_t)t->stream < c->slot_table->stream_count
                             ? c->slot_table
                             : sequencer_slot_table(c->sequencer);
  return in->streams[t->stream].routing;
}

// The position of the earliest deferred track, or infinity.
static double first_deferred(const scheduler *c) {
  double first = INFINITY;
  for (size_t i = 0; i < c->track_list.count; i++)
    if (c->track_list.tracks[i]->progress.is_deferred)
      first = fmin(first, track_position(c->track_list.tracks[i]));
  return first;
}

// ---- Querying tracks ----

static slice_request request_for(const scheduler *c, const track *t) {
  slice_request made =
      sequencer_slice_request(c->sequencer, c->state, scheduler_cps(c), SLICE_LENGTH);
  made.asked = slice_span(t->progress.slice);
  bool repeats_highlights = routing_of(c, t)->highlight_period > 0;
  made.positions = repeats_highlights || c->settings->observe;
  made.wanted = repeats_highlights ? WANT_ALL : made.wanted;
  return made;
}

// The track stops until the next update_tracks. Its replacement starts where it stopped.
static void end_track(scheduler *c, track *t) {
  t->progress.is_deferred = true;
  c->ended_at = fmin(c->ended_at, track_position(t));
}

static void replace_ended_tracks(scheduler *c) {
  if (c->ended_at < INFINITY)
    update_tracks(c, c->frontier);
}

static void fall_back(scheduler *c, track *t, failure failed) {
  slice_request request = request_for(c, t);
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  track_fail(t, &request, &limits, failed);
  sequencer_note_failure(c->sequencer);
  end_track(c, t);
}

static bool query_next_slice(scheduler *c, track *t, guard_limits limits, bool is_quick,
                             failure *failed) {
  progress *p = &t->progress;
  p->slice += p->is_asked;
  p->is_asked = false;
  slice_request request = request_for(c, t);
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

static double music_time(const scheduler *c, const track *t) {
  return scheduler_time_of(c, track_position(t));
}

// Offline there is no hurry, so every query has the whole budget.
static void query_quickly(scheduler *c, track *t) {
  if (track_is_over(t)) {
    end_track(c, t);
    return;
  }
  t->progress.is_deferred = !overload_allows_quick_query(t);
  if (t->progress.is_deferred)
    return;
  // Processor time is slow to read, so this uses the wall clock. At worst, a stall makes the track
  // a suspect, which does it no harm.
  double began = is_timed(c) ? clock_now() : 0;
  bool is_live = c->settings->live;
  failure failed;
  bool succeeded = query_next_slice(c, t, sequencer_slice_limits(c->sequencer), is_live, &failed);
  if (is_live)
    overload_note_quick_query(&c->overload, t, is_timed(c) ? clock_now() - began : 0,
                              music_time(c, t), succeeded ? NULL : &failed);
  if (!succeeded && is_live && failed.kind == FAILURE_LIMIT)
    t->progress.is_deferred = true;
  else if (!succeeded)
    fall_back(c, t, failed);
}

// The thread's processor time, without collections.
static double own_time(void) { return clock_thread_time() - heap_collection_time(); }

static void query_fully(scheduler *c, track *t) {
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  limits.seconds = overload_full_query_seconds(c->track_list, t, limits.seconds);
  failure failed;
  double began = own_time(), collecting = heap_collection_time();
  bool succeeded = query_next_slice(c, t, limits, false, &failed);
  full_query done = {own_time() - began, heap_collection_time() - collecting, limits.seconds,
                     succeeded};
  overload_note_full_query(&c->overload, t, done, music_time(c, t), c->now);
  t->progress.is_deferred = false;
  if (!succeeded)
    fall_back(c, t, failed);
}

static void query_one_deferred(scheduler *c) {
  bool must_stop = false;
  track *chosen = overload_choose(&c->overload, c->track_list, &must_stop);
  if (must_stop)
    fall_back(c, chosen, overload_too_slow());
  else if (chosen)
    query_fully(c, chosen);
  replace_ended_tracks(c);
}

// Computes an event's stateful controls. False if the track failed.
static bool resolve_stateful(scheduler *c, track *t, event *e) {
  guard_limits limits = sequencer_slice_limits(c->sequencer);
  failure failed;
  double began = c->settings->live ? own_time() : 0;
  bool succeeded = sequencer_resolve_stateful(c->sequencer, t, e, &limits, &failed);
  c->state = sequencer_state(c->sequencer);
  if (c->settings->live)
    overload_charge(&c->overload, t, own_time() - began, music_time(c, t));
  if (succeeded && !overload_is_too_slow(&c->overload, t))
    return true;
  fall_back(c, t, succeeded ? overload_too_slow() : failed);
  return false;
}

static void check_memory(scheduler *c) {
  if (c->collections == heap_collections())
    return;
  c->collections = heap_collections();
  // During an evaluation, it is more likely the evaluator that has filled the heap.
  size_t limit = sequencer_evaluation_start(c->sequencer) ? 0 : c->settings->limits.memory;
  track_list found = overload_find_over_memory(c->track_list, limit);
  for (size_t i = 0; i < found.count; i++)
    fall_back(c, found.tracks[i], guard_memory_failure(limit));
  replace_ended_tracks(c);
}

// ---- The timeline ----

// An outside clock that differs by more than this many cycles has jumped.
static const double max_correction = 0.25;

// Tells other threads and the outputs about the latest tempo.
static void announce_tempo(scheduler *c, bool jumped) {
  sequencer_publish_timeline(c->sequencer, &c->timeline);
  router_set_tempo(c->router, timeline_latest(&c->timeline), jumped);
}

// The time of a position. While an outside clock is stopped, the earliest time that it could have.
static double time_or_horizon(const scheduler *c, double cycle) {
  return scheduler_cps(c) > 0 ? scheduler_time_of(c, cycle) : c->now + c->lookahead;
}

// No event beyond `cycle` may have been sent, and the clock must be running.
static void set_cps(scheduler *c, double cycle, double cps) {
  if (cps == scheduler_cps(c))
    return;
  timeline_add(&c->timeline, (tempo){scheduler_time_of(c, cycle), cycle, cps});
  announce_tempo(c, false);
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
static void jump(scheduler *c, rational instant) {
  double cycle = rational_to_double(instant), distance = cycle - c->frontier;
  c->end += distance;
  c->frontier = c->last_sent = cycle;
  c->change_at = INFINITY;
  if (c->slot_table)
    end_transitions(c->slot_table, instant);
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *t = c->track_list.tracks[i];
    t->progress.start += t->progress.is_once ? distance : 0;
    t->played = NULL;
    t->shared = NULL;
    track_seek(t, cycle);
  }
  publish_onces(c);
  announce_tempo(c, true);
}

static void follow(scheduler *c, tempo outside) {
  tempo old = timeline_latest(&c->timeline);
  double gap = fabs(tempo_cycle_at(outside, c->now) - timeline_cycle_at(&c->timeline, c->now));
  bool jumps = !c->is_running ||
               (old.cps > 0 ? gap > max_correction : fabs(outside.cycle - old.cycle) > 1.0 / 64);
  c->is_running = true;
  timeline_restart(&c->timeline, outside);
  // A start that has only just happened is played late rather than not at all.
  double from = outside.time < c->now - c->lookahead ? c->now + c->lookahead : outside.time;
  if (jumps)
    jump(c,
         instant_at(tempo_cycle_at(outside, fmin(from, c->now + c->lookahead)), rational_whole(0)));
  else
    announce_tempo(c, false);
}

// ---- Changes ----

// Gives a version its trigger time and has its sounds loaded, unless it is NULL or has begun.
static void begin_version(scheduler *c, slot_version *t, rational instant) {
  if (!t || t->trigger)
    return;
  t->trigger = heap_copy(&instant, sizeof instant);
  for (size_t i = 0; i < t->sound_count; i++)
    router_prepare(c->router, t->sounds[i]);
}

static void apply_change(scheduler *c, const slot_table *made, const pending_change *asked,
                         rational instant) {
  if (asked->hushes)
    router_hush(c->router, time_or_horizon(c, c->frontier));
  c->slot_table = made;
  if (asked->settings)
    sequencer_add_to_state(c->sequencer, asked->settings);
  if (asked->jumps) {
    instant = asked->cycle;
    timeline_restart(&c->timeline, (tempo){time_or_horizon(c, c->frontier),
                                           rational_to_double(instant), scheduler_cps(c)});
    jump(c, instant);
  }
  if (asked->cps > 0)
    set_cps(c, c->frontier, asked->cps);
  for (size_t i = 0; i < made->slot_count; i++)
    begin_version(c, made->slots[i].history->versions[0], instant);
  for (size_t i = 0; i < made->stream_count; i++)
    begin_version(c, made->streams[i].all, instant);
  update_tracks(c, c->frontier);
  for (const routing_list *each = asked->replaced; each; each = each->next)
    routing_close(each->routing);
}

// Where a change that is noticed now takes effect.
static rational change_instant(scheduler *c, bool at_once) {
  if (!at_once && c->change_at == INFINITY) {
    c->quantized = instant_at(c->frontier, c->settings->quantize);
    c->change_at = rational_to_double(c->quantized);
  }
  return at_once ? instant_at(c->frontier, rational_whole(0)) : c->quantized;
}

static void begin_onces(scheduler *c, const once_request *first) {
  if (!first)
    return;
  size_t count = 0;
  for (size_t i = 0; i < c->track_list.count; i++)
    count += c->track_list.tracks[i]->progress.is_once;
  for (const once_request *each = first; each; each = each->next) {
    if (c->settings->live && ++count > MAX_SLOTS) {
      log_warning_once(TOO_MANY_ONCES_FORMAT, MAX_SLOTS);
      break;
    }
    begin_version(c, each->version, rational_whole(each->cycle));
    track *t = track_new(each->version, NULL, each->stream);
    t->progress = (progress){.is_once = true, .origin = (double)each->cycle, .start = c->frontier};
    overload_admit(&c->overload, t, false);
    track_seek(t, c->frontier);
    HEAP_PUSH(c->track_list.tracks, c->track_list.count, t);
  }
  overload_rank(c->track_list);
  publish_onces(c);
}

static void collect_change(scheduler *c, bool at_once) {
  rational instant = change_instant(c, at_once);
  bool is_due = at_once || c->frontier >= c->change_at;
  const slot_table *made = NULL;
  tempo current = {c->now + c->lookahead, c->frontier, scheduler_cps(c)};
  pending_change requested = sequencer_collect_change(c->sequencer, is_due, current, &made);
  if (is_due) {
    c->change_at = INFINITY;
    apply_change(c, made, &requested, instant);
  }
  begin_onces(c, requested.onces); // `once` never waits for `--quantize`
}

static bool collect_outside_tempo(scheduler *c) {
  tempo outside;
  bool has_outside = sequencer_collect_outside_tempo(c->sequencer, &outside);
  if (has_outside)
    follow(c, outside);
  return has_outside;
}

// An `all` joins the slots into one track, which cannot send the missed events of only one slot. So
// while a track is deferred, such a change is delayed, for a short time at most.
static bool delays_change(scheduler *c) {
  const slot_table *coming = sequencer_slot_table(c->sequencer);
  bool must_wait = false;
  for (size_t i = 0; i < c->track_list.count; i++) {
    const track *t = c->track_list.tracks[i];
    must_wait |= t->progress.is_deferred && t->name && stream_all(&coming->streams[t->stream]);
  }
  c->held_until = !must_wait ? 0 : c->held_until > 0 ? c->held_until : c->now + SEQUENCER_CATCH_UP;
  return c->now < c->held_until;
}

// True if there was anything to collect, so that more events may now be due.
static bool collect_updates(scheduler *c) {
  bool has_outside = collect_outside_tempo(c);
  sequencer_updates found = sequencer_poll(c->sequencer, c->lookahead);
  bool at_once = found.is_urgent || !c->slot_table || rational_sign(c->settings->quantize) <= 0;
  if ((found.has_change && !delays_change(c)) || !c->slot_table)
    collect_change(c, at_once);
  // An outside clock may have answered a jump by saying where the cycle really falls.
  has_outside |= collect_outside_tempo(c);
  if (!found.has_change && !found.has_new_state && c->state)
    return has_outside;
  const controls *state = sequencer_state(c->sequencer);
  if (state != c->state) {
    c->state = state;
    requery_tracks(c);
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

static message message_of(const scheduler *c, track *t, event *e, double position) {
  span whole = event_whole_or_part(e);
  double begin = rational_to_double(whole.begin);
  double nudge = t->progress.is_once ? 0 : c->slot_table->streams[t->stream].nudge;
  tempo steady = timeline_latest(&c->timeline);
  return (message){.time = scheduler_time_of(c, track_to_timeline(t, begin)) + nudge,
                   .part_time = scheduler_time_of(c, position) + nudge,
                   .cycle = begin - t->progress.origin,
                   .delta = length_of(whole) / steady.cps,
                   .cps = steady.cps,
                   .is_onset = event_has_onset(e),
                   .slot = track_slot_of(t, e)};
}

static void apply_cps_control(scheduler *c, const track *t, const event *e, double position) {
  double cps = 0;
  if (!event_has_onset(e) || !control_number(controls_find(e->value.controls, SYMBOL("cps")), &cps))
    return;
  if (!sequencer_allows_cps(cps)) {
    log_warning_once("%s", sequencer_tempo_fault(cps));
    return;
  }
  set_cps(c, fmax(position, c->last_sent), cps);
  t->version->cps = cps;
  sequencer_publish_tempo_source(c->sequencer, t->progress.is_once ? NULL : t->version);
}

static void send_entry(scheduler *c, track *t, double position) {
  const entry *next = &t->entries[t->progress.next];
  event e = *next->event;
  bool has_controls = has_kind(e.value, KIND_CONTROLS);
  if (next->is_stateful && !resolve_stateful(c, t, &e))
    return;
  t->progress.next++;
  if (!has_controls)
    return;
  if (next->cps)
    apply_cps_control(c, t, &e, position);
  c->last_sent = fmax(c->last_sent, position);
  double early = fmin(-controls_nudge(e.value.controls), MAX_EARLY);
  t->progress.early = fmax(t->progress.early, early);
  message m = message_of(c, t, &e, position);
  const routing *through = routing_of(c, t);
  router_send(c->router, through, m, e.value.controls);
  if (through->highlight_period > 0 && m.is_onset)
    router_highlight(through, m, &e);
  if (c->settings->observe)
    c->settings->observe(c->settings->observer_data, &m, &e);
}

// At one position, slices are queried first, then the tempo is set, then the rest is sent.
static size_t rank_of(const track *t) {
  return !track_has_entry(t) ? 0 : t->entries[t->progress.next].cps ? 1 : 2;
}

static track_item item_of(const scheduler *c, size_t index) {
  track *t = c->track_list.tracks[index];
  return (track_item){t->progress.is_deferred ? INFINITY : track_position(t),
                      rank_of(t) * c->track_list.count + index, t};
}

static void fill_heap(scheduler *c) {
  track_heap_reset(&c->track_heap, c->track_list.count);
  for (size_t i = 0; i < c->track_list.count; i++)
    track_heap_add(&c->track_heap, item_of(c, i));
}

static void advance_track(scheduler *c, track_item next, double round_seconds) {
  track *t = next.track;
  if (overload_defers(&c->overload, t, round_seconds, c->now))
    t->progress.is_deferred = true;
  else if (track_has_entry(t))
    send_entry(c, t, next.position);
  else
    query_quickly(c, t);
  track_heap_replace_first(&c->track_heap, item_of(c, next.order % c->track_list.count));
}

// One round: it moves the frontier up to the lookahead.
static void send_due(scheduler *c) {
  bool has_sent = false;
  double began = is_timed(c) ? clock_now() : 0, latest = began;
  overload_begin_round(c->track_list);
  fill_heap(c);
  for (;;) {
    double reach = timeline_cycle_at(&c->timeline, c->now + c->lookahead);
    reach = fmin(fmax(reach, c->frontier), fmin(c->change_at, c->end));
    // Rounding after a change of tempo must not separate the events of one position.
    if (has_sent && reach <= c->last_sent)
      reach = nextafter(c->last_sent, INFINITY);
    track_item next = c->track_heap.count ? c->track_heap.items[0] : (track_item){INFINITY};
    // All tracks that end at one position are replaced together, before anything is sent there.
    if (c->ended_at < INFINITY &&
        (!next.track || next.position > c->ended_at || track_has_entry(next.track))) {
      update_tracks(c, c->ended_at);
      fill_heap(c);
    } else if (next.track && next.position < reach && scheduler_cps(c) > 0) {
      has_sent |= track_has_entry(next.track);
      advance_track(c, next, latest - began);
      double now = is_timed(c) ? clock_now() : 0;
      next.track->cost.spent += now - latest;
      latest = now;
    } else {
      c->frontier = fmax(c->frontier, reach);
      return;
    }
  }
}

// ---- Highlights ----

static double highlight_period(const scheduler *c) {
  double shortest = INFINITY;
  for (size_t i = 0; i < c->track_list.count; i++) {
    double period = routing_of(c, c->track_list.tracks[i])->highlight_period;
    shortest = period > 0 ? fmin(shortest, period) : shortest;
  }
  return shortest;
}

static double next_highlight(const scheduler *c) {
  bool repeats = highlight_period(c) < INFINITY && scheduler_cps(c) > 0;
  return repeats ? c->highlight_at : INFINITY;
}

// Editors remove a highlight unless it is repeated for as long as its event lasts.
static void repeat_highlights(scheduler *c) {
  if (c->now < next_highlight(c))
    return;
  c->highlight_at = c->now + highlight_period(c);
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *t = c->track_list.tracks[i];
    for (size_t k = 0; t->progress.is_asked && k < t->progress.next; k++) {
      event e = *t->entries[k].event;
      if (e.positions && track_to_timeline(t, rational_to_double(e.part.end)) >= c->frontier)
        router_highlight(routing_of(c, t), message_of(c, t, &e, c->frontier), &e);
    }
  }
}

// ---- The lookahead ----

// A large evaluation is checked this often, since it makes the lookahead grow.
static const double evaluation_poll_seconds = 0.01;

static void update_lookahead(scheduler *c, const slot_table *in) {
  c->early = lookahead_early(c->settings, in, c->track_list);
  double latency = lookahead_latency(c->settings, c->router);
  c->lookahead = latency + c->early + SEND_MARGIN + SEND_BATCH +
                 lookahead_collection_margin(c->sequencer, is_timed(c));
  c->lookahead += overload_extra_lookahead(&c->overload, c->now);
}

// ---- Ticks ----

static bool begin(scheduler *c) {
  double cps = 0;
  bool follows = false;
  if (!sequencer_may_begin(c->sequencer, &cps, &follows))
    return false;
  update_lookahead(c, sequencer_slot_table(c->sequencer));
  if (!c->settings->live)
    c->now = -c->lookahead;
  c->end = c->settings->cycles > 0 ? c->settings->cycles : INFINITY;
  // A little extra, for the first slices and the first samples.
  double start = c->settings->live ? c->now + c->lookahead + SEND_MARGIN : 0;
  timeline_restart(&c->timeline, (tempo){start, 0, cps});
  if (!follows)
    announce_tempo(c, true);
  c->is_running = !follows;
  collect_updates(c);
  c->is_running = true;
  return true;
}

// Stops some of the tracks that were deferred until they were late, unless a stall was the cause.
// All of them continue from `resumed`.
static void resume_late_tracks(scheduler *c, double stale, double resumed, bool has_stalled) {
  track_list stopped = has_stalled ? (track_list){0} : overload_find_late(c->track_list, stale);
  for (size_t i = 0; i < c->track_list.count; i++)
    if (track_position(c->track_list.tracks[i]) < stale)
      track_seek(c->track_list.tracks[i], resumed);
  for (size_t i = 0; i < stopped.count; i++)
    fall_back(c, stopped.tracks[i], overload_failure(stopped.tracks[i]));
  replace_ended_tracks(c);
}

// Skips events that are too late to be sent. `pause` is the time since the last tick.
static void skip_stale(scheduler *c, double pause) {
  double stale = fmin(timeline_cycle_at(&c->timeline, c->now - SEQUENCER_CATCH_UP), c->end);
  double resumed =
      fmin(timeline_cycle_at(&c->timeline, c->now + c->lookahead - SEND_MARGIN), c->end);
  bool has_missed = false;
  for (size_t i = 0; i < c->track_list.count; i++)
    has_missed |= track_position(c->track_list.tracks[i]) < stale;
  if (!has_missed)
    return;
  bool has_paused = pause > SEQUENCER_CATCH_UP / 2;
  if (has_paused)
    log_warning_once("the computer stalled, so some events were left out");
  if (c->frontier >= stale) {
    resume_late_tracks(c, stale, resumed, has_paused);
    return;
  }
  for (size_t i = 0; i < c->track_list.count; i++)
    if (track_position(c->track_list.tracks[i]) < resumed)
      track_seek(c->track_list.tracks[i], resumed);
  c->frontier = fmax(c->frontier, resumed);
  if (c->change_at < c->frontier)
    c->change_at = c->frontier;
}

static bool finish_if_due(scheduler *c) {
  if (c->frontier < c->end || c->now < scheduler_time_of(c, c->end) || first_deferred(c) < INFINITY)
    return false;
  router_advance(c->router, scheduler_time_of(c, c->end));
  sequencer_set_finished(c->sequencer);
  return true;
}

static double next_tick(const scheduler *c) {
  if (first_deferred(c) < INFINITY)
    return c->now;
  if (c->frontier >= c->end)
    return scheduler_time_of(c, c->end);
  double next = fmin(c->change_at, c->end);
  for (size_t i = 0; i < c->track_list.count; i++)
    next = fmin(next, track_position(c->track_list.tracks[i]));
  // One more tick after the music stops lets the outputs finish it.
  if (router_needs_clock(c->router) || c->now < c->sleeps_at)
    next = fmin(next, (floor(c->frontier * SLICES_PER_CYCLE) + 1) / SLICES_PER_CYCLE);
  double due = next == INFINITY ? INFINITY : scheduler_time_of(c, next) - c->lookahead + SEND_BATCH;
  if (sequencer_evaluation_start(c->sequencer) && c->track_list.count)
    due = fmin(due, c->now + evaluation_poll_seconds);
  return fmin(due, next_highlight(c));
}

// Outputs that send a clock wait for a deferred track only until they would be late themselves.
static void advance_outputs(scheduler *c) {
  double sent = scheduler_time_of(c, c->frontier) - c->early, waiting = first_deferred(c);
  if (waiting < INFINITY)
    sent = fmin(sent,
                fmax(scheduler_time_of(c, waiting) - c->early, c->now + c->settings->latency / 2));
  router_advance(c->router, sent);
}

double scheduler_tick(scheduler *c, double now) {
  double pause = now - c->now;
  c->now = now;
  if (sequencer_is_finished(c->sequencer) || (!c->is_running && !begin(c)))
    return INFINITY;
  update_lookahead(c, c->slot_table);
  if (c->settings->live)
    skip_stale(c, pause);
  check_memory(c);
  send_due(c);
  if (collect_updates(c)) {
    update_lookahead(c, c->slot_table);
    send_due(c);
  }
  double margin = overload_suspect_margin(c->track_list);
  if (margin > 0) {
    c->lookahead += margin;
    send_due(c);
  }
  repeat_highlights(c);
  if (c->settings->live)
    query_one_deferred(c);
  update_lookahead(c, c->slot_table);
  if (finish_if_due(c))
    return INFINITY;
  if (c->track_list.count)
    c->sleeps_at = c->now + 1;
  if (scheduler_cps(c) > 0)
    advance_outputs(c);
  return next_tick(c);
}

void scheduler_finish(scheduler *c) {
  const double finishing_seconds = 0.5;
  double began = clock_now(), next = scheduler_tick(c, began);
  if (!c->is_running)
    return;
  slot_table *emptied = slot_table_copy(c->slot_table);
  emptied->slot_count = 0;
  for (size_t i = 0; i < emptied->stream_count; i++)
    emptied->streams[i].all = NULL;
  c->slot_table = emptied;
  update_tracks(c, c->frontier);
  while (c->track_list.count && next < INFINITY && clock_now() < began + finishing_seconds)
    next = scheduler_tick(c, fmax(next, c->now));
}
