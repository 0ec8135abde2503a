// Taking in what other threads have handed to the scheduler: changes, a new state, and an outside
// clock. Each takes effect at the frontier.
#include <math.h>

#include "runtime/scheduler/scheduler.h"
#include "runtime/value/heap.h"

// An outside clock that is further off than this, in cycles, has jumped.
static const double largest_correction = 0.25;

// ---- The timeline ----

void news_announce_tempo(scheduler *c, bool jumped) {
  sequencer *s = c->sequencer;
  mutex_lock(&s->lock);
  s->timeline = c->timeline;
  s->is_running = true;
  mutex_unlock(&s->lock);
  router_set_tempo(&s->router, timeline_latest(&c->timeline), jumped);
}

// When a position falls; or, while the clock is held, the soonest that it could.
static double time_or_horizon(const scheduler *c, double cycle) {
  return scheduler_cps(c) > 0 ? scheduler_time_of(c, cycle) : c->now + c->lead;
}

void news_set_cps(scheduler *c, double cycle, double cps) {
  if (cps == scheduler_cps(c))
    return;
  timeline_add(&c->timeline, (tempo){scheduler_time_of(c, cycle), cycle, cps});
  news_announce_tempo(c, false);
}

// A take's trigger and transition are positions in the old count of cycles.
static void settle_takes(const slot_table *in, rational instant) {
  for (size_t i = 0; i < in->slot_count; i++) {
    const history *past = in->slots[i].history;
    for (size_t k = 0; k < past->count; k++) {
      const rational *trigger = past->versions[k]->trigger;
      if (trigger && rational_less(instant, *trigger)) {
        past->versions[k]->trigger = heap_copy(&instant, sizeof instant);
        past->versions[k]->is_settled = true;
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
    settle_takes(c->slot_table, instant);
  for (size_t i = 0; i < c->track_list.count; i++) {
    track *v = c->track_list.tracks[i];
    v->progress.start += v->progress.is_once ? distance : 0;
    v->played = NULL;
    v->shared = NULL;
    playing_seek(v, cycle);
  }
  onces_show(c);
  news_announce_tempo(c, true);
}

static void follow(scheduler *c, tempo outside) {
  tempo old = timeline_latest(&c->timeline);
  double gap = fabs(tempo_cycle_at(outside, c->now) - timeline_cycle_at(&c->timeline, c->now));
  bool jumps = !c->is_running || (old.cps > 0 ? gap > largest_correction
                                              : fabs(outside.cycle - old.cycle) > 1.0 / 64);
  c->is_running = true;
  timeline_restart(&c->timeline, outside);
  // A start that has only just happened is played late rather than not at all.
  double from = outside.time < c->now - c->lead ? c->now + c->lead : outside.time;
  if (jumps)
    jump(c, instant_at(tempo_cycle_at(outside, fmin(from, c->now + c->lead)), rational_whole(0)));
  else
    news_announce_tempo(c, false);
}

// ---- Changes ----

void news_begin_take(scheduler *c, slot_version *t, rational instant) {
  if (!t || t->trigger)
    return;
  t->trigger = heap_copy(&instant, sizeof instant);
  for (size_t i = 0; i < t->sound_count; i++)
    router_prepare(&c->sequencer->router, t->sounds[i]);
}

static void adopt(scheduler *c, const slot_table *made, const cues *asked, rational instant) {
  if (asked->hushes)
    router_hush(&c->sequencer->router, time_or_horizon(c, c->frontier));
  c->slot_table = made;
  if (asked->settings)
    sequencer_lay_over_state(c->sequencer, asked->settings);
  if (asked->jumps) {
    instant = asked->cycle;
    timeline_restart(&c->timeline, (tempo){time_or_horizon(c, c->frontier),
                                           rational_to_double(instant), scheduler_cps(c)});
    jump(c, instant);
  }
  if (asked->cps > 0)
    news_set_cps(c, c->frontier, asked->cps);
  for (size_t i = 0; i < made->slot_count; i++)
    news_begin_take(c, made->slots[i].history->versions[0], instant);
  for (size_t i = 0; i < made->stream_count; i++)
    news_begin_take(c, made->streams[i].all, instant);
  playing_recast(c, c->frontier);
  for (const retired *each = asked->retired; each; each = each->next)
    routing_close(each->routing);
}

// Where a change that is noticed now takes effect.
static rational change_instant(scheduler *c, bool at_once) {
  if (!at_once && c->change_at == INFINITY) {
    c->quantized = instant_at(c->frontier, c->sequencer->settings.quantize);
    c->change_at = rational_to_double(c->quantized);
  }
  return at_once ? instant_at(c->frontier, rational_whole(0)) : c->quantized;
}

static void take_change(scheduler *c, bool at_once) {
  sequencer *s = c->sequencer;
  rational instant = change_instant(c, at_once);
  mutex_lock(&s->lock);
  const slot_table *made = s->slot_table;
  cues asked = s->cues;
  if (scheduler_cps(c) == 0) // an outside clock holds it, and only that may start it again
    asked.cps = 0;
  bool is_due = at_once || c->frontier >= c->change_at;
  if (is_due) {
    s->cues = (cues){0};
    // A rough timeline for others to read until the true one is announced, a moment from now.
    tempo coming = {c->now + c->lead, asked.jumps ? rational_to_double(asked.cycle) : c->frontier,
                    asked.cps > 0 ? asked.cps : scheduler_cps(c)};
    if (asked.jumps)
      timeline_restart(&s->timeline, coming);
    else if (coming.cps != scheduler_cps(c))
      timeline_add(&s->timeline, coming);
    s->has_change = false;
  }
  s->cues.singles = NULL; // `once` waits for nothing
  mutex_unlock(&s->lock);
  if (is_due) {
    c->change_at = INFINITY;
    adopt(c, made, &asked, instant);
  }
  onces_begin(c, asked.singles);
}

static bool take_outside(scheduler *c) {
  sequencer *s = c->sequencer;
  mutex_lock(&s->lock);
  bool has_outside = s->has_outside;
  tempo outside = s->outside;
  s->has_outside = false;
  if (has_outside)
    timeline_restart(&s->timeline, outside);
  mutex_unlock(&s->lock);
  if (has_outside)
    follow(c, outside);
  return has_outside;
}

// An `all` joins the slots into one voice, which could not make up what just one of them owes. So
// it is held back, for a moment at most, while one waits.
static bool holds_change_back(scheduler *c) {
  const slot_table *coming = sequencer_slot_table(c->sequencer);
  bool is_owed = false;
  for (size_t i = 0; i < c->track_list.count; i++) {
    const track *v = c->track_list.tracks[i];
    is_owed |= v->progress.waits && v->name && stream_all(&coming->streams[v->stream]);
  }
  c->held_until = !is_owed ? 0 : c->held_until > 0 ? c->held_until : c->now + SEQUENCER_CATCH_UP;
  return c->now < c->held_until;
}

bool news_take(scheduler *c) {
  sequencer *s = c->sequencer;
  bool has_outside = take_outside(c);
  mutex_lock(&s->lock);
  bool has_change = s->has_change, has_new_state = s->has_new_state;
  bool at_once = s->cues.is_urgent || !c->slot_table || rational_sign(s->settings.quantize) <= 0;
  s->has_new_state = false;
  s->lead = c->lead;
  mutex_unlock(&s->lock);
  if ((has_change && !holds_change_back(c)) || !c->slot_table)
    take_change(c, at_once);
  // An outside clock may have answered a jump by saying where the cycle really falls.
  has_outside |= take_outside(c);
  if (!has_change && !has_new_state && c->state)
    return has_outside;
  const controls *state = sequencer_state(s);
  if (state != c->state) {
    c->state = state;
    playing_ask_again(c);
  }
  return true;
}
