// Keeps the sequencer's timeline and Link's together. Changes made here are passed to Link, and a
// thread makes the sequencer follow whenever Link's timeline differs. Only the position within the
// bar is shared, so tidalc keeps its own count of cycles. A `line` is a timeline of constant tempo.
#include "devices/output/link.h"

#include <math.h>
#include <stdlib.h>

#include "devices/common/periodic_task.h"
#include "devices/output/link_session.h"
#include "platform/clock.h"
#include "platform/process.h"
#include "platform/shared_library.h"
#include "platform/thread.h"

// Link and the C++ library are in a shared library of our own, so they cost nothing until used.
// clang-format off
#define FUNCTIONS(F) \
  F(link_session_free) F(link_session_join) F(link_session_new) F(link_session_now) \
  F(link_session_peers) F(link_session_read) F(link_session_set_line) F(link_session_set_tempo)
// clang-format on
SHARED_LIBRARY(shim, PKGLIBEXECDIR "/link.so", FUNCTIONS);

// A peer's change is seen well within the time that the scheduler works ahead.
static const double check_interval = 0.01;

// Link takes in a change on a thread of its own, and meanwhile may show an older timeline.
static const double settling_seconds = 0.03;

// Peers answer within about a fifth of this.
static const double discovery_seconds = 0.5;

// The first bar starts no sooner than this, so that its first events go out in time.
static const double start_margin = 0.15;

// Smaller differences are only Link's rounding to microseconds.
static const double phase_tolerance = 0.0001, tempo_tolerance = 1e-5;

static const double min_bpm = 20, max_bpm = 999;

enum {
  MAX_FOLLOWED = 32,   // lines that the sequencer may not have taken yet, even during a collection
  CHECKS_TO_WAIT = 10, // for music to follow a `setcps`, as it does while a script is loading
};

// What the scheduler has reported.
typedef struct {
  bool is_playing;
  bool has_latest, has_change, has_new_cps; // since the Link thread last looked
  tempo latest;                             // the sequencer's line, whoever set it
  tempo change;                             // the last that was set here, which Link must be told
} pending_changes;

typedef struct {
  output base;
  sequencer *live;
  periodic_task *periodic_task; // NULL while Link is off
  atomic_bool is_holding;       // the sequencer waits for us to say when cycle 0 falls

  mutex lock; // only ever held to copy a few words of these
  pending_changes pending;
  tempo shared; // Link's line; its cps is 0 unless there are peers
  tempo followed[MAX_FOLLOWED];
  size_t followed_count;

  // The Link thread's.
  link_session *session;
  metre metre;
  bool has_joined;
  int peers;
  double settles_at;
  double clock_offset; // from our clock to Link's
  tempo timeline;      // the sequencer's, as far as we know
  double idle_cps;     // the tempo that was last asked for while nothing played
  int idle_checks;
} link_output;

// In cycles.
static double bar_of(metre counted) { return counted.beats_per_bar / counted.beats_per_cycle; }

// What is left of a stretch of cycles once all whole bars are taken off.
static double within_bar(metre counted, double cycles) {
  return cycles - bar_of(counted) * floor(cycles / bar_of(counted));
}

static void tell_sequencer(link_output *link, tempo timeline) {
  mutex_lock(&link->lock);
  link->followed[link->followed_count++ % MAX_FOLLOWED] = timeline;
  mutex_unlock(&link->lock);
  sequencer_follow(link->live, timeline);
}

// ---- On the Link thread ----

static void follow(link_output *link, tempo timeline) {
  link->timeline = timeline;
  tell_sequencer(link, timeline);
}

// A delay between the two readings makes them wrong, so the closest pair of several is used.
static void compare_clocks(link_output *link) {
  double closest = INFINITY;
  for (int i = 0; i < 3; i++) {
    double before = clock_now(), theirs = shim.link_session_now(link->session), after = clock_now();
    if (after - before < closest) {
      closest = after - before;
      link->clock_offset = theirs - (before + after) / 2;
    }
  }
}

static double bpm_of(const link_output *link, double cps) {
  double bpm_per_cps = 60 * link->metre.beats_per_cycle, bpm = cps * bpm_per_cps;
  if (bpm < min_bpm || bpm > max_bpm)
    log_warning_once("Link keeps cps between %.4f and %.4f", min_bpm / bpm_per_cps,
                     max_bpm / bpm_per_cps);
  return fmin(fmax(bpm, min_bpm), max_bpm);
}

