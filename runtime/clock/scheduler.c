// The scheduler: it asks each voice for one slice of the grid at a time, and sends the events one
// by one as they come within the latency. All that lies before the frontier has gone out, and a
// change takes effect there, so nothing is lost or doubled.
#include <math.h>
#include <unistd.h>

#include "runtime/clock/scheduler.h"
#include "runtime/system/clock.h"
#include "runtime/value/heap.h"

// After a stall no longer than this, the music catches up. After a longer one, what was missed is
// left out.
static const double catch_up_seconds = 0.25;

// An outside clock that is further off than this, in cycles, has jumped.
static const double largest_correction = 0.25;

// No ordinary edit takes this many bytes from the heap. One that does is given a margin for its
// next collection, on a slow and busy computer, and is looked at this often.
static const double ordinary_growth = 8e6, seconds_a_byte = 1e-8, longest_collection = 0.3;
static const double bracing_seconds = 0.01;

// With more than this alive, collections are long even between edits, and are allowed for too.
static const double large_heap = 16e6;

// The others are sent this much further ahead before a suspect voice is tried. It covers that one's
// budget, a collection of its garbage, and a processor that is shared with other programs.
static const double suspect_seconds = 0.2;

// For a while after voices have got in each other's way, all are sent this much further ahead.
static const double crowded_seconds = 0.1, crowded_span = 1;

static const double finishing_seconds = 0.5;

scheduler *scheduler_new(stage *s) {
  scheduler *c = heap_new(sizeof *c);
  c->stage = s;
  c->change_at = c->left_at = INFINITY;
  c->crowded_at = -INFINITY;
  return c;
}

static double time_of(const scheduler *c, double cycle) {
  return timeline_time_of(&c->timeline, cycle);
}

static double current_cps(const scheduler *c) { return timeline_latest(&c->timeline).cps; }

// ---- The timeline ----

static void announce_tempo(scheduler *c, bool jumped) {
  stage *s = c->stage;
  pthread_mutex_lock(&s->lock);
  s->timeline = c->timeline;
  s->is_running = true;
  pthread_mutex_unlock(&s->lock);
  outlets_set_tempo(&s->outlets, timeline_latest(&c->timeline), jumped);
}

// When a position falls; or, while the clock is held, the soonest that it could.
static double time_or_horizon(const scheduler *c, double cycle) {
  return current_cps(c) > 0 ? time_of(c, cycle) : c->now + c->lead;
}

void scheduler_set_cps(scheduler *c, double cycle, double cps) {
  if (cps == current_cps(c))
    return;
  timeline_add(&c->timeline, (tempo){time_or_horizon(c, cycle), cycle, cps});
  announce_tempo(c, false);
}

