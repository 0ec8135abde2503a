// Sending the voices' events in order, and repeating their highlights.
#include <math.h>

#include "platform/clock.h"
#include "runtime/scheduler/scheduler.h"

// Once a round has lasted this long it is rushed: only the senior, light voices are brought up to
// the frontier, and the rest wait for the next.
static const double round_seconds = 0.015;

// There is no guard here, and the exact difference of two huge fractions may be too large to make.
static double length_of(span whole) {
  if (whole.begin.denominator && whole.end.denominator)
    return rational_to_double(rational_subtract(whole.end, whole.begin));
  return rational_to_double(whole.end) - rational_to_double(whole.begin);
}

static message message_of(const scheduler *c, track *v, event *e, double position) {
  span whole = event_whole_or_part(e);
  double begin = rational_to_double(whole.begin);
  double nudge = v->progress.is_once ? 0 : c->slot_table->streams[v->stream].nudge;
  tempo steady = timeline_latest(&c->timeline);
  return (message){.time = scheduler_time_of(c, playing_on_timeline(v, begin)) + nudge,
                   .part_time = scheduler_time_of(c, position) + nudge,
                   .cycle = begin - v->progress.origin,
                   .delta = length_of(whole) / steady.cps,
                   .cps = steady.cps,
                   .is_onset = event_has_onset(e),
                   .slot = track_slot_of(v, e)};
}

static void obey_cps(scheduler *c, const event *e, double position) {
  double cps = 0;
  if (!event_has_onset(e) || !control_number(controls_find(e->value.controls, SYMBOL("cps")), &cps))
    return;
  if (sequencer_allows_cps(cps))
    news_set_cps(c, fmax(position, c->last_sent), cps);
  else
    log_warning_once("%s", sequencer_tempo_fault(cps));
}

static void send_entry(scheduler *c, track *v, double position) {
  const entry *next = &v->entries[v->progress.next];
  event e = *next->event;
  bool has_controls = has_kind(e.value, KIND_CONTROLS);
  if (next->is_stateful && !asking_settle(c, v, &e))
    return;
  v->progress.next++;
  if (!has_controls)
    return;
  if (next->cps)
    obey_cps(c, &e, position);
  c->last_sent = fmax(c->last_sent, position);
  double early = fmin(-controls_nudge(e.value.controls), MAX_EARLY);
  v->progress.early = fmax(v->progress.early, early);
  message m = message_of(c, v, &e, position);
  const routing *through = playing_routing(c, v);
  router_send(&c->sequencer->router, through, m, e.value.controls);
  if (through->highlight_period > 0 && m.is_onset)
    router_highlight(through, m, &e);
}

// At one position, slices are asked for first, then the tempo is set, then the rest is sent.
static size_t rank_of(const track *v) {
  return !playing_has_entry(v) ? 0 : v->entries[v->progress.next].cps ? 1 : 2;
}

static turn turn_of(const scheduler *c, size_t index) {
  track *v = c->track_list.tracks[index];
  return (turn){v->progress.waits ? INFINITY : playing_position(v),
                rank_of(v) * c->track_list.count + index, v};
}

static void line_up(scheduler *c) {
  track_heap_reset(&c->track_heap, c->track_list.count);
  for (size_t i = 0; i < c->track_list.count; i++)
    track_heap_add(&c->track_heap, turn_of(c, i));
}

static void take_turn(scheduler *c, turn next, bool is_rushed) {
  track *v = next.track;
  if (!is_rushed || !asking_gives_way(c, v)) {
    if (playing_has_entry(v))
      send_entry(c, v, next.position);
    else
      asking_try_light(c, v);
  }
  track_heap_replace_first(&c->track_heap, turn_of(c, next.order % c->track_list.count));
}

void sending_send_due(scheduler *c) {
  bool is_timed = c->sequencer->settings.live && !c->sequencer->settings.clock, has_sent = false;
  double began = is_timed ? clock_now() : 0, latest = began;
  asking_readmit(c);
  line_up(c);
  for (;;) {
    double reach = timeline_cycle_at(&c->timeline, c->now + c->lead);
    reach = fmin(fmax(reach, c->frontier), fmin(c->change_at, c->end));
    // Rounding after a change of tempo must not part the events of one position.
    if (has_sent && reach <= c->last_sent)
      reach = nextafter(c->last_sent, INFINITY);
    turn next = c->track_heap.count ? c->track_heap.items[0] : (turn){INFINITY};
    // All that leave at one position are replaced together, before anything is sent there.
    if (c->left_at < INFINITY &&
        (!next.track || next.position > c->left_at || playing_has_entry(next.track))) {
      playing_recast(c, c->left_at);
      line_up(c);
    } else if (next.track && next.position < reach && scheduler_cps(c) > 0) {
      has_sent |= playing_has_entry(next.track);
      take_turn(c, next, latest > began + round_seconds);
      double now = is_timed ? clock_now() : 0;
      next.track->progress.spent += now - latest;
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
    double period = playing_routing(c, c->track_list.tracks[i])->highlight_period;
    shortest = period > 0 ? fmin(shortest, period) : shortest;
  }
  return shortest;
}

double sending_next_highlight(const scheduler *c) {
  bool repeats = highlight_period(c) < INFINITY && scheduler_cps(c) > 0;
  return repeats ? c->highlight_at : INFINITY;
}

void sending_repeat_highlights(scheduler *c) {
  if (c->now < sending_next_highlight(c))
    return;
  c->highlight_at = c->now + highlight_period(c);
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    for (size_t k = 0; v->progress.is_asked && k < v->progress.next; k++) {
      event e = *v->entries[k].event;
      if (e.positions && playing_on_timeline(v, rational_to_double(e.part.end)) >= c->frontier)
        router_highlight(playing_routing(c, v), message_of(c, v, &e, c->frontier), &e);
    }
  }
}
