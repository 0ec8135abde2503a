// The sequencer is where the threads meet. The evaluator and the remote controls publish changes
// here, the scheduler collects them, and any thread may read the tempo and the shared state.
//
// Slot tables and the shared state are immutable. A thread makes a changed copy without the lock,
// and then swaps the pointer if no other thread has done so first; otherwise it tries again. The
// lock is held only to copy a few words, so the scheduler never waits for a slow thread.
#include <errno.h>
#include <math.h>

#include "platform/clock.h"
#include "platform/pipe.h"
#include "platform/thread.h"
#include "runtime/scheduler/change.h"
#include "runtime/scheduler/internal.h"
#include "runtime/scheduler/scheduler.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// A value for the shared state from a thread that cannot use the collected heap.
typedef struct {
  symbol key;
  double number;
} posted_number;

// Enough for every controller on every MIDI channel.
enum { MAX_POSTED_NUMBERS = 2048 };

struct sequencer {
  sequencer_settings settings;
  router router;
  struct {
    output *(*open)(void *data);
    void *data;
  } fallback;
  struct {
    void (*turn)(void *data, bool on);
    void *data;
  } link;
  struct {
    void (*notify)(void *data, const routing *started);
    void *data;
  } stream_start;
  const osc_opener *osc_opener;
  const char *too_many; // the message for too many onsets
  struct editor *editor;
  scheduler *scheduler;
  thread_id thread;
  int finished[2]; // a pipe
  atomic_bool is_finished, has_failed;
  atomic_size_t evaluation_start;
  const pattern *_Atomic onces;

  mutex lock; // guards all that follows
  condition_variable wake;
  const slot_table *slot_table;
  const controls *state;
  pending_change pending;
  bool has_change, has_new_state, has_outside; // which the scheduler has not collected yet
  bool is_woken;
  tempo outside;
  tempo_source tempo_source;
  posted_number *posted;
  size_t posted_count;
  bool is_started, has_music, has_thread, is_running, is_closing;
  timeline timeline; // a copy of the scheduler's
  double lookahead;  // a copy of the scheduler's
};

static const routing default_routing = {.uses_default_outputs = true,
                                        .bus_port = SUPERCOLLIDER_SERVER_PORT,
                                        .metre = {4, 4},
                                        .control_host = "127.0.0.1",
                                        .control_port = 6010};

static void fill_in_defaults(sequencer_settings *settings) {
  settings->is_ticked_by_host |= settings->clock != NULL;
  if (settings->cps <= 0)
    settings->cps = 0.575;
  if (settings->latency <= 0)
    settings->latency = 0.06;
  if (settings->onset_limit <= 0)
    settings->onset_limit = settings->live ? 200000 : 1000000;
}

sequencer *sequencer_new(const sequencer_settings *settings) {
  sequencer *s = heap_new(sizeof *s);
  s->settings = *settings;
  fill_in_defaults(&s->settings);
  s->settings.limits.interpreter =
      heap_copy(&(interpreter_state){.samples_at_midpoint = settings->samples_at_midpoint},
                sizeof(interpreter_state));
  s->too_many = string_format("this makes more than the limit of %.0f onsets a %s (--onset-limit)",
                              s->settings.onset_limit, settings->live ? "second" : "cycle");
  s->finished[0] = s->finished[1] = -1;
  if (settings->live && !s->settings.is_ticked_by_host && !pipe_open(s->finished, PIPE_NONBLOCKING))
    log_warning("cannot make a pipe: %s", strerror(errno));
  mutex_init(&s->lock);
  condition_init(&s->wake);
  s->slot_table = slot_table_new(&default_routing);
  s->state = controls_empty();
  s->posted = heap_new_bytes(MAX_POSTED_NUMBERS * sizeof(posted_number));
  s->lookahead = s->settings.latency + SEND_MARGIN + SEND_BATCH;
  timeline_restart(&s->timeline, (tempo){.cps = s->settings.cps});
  s->tempo_source.commanded = s->settings.cps;
  s->editor = editor_new();
  s->scheduler = scheduler_new(s);
  return s;
}