// A take's trigger and transition are positions in the old count of cycles.
static void settle_takes(const lineup *in, rational instant) {
  for (size_t i = 0; i < in->slot_count; i++) {
    const history *past = in->slots[i].history;
    for (size_t k = 0; k < past->count; k++) {
      const rational *trigger = past->takes[k]->trigger;
      if (trigger && rational_less(instant, *trigger)) {
        past->takes[k]->trigger = heap_copy(&instant, sizeof instant);
        past->takes[k]->is_settled = true;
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
  if (c->lineup)
    settle_takes(c->lineup, instant);
  for (size_t i = 0; i < c->cast.count; i++) {
    voice *v = c->cast.voices[i];
    v->progress.start += v->progress.is_once ? distance : 0;
    v->played = NULL;
    v->shared = NULL;
    playing_seek(v, cycle);
  }
  onces_show(c);
  announce_tempo(c, true);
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
    announce_tempo(c, false);
}

// ---- Changes ----

void scheduler_begin_take(scheduler *c, take *t, rational instant) {
  if (!t || t->trigger)
    return;
  t->trigger = heap_copy(&instant, sizeof instant);
  for (size_t i = 0; i < t->sound_count; i++)
    outlets_prepare(&c->stage->outlets, t->sounds[i]);
}

static void adopt(scheduler *c, const lineup *made, const cues *asked, rational instant) {
  if (asked->hushes)
    outlets_hush(&c->stage->outlets, time_or_horizon(c, c->frontier));
  c->lineup = made;
  if (asked->jumps) {
    instant = asked->cycle;
    timeline_restart(&c->timeline, (tempo){time_or_horizon(c, c->frontier),
                                           rational_to_double(instant), current_cps(c)});
    jump(c, instant);
  }
  if (asked->cps > 0)
    scheduler_set_cps(c, c->frontier, asked->cps);
  for (size_t i = 0; i < made->slot_count; i++)
    scheduler_begin_take(c, made->slots[i].history->takes[0], instant);
  for (size_t i = 0; i < made->stream_count; i++)
    scheduler_begin_take(c, made->streams[i].all, instant);
  playing_recast(c, c->frontier);
  for (const retired *each = asked->retired; each; each = each->next)
    wiring_close(each->wiring);
}

// Where a change that is noticed now takes effect.
static rational change_instant(scheduler *c, bool at_once) {
  if (!at_once && c->change_at == INFINITY) {
    c->quantized = instant_at(c->frontier, c->stage->settings.quantize);
    c->change_at = rational_to_double(c->quantized);
  }
  return at_once ? instant_at(c->frontier, rational_whole(0)) : c->quantized;
}

static void take_change(scheduler *c, bool at_once) {
  stage *s = c->stage;
  rational instant = change_instant(c, at_once);
  pthread_mutex_lock(&s->lock);
  const lineup *made = s->lineup;
  cues asked = s->cues;
  bool is_due = at_once || c->frontier >= c->change_at;
  if (is_due) {
    s->cues = (cues){0};
    // A rough timeline for others to read until the true one is announced, a moment from now.
    tempo coming = {c->now + c->lead, asked.jumps ? rational_to_double(asked.cycle) : c->frontier,
                    asked.cps > 0 ? asked.cps : current_cps(c)};
    if (asked.jumps)
      timeline_restart(&s->timeline, coming);
    else if (coming.cps != current_cps(c))
      timeline_add(&s->timeline, coming);
    s->has_change = false;
  }
  s->cues.singles = NULL; // `once` waits for nothing
  pthread_mutex_unlock(&s->lock);
  if (is_due) {
    c->change_at = INFINITY;
    adopt(c, made, &asked, instant);
  }
  onces_begin(c, asked.singles);
}

static bool take_outside(scheduler *c) {
  stage *s = c->stage;
  pthread_mutex_lock(&s->lock);
  bool has_outside = s->has_outside;
  tempo outside = s->outside;
  s->has_outside = false;
  if (has_outside)
    timeline_restart(&s->timeline, outside);
  pthread_mutex_unlock(&s->lock);
  if (has_outside)
    follow(c, outside);
  return has_outside;
}

// An `all` joins the slots into one voice, which could not make up what just one of them owes. So
// it is held back, for a moment at most, while one waits.
static bool holds_change_back(scheduler *c) {
  const lineup *coming = stage_lineup(c->stage);
  bool is_owed = false;
  for (size_t i = 0; i < c->cast.count; i++) {
    const voice *v = c->cast.voices[i];
    is_owed |= v->progress.waits && v->name && stream_all(&coming->streams[v->stream]);
  }
  c->held_until = !is_owed ? 0 : c->held_until > 0 ? c->held_until : c->now + catch_up_seconds;
  return c->now < c->held_until;
}

static bool take_news(scheduler *c) {
  stage *s = c->stage;
  bool has_outside = take_outside(c);
  pthread_mutex_lock(&s->lock);
  bool has_change = s->has_change, has_new_state = s->has_new_state;
  bool at_once = s->cues.is_urgent || !c->lineup || rational_sign(s->settings.quantize) <= 0;
  s->has_new_state = false;
  s->lead = c->lead;
  pthread_mutex_unlock(&s->lock);
  if ((has_change && !holds_change_back(c)) || !c->lineup)
    take_change(c, at_once);
  // An outside clock may have answered a jump by saying where the cycle really falls.
  has_outside |= take_outside(c);
  if (!has_change && !has_new_state && c->state)
    return has_outside;
  const controls *state = stage_state(s);
  if (state != c->state) {
    c->state = state;
    playing_ask_again(c);
  }
  return true;
}

// How much earlier than the timeline says something may have to sound.
static double most_early(const scheduler *c, const lineup *in) {
  double targets = 0, takes = c->stage->settings.live ? 0 : MOST_EARLY;
  for (size_t i = 0; i < in->stream_count; i++)
    targets = fmax(targets, in->streams[i].wiring->early - fmin(in->streams[i].nudge, 0));
  for (size_t i = 0; i < in->slot_count; i++)
    takes = fmax(takes, in->slots[i].history->takes[0]->early);
  for (size_t i = 0; i < c->cast.count; i++)
    takes = fmax(takes, c->cast.voices[i]->progress.early);
  return targets + takes;
}

static double collection_margin(scheduler *c) {
  size_t live = heap_live_bytes();
  size_t calm = c->stage->calm_bytes;
  double growth = calm ? (double)(heap_taken_bytes() - calm) : 0;
  double margin = growth > ordinary_growth ? growth * seconds_a_byte : 0;
  // The heap may double before the next one, which may also get less of the processor.
  if ((double)live > large_heap && c->stage->settings.live && !c->stage->settings.clock)
    margin = fmax(margin, 4 * heap_latest_pause());
  return fmin(margin, longest_collection);
}

static void find_lead(scheduler *c, const lineup *in) {
  c->early = most_early(c, in);
  c->lead = c->stage->settings.latency + c->early + SEND_MARGIN + SEND_BATCH + collection_margin(c);
  if (c->now < c->crowded_at + crowded_span)
    c->lead += crowded_seconds;
}

static bool begin(scheduler *c) {
  stage *s = c->stage;
  pthread_mutex_lock(&s->lock);
  bool begins = s->is_started && s->has_music, follows = s->has_outside;
  double cps = s->cues.cps > 0 ? s->cues.cps : s->settings.cps;
  if (begins && follows)
    s->cues.cps = 0; // a newcomer takes the tempo of those who are already playing
  const lineup *first = s->lineup;
  pthread_mutex_unlock(&s->lock);
  if (!begins)
    return false;
  find_lead(c, first);
  if (!s->settings.live)
    c->now = -c->lead;
  c->end = s->settings.cycles > 0 ? s->settings.cycles : INFINITY;
  // A little extra, for the first slices and the first samples.
  double start = s->settings.live ? c->now + c->lead + SEND_MARGIN : 0;
  timeline_restart(&c->timeline, (tempo){start, 0, cps});
  if (!follows)
    announce_tempo(c, true);
  c->is_running = !follows;
  take_news(c);
  c->is_running = true;
  return true;
}

// ---- Ticks ----

// `pause` is the time since the last tick.
static void skip_stale(scheduler *c, double pause) {
  double stale = fmin(timeline_cycle_at(&c->timeline, c->now - catch_up_seconds), c->end);
  double resumed = fmin(timeline_cycle_at(&c->timeline, c->now + c->lead - SEND_MARGIN), c->end);
  bool has_missed = false;
  for (size_t i = 0; i < c->cast.count; i++)
    has_missed |= playing_position(c->cast.voices[i]) < stale;
  if (!has_missed)
    return;
  bool has_paused = pause > catch_up_seconds / 2;
  if (has_paused)
    log_warning_once("the computer stalled, so some events were left out");
  if (c->frontier >= stale) {
    playing_drop_laggards(c, stale, resumed, has_paused);
    return;
  }
  for (size_t i = 0; i < c->cast.count; i++)
    if (playing_position(c->cast.voices[i]) < resumed)
      playing_seek(c->cast.voices[i], resumed);
  c->frontier = fmax(c->frontier, resumed);
  if (c->change_at < c->frontier)
    c->change_at = c->frontier;
}

static bool finish_if_due(scheduler *c) {
  stage *s = c->stage;
  if (c->frontier < c->end || c->now < time_of(c, c->end) || playing_first_waiting(c) < INFINITY)
    return false;
  outlets_advance(&s->outlets, time_of(c, c->end));
  s->is_finished = true;
  if (s->finished[1] >= 0 && write(s->finished[1], "", 1) < 0)
    log_warning("cannot tell that the last cycle has been played");
  return true;
}

static double next_tick(const scheduler *c) {
  if (playing_first_waiting(c) < INFINITY)
    return c->now;
  if (c->frontier >= c->end)
    return time_of(c, c->end);
  double next = fmin(c->change_at, c->end);
  for (size_t i = 0; i < c->cast.count; i++)
    next = fmin(next, playing_position(c->cast.voices[i]));
  // One more tick after the music stops lets the outputs finish it.
  if (outlets_keep_time(&c->stage->outlets) || c->now < c->rests_at)
    next = fmin(next, (floor(c->frontier * SLICES_PER_CYCLE) + 1) / SLICES_PER_CYCLE);
  double due = next == INFINITY ? INFINITY : time_of(c, next) - c->lead + SEND_BATCH;
  if (c->stage->calm_bytes && c->cast.count)
    due = fmin(due, c->now + bracing_seconds);
  return fmin(due, playing_next_highlight(c));
}

// The outputs' own clocks wait for a voice that is behind only until they would be late themselves.
static void advance_outlets(scheduler *c) {
  double sent = time_of(c, c->frontier) - c->early, waiting = playing_first_waiting(c);
  if (waiting < INFINITY)
    sent =
        fmin(sent, fmax(time_of(c, waiting) - c->early, c->now + c->stage->settings.latency / 2));
  outlets_advance(&c->stage->outlets, sent);
}

double scheduler_tick(scheduler *c, double now) {
  double pause = now - c->now;
  c->now = now;
  if (c->stage->is_finished || (!c->is_running && !begin(c)))
    return INFINITY;
  find_lead(c, c->lineup);
  if (c->stage->settings.live)
    skip_stale(c, pause);
  playing_drop_hoarders(c);
  playing_send_due(c);
  if (take_news(c)) {
    find_lead(c, c->lineup);
    playing_send_due(c);
  }
  if (playing_count_suspects(c)) {
    c->lead += suspect_seconds;
    playing_send_due(c);
  }
  playing_repeat_highlights(c);
  playing_serve_heavy(c);
  find_lead(c, c->lineup);
  if (finish_if_due(c))
    return INFINITY;
  if (c->cast.count)
    c->rests_at = c->now + 1;
  if (current_cps(c) > 0)
    advance_outlets(c);
  return next_tick(c);
}

void scheduler_finish(scheduler *c) {
  double began = clock_now(), next = scheduler_tick(c, began);
  if (!c->is_running)
    return;
  lineup *emptied = lineup_copy(c->lineup);
  emptied->slot_count = 0;
  for (size_t i = 0; i < emptied->stream_count; i++)
    emptied->streams[i].all = NULL;
  c->lineup = emptied;
  playing_recast(c, c->frontier);
  while (c->cast.count && next < INFINITY && clock_now() < began + finishing_seconds)
    next = scheduler_tick(c, fmax(next, c->now));
}
