// The stage's life, its thread, and the hand-over of changes to the scheduler.
#include <errno.h>
#include <math.h>

#include "platform/clock.h"
#include "platform/pipe.h"
#include "runtime/scheduler/internal.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const routing default_routing = {.uses_default_outputs = true,
                                        .bus_port = USUAL_BUS_PORT,
                                        .metre = {4, 4},
                                        .control_host = "127.0.0.1",
                                        .control_port = 6010};

static void fill_in_defaults(sequencer_settings *settings) {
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
  s->too_many = string_format("this makes more than the limit of %.0f onsets a %s (--onset-limit)",
                              s->settings.onset_limit, settings->live ? "second" : "cycle");
  s->finished[0] = s->finished[1] = -1;
  if (settings->live && !pipe_open(s->finished, PIPE_NONBLOCKING))
    log_warning("cannot make a pipe: %s", strerror(errno));
  mutex_init(&s->lock);
  condition_init(&s->wake);
  s->slot_table = slot_table_new(&default_routing);
  s->state = controls_empty();
  s->posted = heap_new_bytes(MAX_POSTED_NUMBERS * sizeof(posted_number));
  s->lead = s->settings.latency + SEND_MARGIN + SEND_BATCH;
  timeline_restart(&s->timeline, (tempo){.cps = s->settings.cps});
  s->scheduler = scheduler_new(s);
  return s;
}

void sequencer_close(sequencer *s) {
  mutex_lock(&s->lock);
  s->is_closing = true;
  sequencer_wake(s);
  bool has_thread = s->has_thread;
  mutex_unlock(&s->lock);
  if (has_thread)
    thread_join_collected(s->thread);
  for (const retired *each = s->cues.retired; each; each = each->next)
    routing_close(each->routing);
  for (size_t i = 0; i < s->slot_table->stream_count; i++)
    routing_close(s->slot_table->streams[i].routing);
  router_close(&s->router);
  pipe_close(s->finished);
}

bool sequencer_is_live(const sequencer *s) { return s->settings.live; }

double sequencer_now(const sequencer *s) {
  return s->settings.clock ? *s->settings.clock : clock_now();
}

// ---- Outputs ----

void sequencer_add_output(sequencer *s, output *out) { router_add(&s->router, out); }

void sequencer_add_route(sequencer *s, const char *sound, output *out) {
  router_add_route(&s->router, sound, out);
}

void sequencer_set_fallback(sequencer *s, output *(*open)(void *data), void *data) {
  s->standby.open = open;
  s->standby.data = data;
}

output *sequencer_open_fallback(sequencer *s) {
  return s->standby.open ? s->standby.open(s->standby.data) : NULL;
}

void sequencer_set_link_switch(sequencer *s, void (*turn)(void *data, bool on), void *data) {
  s->link.turn = turn;
  s->link.data = data;
}

void sequencer_set_opener(sequencer *s, void (*open)(void *data, const routing *started),
                          void *data) {
  s->opener.open = open;
  s->opener.data = data;
}

// ---- The scheduler's thread ----

void sequencer_wake(sequencer *s) {
  s->is_woken = true;
  condition_signal(&s->wake);
}

// False once the stage is closing.
static bool wait_until(sequencer *s, double when) {
  mutex_lock(&s->lock);
  while (!s->is_woken && condition_wait_until(&s->wake, &s->lock, when))
    continue;
  s->is_woken = false;
  bool goes_on = !s->is_closing;
  mutex_unlock(&s->lock);
  return goes_on;
}

static void *keep_time(void *data) {
  sequencer *s = data;
  for (double next = 0; wait_until(s, next);) {
    double now = clock_now();
    next = scheduler_tick(s->scheduler, now);
    // However many changes pour in, they are taken a batch at a time.
    clock_sleep_until(fmin(next, now + SEND_BATCH));
  }
  scheduler_finish(s->scheduler);
  return NULL;
}

static void start_if_needed(sequencer *s) {
  mutex_lock(&s->lock);
  bool starts = s->is_started && s->has_music && !s->has_thread && !s->settings.clock;
  s->has_thread |= starts;
  mutex_unlock(&s->lock);
  if (starts && !thread_start_collected(&s->thread, keep_time, s)) {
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
  s->calm_bytes = evaluating ? heap_taken_bytes() : 0;
  mutex_lock(&s->lock);
  if (evaluating)
    sequencer_wake(s);
  mutex_unlock(&s->lock);
}

double sequencer_tick(sequencer *s) { return scheduler_tick(s->scheduler, sequencer_now(s)); }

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

// ---- Handing over ----

const slot_table *sequencer_slot_table(sequencer *s) {
  mutex_lock(&s->lock);
  const slot_table *latest = s->slot_table;
  mutex_unlock(&s->lock);
  return latest;
}

static void merge_cues(cues *into, const cues *later) {
  if (later->cps > 0)
    into->cps = later->cps;
  if (later->jumps)
    into->cycle = later->cycle;
  into->jumps |= later->jumps;
  into->hushes |= later->hushes;
  into->is_urgent |= later->is_urgent;
  single **singles = &into->singles;
  while (*singles)
    singles = &(*singles)->next;
  *singles = later->singles;
  retired **wirings = &into->retired;
  while (*wirings)
    wirings = &(*wirings)->next;
  *wirings = later->retired;
}

bool sequencer_publish(sequencer *s, const slot_table *base, const slot_table *made,
                       const controls *settings, const cues *asked) {
  if (settings)
    sequencer_state(s); // so that no number posted earlier is laid over them
  mutex_lock(&s->lock);
  bool waits = s->is_running && rational_sign(s->settings.quantize) > 0;
  const controls **home = waits ? &s->cues.settings : &s->state, *old = *home;
  mutex_unlock(&s->lock);
  const controls *merged = settings && old ? controls_union(NULL, settings, old) : settings;
  bool has_music = asked->singles || slot_table_count_playing(made);
  mutex_lock(&s->lock);
  bool is_current = s->slot_table == base && (!merged || *home == old);
  if (is_current) {
    s->slot_table = made;
    *home = merged ? merged : *home;
    merge_cues(&s->cues, asked);
    s->has_change = true;
    s->has_music |= has_music;
    sequencer_wake(s);
  }
  mutex_unlock(&s->lock);
  start_if_needed(s);
  return is_current;
}