// Call it with the lock held.
static void sequencer_wake(sequencer *s) {
  s->is_woken = true;
  condition_signal(&s->wake);
}

void sequencer_close(sequencer *s) {
  mutex_lock(&s->lock);
  s->is_closing = true;
  sequencer_wake(s);
  bool has_thread = s->has_thread;
  mutex_unlock(&s->lock);
  if (has_thread)
    thread_join_collected(s->thread);
  for (const routing_list *each = s->pending.replaced; each; each = each->next)
    routing_close(each->routing);
  for (size_t i = 0; i < s->slot_table->stream_count; i++)
    routing_close(s->slot_table->streams[i].routing);
  router_close(&s->router);
  pipe_close(s->finished);
}

bool sequencer_is_live(const sequencer *s) { return s->settings.live; }

const sequencer_settings *sequencer_get_settings(const sequencer *s) { return &s->settings; }

struct editor *sequencer_editor(const sequencer *s) {
  return s->editor;
}

void sequencer_note_failure(sequencer *s) { s->has_failed = true; }

bool sequencer_has_failed(const sequencer *s) { return s->has_failed; }

static double sequencer_now(const sequencer *s) {
  return s->settings.clock ? *s->settings.clock : clock_now();
}

// ---- The budget of one slot for one slice ----

// A query may always make this many intermediate events, however low the limit on onsets is.
enum { MIN_EVENTS = 1 << 16 };

guard_limits sequencer_slice_limits(const sequencer *s) {
  guard_limits limits = s->settings.limits;
  if (!s->settings.live)
    return limits;
  // Half of the latency, so that the other slots are still in time after one has used it all.
  double budget = fmax(s->settings.latency / 2, 0.01);
  limits.seconds = limits.seconds > 0 ? fmin(limits.seconds, budget) : budget;
  limits.interrupt = NULL;
  limits.too_slow = TOO_SLOW_MESSAGE;
  return limits;
}

slice_request sequencer_slice_request(const sequencer *s, const controls *state, double cps,
                                      double step) {
  slice_request made = {.wanted =
                            s->settings.limits.interpreter->uses_buses ? WANT_ALL : WANT_ONSETS,
                        .state = state,
                        .cps = cps,
                        .trigger = rational_whole(0),
                        .window = fmax(1, step),
                        .max_onsets = s->settings.onset_limit * fmax(1, step),
                        .too_many = s->too_many,
                        .is_live = s->settings.live};
  if (s->settings.live && cps > 0) {
    // Too many onsets are noticed within a twentieth of a second, but one big chord is allowed.
    made.window = fmax(1, floor(SLICES_PER_CYCLE * cps / 20)) / SLICES_PER_CYCLE;
    made.max_onsets = fmax(made.max_onsets * made.window / cps, fmin(made.max_onsets, 1000));
  }
  // A query that makes far more events is stopped early, before it fills the heap.
  made.max_events = (size_t)fmin(fmax(2 * made.max_onsets, MIN_EVENTS), 1e15);
  return made;
}

// ---- Outputs, and the host's functions ----

router *sequencer_router(sequencer *s) { return &s->router; }

void sequencer_set_osc_opener(sequencer *s, const osc_opener *opener) { s->osc_opener = opener; }

const osc_opener *sequencer_osc_opener(const sequencer *s) { return s->osc_opener; }

void sequencer_add_output(sequencer *s, output *out) { router_add(&s->router, out); }

void sequencer_add_route(sequencer *s, const char *sound, output *out) {
  router_add_route(&s->router, sound, out);
}

void sequencer_set_fallback(sequencer *s, output *(*open)(void *data), void *data) {
  s->fallback.open = open;
  s->fallback.data = data;
}

output *sequencer_open_fallback(sequencer *s) {
  return s->fallback.open ? s->fallback.open(s->fallback.data) : NULL;
}

void sequencer_set_link_switch(sequencer *s, void (*turn)(void *data, bool on), void *data) {
  s->link.turn = turn;
  s->link.data = data;
}