// With no peers, Link takes our whole line. Peers keep their bar, and only get a new tempo.
static void share_change(link_output *link, tempo timeline, bool has_new_cps) {
  if (timeline.cps <= 0)
    return;
  double time = timeline.time + link->clock_offset;
  if (link->peers == 0)
    shim.link_session_set_line(link->session, bpm_of(link, timeline.cps),
                               within_bar(link->metre, timeline.cycle) *
                                   link->metre.beats_per_cycle,
                               time, link->metre.beats_per_bar);
  else if (has_new_cps)
    shim.link_session_set_tempo(link->session, bpm_of(link, timeline.cps), time);
  link->settles_at = clock_now() + settling_seconds;
}

// The peers' tempo replaces a script's. A `setcps` that is sent alone changes the peers' tempo.
static void wait_for_music(link_output *link) {
  double cps = sequencer_cps(link->live);
  link->idle_checks = cps > 0 && cps != link->idle_cps ? link->idle_checks + 1 : 0;
  if (link->idle_checks > CHECKS_TO_WAIT) {
    link->idle_cps = cps;
    shim.link_session_set_tempo(link->session, bpm_of(link, cps),
                                shim.link_session_now(link->session));
  }
  if (link->peers > 0 && !atomic_exchange(&link->is_holding, true))
    follow(link, (tempo){.time = clock_now()});
}

static tempo read_line(const link_output *link, double time) {
  link_reading now =
      shim.link_session_read(link->session, time + link->clock_offset, link->metre.beats_per_bar);
  return tempo_recount((tempo){time, now.beat, now.beats_a_minute / 60}, 1,
                       link->metre.beats_per_cycle);
}

static void start_on_next_bar(link_output *link) {
  tempo shared = read_line(link, clock_now() + start_margin);
  double wait = within_bar(link->metre, -shared.cycle) / shared.cps;
  link->is_holding = false;
  follow(link, (tempo){shared.time + wait, 0, shared.cps});
}

static void keep_in_step(link_output *link) {
  tempo shared = read_line(link, clock_now()), own = link->timeline;
  double ahead = tempo_cycle_at(own, shared.time) - shared.cycle;
  double bars = bar_of(link->metre) * round(ahead / bar_of(link->metre));
  bool is_same_tempo = fabs(own.cps / shared.cps - 1) < tempo_tolerance;
  if (is_same_tempo && fabs(ahead - bars) / shared.cps <= phase_tolerance)
    return;
  tempo next = {shared.time, shared.cycle + bars, is_same_tempo ? own.cps : shared.cps};
  // A line that has yet to begin keeps its first cycle, or a held sequencer would start before it.
  if (own.time > next.time)
    next = (tempo){tempo_time_of(next, own.cycle), own.cycle, next.cps};
  follow(link, next);
}

static void check_timelines(void *data) {
  link_output *link = data;
  link->metre = sequencer_metre(link->live);
  compare_clocks(link);
  int peers = shim.link_session_peers(link->session);
  if (link->peers != peers)
    log_notice("Link: %d %s", peers, peers == 1 ? "peer" : "peers");
  link->peers = peers;
  tempo shared = peers > 0 ? read_line(link, clock_now()) : (tempo){0};

  mutex_lock(&link->lock);
  pending_changes changes = link->pending;
  link->pending.has_latest = link->pending.has_change = link->pending.has_new_cps = false;
  link->shared = shared;
  mutex_unlock(&link->lock);

  if (changes.has_latest || !link->has_joined)
    link->timeline = changes.latest;
  if (changes.has_change || !link->has_joined)
    share_change(link, link->has_joined ? changes.change : changes.latest, changes.has_new_cps);
  if (!link->has_joined)
    shim.link_session_join(link->session);
  link->has_joined = true;

  if (!changes.is_playing)
    wait_for_music(link);
  else if (clock_now() >= link->settles_at)
    (link->is_holding ? start_on_next_bar : keep_in_step)(link);
}

// ---- On the scheduler thread ----

