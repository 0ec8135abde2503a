// The stage's life, its thread, and the hand-over of changes to the scheduler.
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <time.h>
#include <unistd.h>

#include "runtime/clock/backstage.h"
#include "runtime/system/clock.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const wiring default_wiring = {.uses_house = true,
                                      .bus_port = USUAL_BUS_PORT,
                                      .metre = {4, 4},
                                      .control_host = "127.0.0.1",
                                      .control_port = 6010};

static void fill_in_defaults(stage_settings *settings) {
  if (settings->cps <= 0)
    settings->cps = 0.575;
  if (settings->latency <= 0)
    settings->latency = 0.06;
  if (settings->onset_limit <= 0)
    settings->onset_limit = settings->live ? 200000 : 1000000;
}

stage *stage_new(const stage_settings *settings) {
  stage *s = heap_new(sizeof *s);
  s->settings = *settings;
  fill_in_defaults(&s->settings);
  s->too_many = string_format("this makes more than the limit of %.0f onsets a %s (--onset-limit)",
                              s->settings.onset_limit, settings->live ? "second" : "cycle");
  s->finished[0] = s->finished[1] = -1;
  if (settings->live && pipe2(s->finished, O_CLOEXEC | O_NONBLOCK) != 0)
    log_warning("cannot make a pipe: %s", strerror(errno));
  pthread_mutex_init(&s->lock, NULL);
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&s->wake, &attributes);
  pthread_condattr_destroy(&attributes);
  s->lineup = lineup_new(&default_wiring);
  s->state = controls_empty();
  s->posted = heap_new_bytes(POSTED_LIMIT * sizeof(posted_number));
  s->lead = s->settings.latency + SEND_MARGIN + SEND_BATCH;
  timeline_restart(&s->timeline, (tempo){.cps = s->settings.cps});
  s->scheduler = scheduler_new(s);
  return s;
}

void stage_close(stage *s) {
  pthread_mutex_lock(&s->lock);
  s->is_closing = true;
  stage_wake(s);
  bool has_thread = s->has_thread;
  pthread_mutex_unlock(&s->lock);
  if (has_thread)
    heap_join_thread(s->thread);
  for (const retired *each = s->cues.retired; each; each = each->next)
    wiring_close(each->wiring);
  for (size_t i = 0; i < s->lineup->stream_count; i++)
    wiring_close(s->lineup->streams[i].wiring);
  outlets_close(&s->outlets);
  for (int i = 0; i < 2; i++)
    if (s->finished[i] >= 0)
      close(s->finished[i]);
}

bool stage_is_live(const stage *s) { return s->settings.live; }

double stage_now(const stage *s) { return s->settings.clock ? *s->settings.clock : clock_now(); }

// ---- Outputs ----

void stage_add_output(stage *s, output *out) { outlets_add(&s->outlets, out); }

void stage_add_route(stage *s, const char *sound, output *out) {
  outlets_add_route(&s->outlets, sound, out);
}

void stage_set_standby(stage *s, output *(*open)(void *data), void *data) {
  s->standby.open = open;
  s->standby.data = data;
}

output *stage_open_standby(stage *s) {
  return s->standby.open ? s->standby.open(s->standby.data) : NULL;
}

void stage_set_link_switch(stage *s, void (*turn)(void *data, bool on), void *data) {
  s->link.turn = turn;
  s->link.data = data;
}

void stage_set_opener(stage *s, void (*open)(void *data, const wiring *started), void *data) {
  s->opener.open = open;
  s->opener.data = data;
}

// ---- The scheduler's thread ----

void stage_wake(stage *s) {
  s->is_woken = true;
  pthread_cond_signal(&s->wake);
}

// False once the stage is closing.
static bool wait_until(stage *s, double when) {
  struct timespec until = clock_timespec(when);
  pthread_mutex_lock(&s->lock);
  while (!s->is_woken && pthread_cond_timedwait(&s->wake, &s->lock, &until) == 0)
    continue;
  s->is_woken = false;
  bool goes_on = !s->is_closing;
  pthread_mutex_unlock(&s->lock);
  return goes_on;
}

static void *keep_time(void *data) {
  stage *s = data;
  for (double next = 0; wait_until(s, next);) {
    double now = clock_now();
    next = scheduler_tick(s->scheduler, now);
    // However many changes pour in, they are taken a batch at a time.
    clock_sleep_until(fmin(next, now + SEND_BATCH));
  }
  scheduler_finish(s->scheduler);
  return NULL;
}

static void start_if_needed(stage *s) {
  pthread_mutex_lock(&s->lock);
  bool starts = s->is_started && s->has_music && !s->has_thread && !s->settings.clock;
  s->has_thread |= starts;
  pthread_mutex_unlock(&s->lock);
  if (starts && !heap_start_thread(&s->thread, keep_time, s)) {
    log_error("cannot start the clock: the system has no thread to spare");
    pthread_mutex_lock(&s->lock);
    s->has_thread = false;
    pthread_mutex_unlock(&s->lock);
  }
}

void stage_start(stage *s) {
  pthread_mutex_lock(&s->lock);
  s->is_started = true;
  pthread_mutex_unlock(&s->lock);
  start_if_needed(s);
}

void stage_count_cycles(stage *s) {
  pthread_mutex_lock(&s->lock);
  s->has_music |= s->settings.cycles > 0;
  pthread_mutex_unlock(&s->lock);
  start_if_needed(s);
}

void stage_brace(stage *s, bool evaluating) {
  s->calm_bytes = evaluating ? heap_taken_bytes() : 0;
  pthread_mutex_lock(&s->lock);
  if (evaluating)
    stage_wake(s);
  pthread_mutex_unlock(&s->lock);
}

double stage_tick(stage *s) { return scheduler_tick(s->scheduler, stage_now(s)); }

bool stage_is_finished(stage *s) { return s->is_finished; }

int stage_finished_descriptor(stage *s) { return s->finished[0]; }

bool stage_render(stage *s, rational cycles) {
  if (rational_sign(cycles) <= 0)
    return !s->has_failed;
  s->settings.cycles = rational_to_double(cycles);
  s->is_started = s->has_music = true;
  for (double now = 0; !s->is_finished && isfinite(now);)
    now = scheduler_tick(s->scheduler, now);
  return !s->has_failed;
}

// ---- Handing over ----

const lineup *stage_lineup(stage *s) {
  pthread_mutex_lock(&s->lock);
  const lineup *latest = s->lineup;
  pthread_mutex_unlock(&s->lock);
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

bool stage_publish(stage *s, const lineup *base, const lineup *made, const controls *settings,
                   const cues *asked) {
  if (settings)
    stage_state(s); // so that no number posted earlier is laid over them
  pthread_mutex_lock(&s->lock);
  bool waits = s->is_running && rational_sign(s->settings.quantize) > 0;
  const controls **home = waits ? &s->cues.settings : &s->state, *old = *home;
  pthread_mutex_unlock(&s->lock);
  const controls *merged = settings && old ? controls_union(NULL, settings, old) : settings;
  bool has_music = asked->singles || lineup_count_playing(made);
  pthread_mutex_lock(&s->lock);
  bool is_current = s->lineup == base && (!merged || *home == old);
  if (is_current) {
    s->lineup = made;
    *home = merged ? merged : *home;
    merge_cues(&s->cues, asked);
    s->has_change = true;
    s->has_music |= has_music;
    stage_wake(s);
  }
  pthread_mutex_unlock(&s->lock);
  start_if_needed(s);
  return is_current;
}