void sequencer_switch_link(sequencer *s, bool on) {
  if (s->link.turn)
    s->link.turn(s->link.data, on);
}

void sequencer_on_stream_start(sequencer *s, void (*notify)(void *data, const routing *started),
                               void *data) {
  s->stream_start.notify = notify;
  s->stream_start.data = data;
}

void sequencer_notify_stream_start(sequencer *s, const routing *started) {
  if (s->stream_start.notify)
    s->stream_start.notify(s->stream_start.data, started);
}

// ---- The scheduler's thread ----

// False when the sequencer is closing.
static bool wait_until(sequencer *s, double when) {
  mutex_lock(&s->lock);
  while (!s->is_woken && condition_wait_until(&s->wake, &s->lock, when))
    continue;
  s->is_woken = false;
  bool goes_on = !s->is_closing;
  mutex_unlock(&s->lock);
  return goes_on;
}

static void *run_scheduler(void *data) {
  sequencer *s = data;
  for (double next = 0; wait_until(s, next);) {
    double now = clock_now();
    next = scheduler_tick(s->scheduler, now);
    // However many changes arrive, they are handled in batches.
    clock_sleep_until(fmin(next, now + SEND_BATCH));
  }
  scheduler_finish(s->scheduler);
  return NULL;
}

static void start_if_needed(sequencer *s) {
  mutex_lock(&s->lock);
  bool starts = s->is_started && s->has_music && !s->has_thread && !s->settings.is_ticked_by_host;
  s->has_thread |= starts;
  mutex_unlock(&s->lock);
  if (starts && !thread_start_collected(&s->thread, run_scheduler, s)) {
    log_error("cannot start the clock: the system has no thread to spare");
    mutex_lock(&s->lock);
    s->has_thread = false;
    mutex_unlock(&s->lock);
  }
}

void sequencer_start(sequencer *s) {
  mutex_lock(&s->lock);
  s->is_started = true;
  mutex_unlock(&s->lock);
  start_if_needed(s);
}

void sequencer_count_cycles(sequencer *s) {
  mutex_lock(&s->lock);
  s->has_music |= s->settings.cycles > 0;
  mutex_unlock(&s->lock);
  start_if_needed(s);
}

void sequencer_set_evaluating(sequencer *s, bool evaluating) {
  s->evaluation_start = evaluating ? heap_allocated_bytes() : 0;
  mutex_lock(&s->lock);
  if (evaluating)
    sequencer_wake(s);
  mutex_unlock(&s->lock);
}

size_t sequencer_evaluation_start(const sequencer *s) { return s->evaluation_start; }

double sequencer_tick(sequencer *s) { return scheduler_tick(s->scheduler, sequencer_now(s)); }

void sequencer_set_finished(sequencer *s) {
  s->is_finished = true;
  if (s->finished[1] >= 0 && !pipe_notify(s->finished[1]))
    log_warning("cannot tell that the last cycle has been played");
}

bool sequencer_is_finished(sequencer *s) { return s->is_finished; }

int sequencer_finished_descriptor(sequencer *s) { return s->finished[0]; }

bool sequencer_render(sequencer *s, rational cycles) {
  if (rational_sign(cycles) <= 0)
    return !s->has_failed;
  s->settings.cycles = rational_to_double(cycles);
  s->is_started = s->has_music = true;
  for (double now = 0; !s->is_finished && isfinite(now);)
    now = scheduler_tick(s->scheduler, now);
  return !s->has_failed;
}

// ---- Publishing changes ----

const slot_table *sequencer_slot_table(sequencer *s) {
  mutex_lock(&s->lock);
  const slot_table *latest = s->slot_table;
  mutex_unlock(&s->lock);
  return latest;
}

static void merge_pending(pending_change *into, const pending_change *later) {
  if (later->cps > 0)
    into->cps = later->cps;
  if (later->jumps)
    into->cycle = later->cycle;
  into->jumps |= later->jumps;
  into->hushes |= later->hushes;
  into->is_urgent |= later->is_urgent;
  once_request **onces = &into->onces;
  while (*onces)
    onces = &(*onces)->next;
  *onces = later->onces;
  routing_list **routings = &into->replaced;
  while (*routings)
    routings = &(*routings)->next;
  *routings = later->replaced;
}

