// The scheduler: it asks each voice for one slice of the grid at a time, and sends the events one
// by one as they come within the latency. All that lies before the frontier has gone out, and a
// change takes effect there, so nothing is lost or doubled.
#include <math.h>

#include "platform/clock.h"
#include "platform/pipe.h"
#include "runtime/scheduler/scheduler.h"
#include "runtime/value/heap.h"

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

scheduler *scheduler_new(sequencer *s) {
  scheduler *c = heap_new(sizeof *c);
  c->sequencer = s;
  c->change_at = c->left_at = INFINITY;
  c->crowded_at = -INFINITY;
  return c;
}

// ---- The lead ----

// How much earlier than the timeline says something may have to sound.
static double most_early(const scheduler *c, const slot_table *in) {
  double targets = 0, versions = c->sequencer->settings.live ? 0 : MAX_EARLY;
  for (size_t i = 0; i < in->stream_count; i++)
    targets = fmax(targets, in->streams[i].routing->early - fmin(in->streams[i].nudge, 0));
  for (size_t i = 0; i < in->slot_count; i++)
    versions = fmax(versions, in->slots[i].history->versions[0]->early);
  for (size_t i = 0; i < c->track_list.count; i++)
    versions = fmax(versions, c->track_list.tracks[i]->progress.early);
  return targets + versions;
}

static double collection_margin(scheduler *c) {
  size_t live = heap_live_bytes();
  size_t calm = c->sequencer->calm_bytes;
  double growth = calm ? (double)(heap_taken_bytes() - calm) : 0;
  double margin = growth > ordinary_growth ? growth * seconds_a_byte : 0;
  // The heap may double before the next one, which may also get less of the processor.
  if ((double)live > large_heap && c->sequencer->settings.live && !c->sequencer->settings.clock)
    margin = fmax(margin, 4 * heap_latest_pause());
  return fmin(margin, longest_collection);
}

static void find_lead(scheduler *c, const slot_table *in) {
  c->early = most_early(c, in);
  c->lead =
      c->sequencer->settings.latency + c->early + SEND_MARGIN + SEND_BATCH + collection_margin(c);
  if (c->now < c->crowded_at + crowded_span)
    c->lead += crowded_seconds;
}

// ---- Ticks ----

static bool begin(scheduler *c) {
  sequencer *s = c->sequencer;
  mutex_lock(&s->lock);
  bool begins = s->is_started && s->has_music, follows = s->has_outside;
  double cps = s->cues.cps > 0 ? s->cues.cps : s->settings.cps;
  if (begins && follows)
    s->cues.cps = 0; // a newcomer takes the tempo of those who are already playing
  const slot_table *first = s->slot_table;
  mutex_unlock(&s->lock);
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
    news_announce_tempo(c, true);
  c->is_running = !follows;
  news_take(c);
  c->is_running = true;
  return true;
}

// `pause` is the time since the last tick.
static void skip_stale(scheduler *c, double pause) {
  double stale = fmin(timeline_cycle_at(&c->timeline, c->now - SEQUENCER_CATCH_UP), c->end);
  double resumed = fmin(timeline_cycle_at(&c->timeline, c->now + c->lead - SEND_MARGIN), c->end);
  bool has_missed = false;
  for (size_t i = 0; i < c->track_list.count; i++)
    has_missed |= playing_position(c->track_list.tracks[i]) < stale;
  if (!has_missed)
    return;
  bool has_paused = pause > SEQUENCER_CATCH_UP / 2;
  if (has_paused)
    log_warning_once("the computer stalled, so some events were left out");
  if (c->frontier >= stale) {
    asking_drop_laggards(c, stale, resumed, has_paused);
    return;
  }
  for (size_t i = 0; i < c->track_list.count; i++)
    if (playing_position(c->track_list.tracks[i]) < resumed)
      playing_seek(c->track_list.tracks[i], resumed);
  c->frontier = fmax(c->frontier, resumed);
  if (c->change_at < c->frontier)
    c->change_at = c->frontier;
}

static bool finish_if_due(scheduler *c) {
  sequencer *s = c->sequencer;
  if (c->frontier < c->end || c->now < scheduler_time_of(c, c->end) ||
      asking_first_waiting(c) < INFINITY)
    return false;
  router_advance(&s->router, scheduler_time_of(c, c->end));
  s->is_finished = true;
  if (s->finished[1] >= 0 && !pipe_notify(s->finished[1]))
    log_warning("cannot tell that the last cycle has been played");
  return true;
}

static double next_tick(const scheduler *c) {
  if (asking_first_waiting(c) < INFINITY)
    return c->now;
  if (c->frontier >= c->end)
    return scheduler_time_of(c, c->end);
  double next = fmin(c->change_at, c->end);
  for (size_t i = 0; i < c->track_list.count; i++)
    next = fmin(next, playing_position(c->track_list.tracks[i]));
  // One more tick after the music stops lets the outputs finish it.
  if (router_keep_time(&c->sequencer->router) || c->now < c->rests_at)
    next = fmin(next, (floor(c->frontier * SLICES_PER_CYCLE) + 1) / SLICES_PER_CYCLE);
  double due = next == INFINITY ? INFINITY : scheduler_time_of(c, next) - c->lead + SEND_BATCH;
  if (c->sequencer->calm_bytes && c->track_list.count)
    due = fmin(due, c->now + bracing_seconds);
  return fmin(due, sending_next_highlight(c));
}

// The outputs' own clocks wait for a voice that is behind only until they would be late themselves.
static void advance_outlets(scheduler *c) {
  double sent = scheduler_time_of(c, c->frontier) - c->early, waiting = asking_first_waiting(c);
  if (waiting < INFINITY)
    sent = fmin(sent, fmax(scheduler_time_of(c, waiting) - c->early,
                           c->now + c->sequencer->settings.latency / 2));
  router_advance(&c->sequencer->router, sent);
}

double scheduler_tick(scheduler *c, double now) {
  double pause = now - c->now;
  c->now = now;
  if (c->sequencer->is_finished || (!c->is_running && !begin(c)))
    return INFINITY;
  find_lead(c, c->slot_table);
  if (c->sequencer->settings.live)
    skip_stale(c, pause);
  asking_drop_hoarders(c);
  sending_send_due(c);
  if (news_take(c)) {
    find_lead(c, c->slot_table);
    sending_send_due(c);
  }
  if (asking_count_suspects(c)) {
    c->lead += suspect_seconds;
    sending_send_due(c);
  }
  sending_repeat_highlights(c);
  asking_serve_heavy(c);
  find_lead(c, c->slot_table);
  if (finish_if_due(c))
    return INFINITY;
  if (c->track_list.count)
    c->rests_at = c->now + 1;
  if (scheduler_cps(c) > 0)
    advance_outlets(c);
  return next_tick(c);
}

void scheduler_finish(scheduler *c) {
  double began = clock_now(), next = scheduler_tick(c, began);
  if (!c->is_running)
    return;
  slot_table *emptied = slot_table_copy(c->slot_table);
  emptied->slot_count = 0;
  for (size_t i = 0; i < emptied->stream_count; i++)
    emptied->streams[i].all = NULL;
  c->slot_table = emptied;
  playing_recast(c, c->frontier);
  while (c->track_list.count && next < INFINITY && clock_now() < began + finishing_seconds)
    next = scheduler_tick(c, fmax(next, c->now));
}