static bool is_echo(const link_output *link, tempo reported) {
  for (size_t i = 0; i < MAX_FOLLOWED && i < link->followed_count; i++)
    if (link->followed[i].time == reported.time && link->followed[i].cps == reported.cps)
      return true;
  return false;
}

// Peers keep their bar, so the cycle that was jumped to is delayed until its place in the bar.
static tempo on_the_bar(metre counted, tempo shared, tempo jump) {
  double ahead = jump.cycle - tempo_cycle_at(shared, jump.time);
  return (tempo){jump.time + within_bar(counted, ahead) / shared.cps, jump.cycle, shared.cps};
}

static void set_tempo(output *self, tempo now, bool jumped) {
  link_output *link = (link_output *)self;
  mutex_lock(&link->lock);
  bool is_own = !is_echo(link, now), is_off = !link->periodic_task;
  tempo shared = link->shared;
  bool is_put_off = is_own && jumped && shared.cps > 0 && !link->is_holding;
  link->pending.is_playing = true;
  if (!is_put_off) {
    link->pending.latest = now;
    link->pending.has_latest = true;
  }
  if (is_own && !is_put_off) {
    link->pending.change = now;
    link->pending.has_change = true;
    link->pending.has_new_cps |= !jumped;
  }
  periodic_task_wake(link->periodic_task);
  mutex_unlock(&link->lock);
  if (is_put_off)
    tell_sequencer(link, on_the_bar(sequencer_metre(link->live), shared, now));
  // Link was turned off again before the music began.
  if (is_off && atomic_exchange(&link->is_holding, false))
    sequencer_follow(link->live, (tempo){clock_now() + start_margin, 0, link->idle_cps});
}

// ---- Turning on and off ----

static periodic_task *exchange_task(link_output *link, periodic_task *next) {
  mutex_lock(&link->lock);
  periodic_task *old = link->periodic_task;
  link->periodic_task = next;
  mutex_unlock(&link->lock);
  return old;
}

static bool is_playing(link_output *link) {
  mutex_lock(&link->lock);
  bool plays = link->pending.is_playing;
  mutex_unlock(&link->lock);
  return plays;
}

static void turn_off(link_output *link) {
  periodic_task_stop(exchange_task(link, NULL));
  if (link->session)
    shim.link_session_free(link->session);
  link->session = NULL;
  link->has_joined = false;
  link->peers = 0;
  mutex_lock(&link->lock);
  link->shared = (tempo){0};
  mutex_unlock(&link->lock);
}

// A program that is not installed, or has been moved, has the library near it.
static void find_shim(void) {
  static char path[MAX_PATH_BYTES];
  if (process_find_nearby("link.so", path) ||
      process_find_nearby("../libexec/" PACKAGE "/link.so", path))
    shim.library.file = path;
}

static bool load_shim(void) {
  static once_control once = ONCE_INITIALIZER;
  run_once(&once, find_shim);
  const char *problem = shared_library_load(&shim.library);
  if (problem)
    log_error("cannot start Ableton Link: %s", problem);
  return !problem;
}

bool link_output_turn(output *self, bool on) {
  link_output *link = (link_output *)self;
  if (!on)
    turn_off(link);
  if (!on || link->session)
    return true;
  if (!load_shim())
    return false;
  if (!link->is_holding)
    link->idle_cps = sequencer_cps(link->live);
  link->metre = sequencer_metre(link->live);
  link->session = shim.link_session_new(bpm_of(link, link->idle_cps));
  if (!link->session) {
    log_error("cannot start Ableton Link");
    return false;
  }
  exchange_task(link, periodic_task_start(check_timelines, link, check_interval));
  double limit = clock_now() + discovery_seconds;
  while (!is_playing(link) && !link->is_holding && clock_now() < limit)
    clock_sleep_until(clock_now() + check_interval);
  return true;
}

static void close_output(output *self) {
  link_output *link = (link_output *)self;
  turn_off(link);
  mutex_destroy(&link->lock);
  free(link);
}

output *link_output_new(sequencer *live) {
  static const output_type type = {.set_tempo = set_tempo, .close = close_output};
  link_output *link = malloc(sizeof *link);
  if (!link)
    return NULL;
  *link = (link_output){{&type}, live};
  mutex_init(&link->lock);
  return &link->base;
}