bool sequencer_publish(sequencer *s, const slot_table *base, const slot_table *made,
                       const controls *settings, const pending_change *asked) {
  if (settings)
    sequencer_state(s); // so that a number posted earlier does not replace these later
  mutex_lock(&s->lock);
  bool waits = s->is_running && rational_sign(s->settings.quantize) > 0;
  const controls **home = waits ? &s->pending.settings : &s->state, *old = *home;
  mutex_unlock(&s->lock);
  const controls *merged = settings && old ? controls_union(NULL, settings, old) : settings;
  bool has_music = asked->onces || slot_table_count_playing(made);
  mutex_lock(&s->lock);
  bool is_current = s->slot_table == base && (!merged || *home == old);
  if (is_current) {
    s->pending.is_urgent |= asked->cps > CORRECTION_RATIO * timeline_latest(&s->timeline).cps;
    s->slot_table = made;
    *home = merged ? merged : *home;
    merge_pending(&s->pending, asked);
    s->has_change = true;
    s->has_music |= has_music;
    sequencer_wake(s);
  }
  mutex_unlock(&s->lock);
  start_if_needed(s);
  return is_current;
}

// ---- The scheduler's side of a change ----

bool sequencer_may_begin(sequencer *s, double *cps, bool *follows) {
  mutex_lock(&s->lock);
  bool begins = s->is_started && s->has_music;
  *follows = s->has_outside;
  *cps = s->pending.cps > 0 ? s->pending.cps : s->settings.cps;
  if (begins && *follows)
    s->pending.cps = 0; // a player who joins others takes their tempo
  mutex_unlock(&s->lock);
  return begins;
}

sequencer_updates sequencer_poll(sequencer *s, double lookahead) {
  mutex_lock(&s->lock);
  sequencer_updates found = {s->has_change, s->pending.is_urgent, s->has_new_state};
  s->has_new_state = false;
  s->lookahead = lookahead;
  mutex_unlock(&s->lock);
  return found;
}

pending_change sequencer_collect_change(sequencer *s, bool is_due, tempo current,
                                        const slot_table **made) {
  mutex_lock(&s->lock);
  *made = s->slot_table;
  pending_change requested = s->pending;
  if (current.cps == 0) // an outside clock has stopped, and only it may start the music again
    requested.cps = 0;
  if (is_due) {
    s->pending = (pending_change){0};
    s->has_change = false;
    if (requested.cps > 0)
      s->tempo_source = (tempo_source){NULL, requested.cps};
    // An approximate timeline, for other threads to read until the exact one is published.
    tempo coming = {current.time,
                    requested.jumps ? rational_to_double(requested.cycle) : current.cycle,
                    requested.cps > 0 ? requested.cps : current.cps};
    if (requested.jumps)
      timeline_restart(&s->timeline, coming);
    else if (coming.cps != current.cps)
      timeline_add(&s->timeline, coming);
  }
  s->pending.onces = NULL;
  mutex_unlock(&s->lock);
  return requested;
}

bool sequencer_collect_outside_tempo(sequencer *s, tempo *outside) {
  mutex_lock(&s->lock);
  bool has_outside = s->has_outside;
  *outside = s->outside;
  s->has_outside = false;
  if (has_outside)
    timeline_restart(&s->timeline, *outside);
  mutex_unlock(&s->lock);
  return has_outside;
}

void sequencer_publish_timeline(sequencer *s, const timeline *line) {
  mutex_lock(&s->lock);
  s->timeline = *line;
  s->is_running = true;
  mutex_unlock(&s->lock);
}

void sequencer_publish_tempo_source(sequencer *s, const slot_version *version) {
  mutex_lock(&s->lock);
  s->tempo_source.version = version;
  mutex_unlock(&s->lock);
}

void sequencer_publish_onces(sequencer *s, const pattern *onces) { s->onces = onces; }

const pattern *sequencer_onces(const sequencer *s) { return s->onces; }

// ---- The tempo and the position, for threads other than the scheduler's ----

tempo sequencer_tempo(sequencer *s) {
  double now = sequencer_now(s);
  mutex_lock(&s->lock);
  tempo steady = timeline_latest(&s->timeline);
  if (s->has_outside)
    steady = s->outside;
  else if (s->is_running)
    steady = timeline_tempo_at(&s->timeline, now);
  else
    steady = (tempo){now, 0, s->pending.cps > 0 ? s->pending.cps : steady.cps};
  mutex_unlock(&s->lock);
  return steady;
}

double sequencer_cps(sequencer *s) {
  mutex_lock(&s->lock);
  double cps = s->pending.cps > 0 ? s->pending.cps
               : s->has_outside   ? s->outside.cps
                                  : timeline_latest(&s->timeline).cps;
  mutex_unlock(&s->lock);
  return cps;
}

tempo_source sequencer_tempo_source(sequencer *s) {
  mutex_lock(&s->lock);
  tempo_source latest = s->tempo_source;
  mutex_unlock(&s->lock);
  return latest;
}

metre sequencer_metre(sequencer *s) {
  mutex_lock(&s->lock);
  metre counted = s->slot_table->streams[s->slot_table->chosen].routing->metre;
  mutex_unlock(&s->lock);
  return counted;
}

void sequencer_follow(sequencer *s, tempo outside) {
  if (!(outside.cps == 0 || sequencer_allows_cps(outside.cps)) || !isfinite(outside.time) ||
      !(fabs(outside.cycle) <= SEQUENCER_LAST_CYCLE))
    return;
  mutex_lock(&s->lock);
  s->outside = outside;
  s->has_outside = true;
  sequencer_wake(s);
  mutex_unlock(&s->lock);
}

rational instant_at(double cycle, rational quantum) {
  if (rational_sign(quantum) <= 0)
    quantum = rational_of(1, 4096);
  rational count = rational_ceiling(rational_divide(rational_from_double(cycle), quantum));
  return rational_reduce(rational_multiply(count, quantum));
}

// Gives the cycle that sounds now, or with `ahead` the one that the scheduler has reached.
static rational find_cycle(sequencer *s, bool ahead) {
  double now = sequencer_now(s);
  mutex_lock(&s->lock);
  bool stands = s->pending.jumps || !s->is_running;
  rational standing = s->pending.jumps ? s->pending.cycle : rational_whole(0);
  double cycle = timeline_cycle_at(&s->timeline, ahead ? now + s->lookahead : now);
  mutex_unlock(&s->lock);
  return stands ? standing : instant_at(cycle, ahead ? s->settings.quantize : rational_whole(0));
}

rational sequencer_cycle(sequencer *s) { return find_cycle(s, false); }

rational sequencer_next_instant(sequencer *s) { return find_cycle(s, true); }

const char *sequencer_tempo_fault(double cps) {
  if (isnan(cps))
    return "this tempo is not a number";
  return string_format("the tempo must be from 0.000001 to 1000 cycles a second, not %g", cps);
}

// ---- The shared state ----

static const controls *read_state(sequencer *s, size_t *posted_count) {
  mutex_lock(&s->lock);
  const controls *state = s->state;
  *posted_count = s->posted_count;
  mutex_unlock(&s->lock);
  return state;
}

// False if the state is no longer `old`. With `must_requery`, the scheduler queries its slices
// again.
static bool swap_state(sequencer *s, const controls *old, const controls *made, bool must_requery) {
  mutex_lock(&s->lock);
  bool is_current = s->state == old;
  if (is_current)
    s->state = made;
  if (is_current && must_requery) {
    s->has_new_state = true;
    sequencer_wake(s);
  }
  mutex_unlock(&s->lock);
  return is_current;
}

static bool absorb_posted(sequencer *s, const controls *old, size_t count) {
  controls *made = controls_copy(NULL, old, count);
  mutex_lock(&s->lock);
  bool fits = s->state == old && s->posted_count <= count;
  if (fits) {
    for (size_t i = 0; i < s->posted_count; i++)
      controls_set(made, (control){s->posted[i].key, from_double(s->posted[i].number)});
    s->state = made;
    s->posted_count = 0;
  }
  mutex_unlock(&s->lock);
  return fits;
}

const controls *sequencer_state(sequencer *s) {
  size_t posted_count = 0;
  const controls *state = read_state(s, &posted_count);
  for (bool absorbed = false; posted_count && !absorbed; state = read_state(s, &posted_count))
    absorbed = absorb_posted(s, state, posted_count);
  return state;
}

const controls *sequencer_coming_state(sequencer *s) {
  mutex_lock(&s->lock);
  const controls *waiting = s->pending.settings;
  mutex_unlock(&s->lock);
  return waiting ? controls_union(NULL, waiting, sequencer_state(s)) : sequencer_state(s);
}

void sequencer_add_to_state(sequencer *s, const controls *settings) {
  for (;;) {
    const controls *old = sequencer_state(s);
    if (swap_state(s, old, controls_union(NULL, settings, old), true))
      return;
  }
}

void sequencer_set_number(sequencer *s, const char *key, double number) {
  symbol name = symbol_of(key);
  mutex_lock(&s->lock);
  size_t i = 0;
  while (i < s->posted_count && s->posted[i].key != name)
    i++;
  if (i < MAX_POSTED_NUMBERS) {
    s->posted[i] = (posted_number){name, number};
    s->posted_count += i == s->posted_count;
  }
  s->has_new_state = true;
  sequencer_wake(s);
  mutex_unlock(&s->lock);
}

static bool has_room_for(const controls *state, const char *key) {
  for (uint32_t i = 0; state->count >= MAX_STATE_KEYS && i < state->count; i++)
    if (strcmp(state->entries[i].key, key) == 0)
      return true;
  return state->count < MAX_STATE_KEYS;
}

void sequencer_set_state(sequencer *s, const char *key, value item) {
  for (;;) {
    const controls *old = sequencer_state(s);
    if (!has_room_for(old, key)) {
      log_warning_once("no more than %d control names can be kept; new ones are ignored",
                       MAX_STATE_KEYS);
      return;
    }
    if (swap_state(s, old, controls_with(NULL, old, symbol_of(key), item), true))
      return;
  }
}

typedef struct {
  sequencer *sequencer;
  track *track;
  event *event;
} resolve_job;

static value advance(sequencer *s, value stateful) {
  for (;;) {
    const controls *old = sequencer_state(s);
    const datum *result = to_data(apply1(from_function(stateful.function), from_controls(old)));
    const controls *made = value_keep(from_controls(to_controls(result->fields[0]))).controls;
    value resolved = control_value(result->fields[1]);
    if (swap_state(s, old, made, false))
      return resolved;
  }
}

static void resolve_controls(void *data) {
  const resolve_job *job = data;
  guard_note(&job->track->version->where);
  guard_attribute(job->track->version);
  const controls *sorted = controls_sorted(&job->track->query->arena, job->event->value.controls);
  controls *made = controls_new(&job->track->query->arena, sorted->count);
  for (uint32_t i = 0; i < sorted->count; i++) {
    control each = sorted->entries[i];
    while (has_kind(each.value, KIND_STATEFUL) && event_has_onset(job->event)) {
      guard_step();
      each.value = advance(job->sequencer, each.value);
    }
    if (!has_kind(each.value, KIND_STATEFUL))
      made->entries[made->count++] = each;
  }
  job->event->value = from_controls(made);
}

bool sequencer_resolve_stateful(sequencer *s, track *t, event *e, const guard_limits *limits,
                                failure *failed) {
  size_t before = guard_now.retained_bytes;
  bool resolved = guard_run(limits, resolve_controls, &(resolve_job){s, t, e}, failed);
  t->retained_bytes += guard_now.retained_bytes - before;
  return resolved;
}
