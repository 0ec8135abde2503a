// The engine turns messages into requests, and requests into voices on orbits.
//
// The sending thread makes each voice and passes it through a ring buffer. The audio thread keeps
// the requests in order of time, plays them, and gives finished voices back on a lock-free stack.
#include "runtime/synth/engine.h"

#include <stdio.h>

#include "runtime/base/log.h"
#include "runtime/synth/builtin.h"
#include "runtime/synth/master.h"
#include "runtime/synth/orbit.h"
#include "runtime/synth/request_queue.h"
#include "runtime/synth/ring_buffer.h"

enum {
  VOICE_ROOM = MAX_VOICES + 64, // the rest is for those that are fading out
  MAX_IN_TRANSIT = 2048,
  PANIC_ROOM = 8, // kept free in the ring buffer, so that a panic always gets through
  MAX_VOICE_BYTES = 512 << 20,
  MAX_SOUND_NAME = 255,
};

static const double quick_fade = 0.008;
static const double max_lateness = 0.25; // seconds after which a note is better left out
static const double max_loading_seconds = 10;
static const double max_seconds_ahead = 600; // notes further ahead would only take up room

// Shares of the time that the sound lasts. Above the first, the work is cut down to the second.
static const double max_load = 0.7, safe_load = 0.5;
static const double load_averaging_seconds = 0.1;

// So little work is never the cause of a high load; a stall of the computer is.
static const double min_work_allowed = 200;

// Longer than the delay of several spectral effects together.
static const double min_voice_seconds = 0.25;

struct engine {
  engine_settings settings;
  voice_settings voice_settings;
  spectral_plan *plan;
  sounds *sounds;
  orbit *orbits[ORBIT_COUNT];
  ring_buffer in_transit;
  uint64_t sent;          // requests; the sender's
  size_t voice_bytes;     // the sender's
  _Atomic uint64_t done;  // requests played or dropped
  _Atomic uint64_t quiet; // `done`, when there was last nothing to hear
  voice *_Atomic finished;

  // The audio thread writes a report while the flag is clear, and the sender reads it while it is
  // set.
  atomic_bool has_report;
  char reported_slot[SLOT_NAME_SIZE];
  bool was_too_slow; // or else there were too many voices

  // The audio thread's.
  uint64_t panic_serial; // notes sent before this are dropped
  double buses[BUS_COUNT];
  double load, work_allowed;
  block *outputs;
  master_limiter limiter;
  size_t sounding;
  voice *voices[VOICE_ROOM]; // oldest first
  request_queue queue;
};

int engine_lag(double rate) { return limiter_delay(rate) + BLOCK; }

engine *engine_new(const engine_settings *settings) {
  engine *e = calloc(1, sizeof *e);
  if (!e)
    return NULL;
  e->settings = *settings;
  e->plan = spectral_plan_new();
  e->voice_settings = (voice_settings){settings->rate, settings->speakers, e->plan};
  e->work_allowed = INFINITY;
  e->sounds = sounds_new(settings->samples, settings->rate, settings->loads_in_background);
  e->outputs = blocks_new((size_t)settings->outputs);
  e->limiter.held = blocks_new((size_t)settings->outputs);
  bool is_made = e->sounds && e->outputs && e->limiter.held &&
                 ring_buffer_open(&e->in_transit, sizeof(request), MAX_IN_TRANSIT);
  for (int i = 0; is_made && i < ORBIT_COUNT; i++)
    is_made = (e->orbits[i] = orbit_new(settings->speakers, settings->rate)) != NULL;
  if (is_made)
    return e;
  engine_free(e);
  return NULL;
}

// Gives a voice back to the sending thread.
static void retire(engine *e, voice *v) {
  if (!v)
    return;
  sound_release(&v->sound);
  v->next = e->finished;
  while (!atomic_compare_exchange_weak(&e->finished, &v->next, v))
    continue;
}

void engine_free(engine *e) {
  for (request left;
       ring_buffer_take(&e->in_transit, &left) || request_queue_pop(&e->queue, INFINITY, &left);)
    retire(e, left.voice);
  while (e->sounding > 0)
    retire(e, e->voices[--e->sounding]);
  engine_tidy(e);
  for (int i = 0; i < ORBIT_COUNT && e->orbits[i]; i++)
    orbit_free(e->orbits[i]);
  if (e->sounds)
    sounds_free(e->sounds);
  spectral_plan_free(e->plan);
  ring_buffer_close(&e->in_transit);
  free(e->outputs);
  free(e->limiter.held);
  free(e);
}

// ---- Sending ----

void engine_tidy(engine *e) {
  for (voice *v = atomic_exchange(&e->finished, NULL), *next; v; v = next) {
    next = v->next;
    e->voice_bytes -= v->bytes;
    voice_free(v);
  }
  if (!e->has_report)
    return;
  if (e->was_too_slow)
    log_warning_once("slot %s is more than this computer can play, so its oldest notes are ended "
                     "early; use fewer or shorter notes, or fewer effects",
                     e->reported_slot);
  else
    log_warning_once("no more than %d notes can sound at once, so the oldest of slot %s are ended "
                     "early",
                     MAX_VOICES, e->reported_slot);
  e->has_report = false;
}

// A message gives a note, and at most a value for each parameter's bus.
bool engine_has_room(engine *e) {
  const size_t reserve = PANIC_ROOM + PARAMETER_COUNT;
  engine_tidy(e);
  return e->sent - e->done + reserve < MAX_QUEUED_REQUESTS &&
         ring_buffer_count(&e->in_transit) + reserve < MAX_IN_TRANSIT &&
         (e->voice_bytes < MAX_VOICE_BYTES / 2 || e->sent == e->done);
}

bool engine_is_idle(const engine *e) { return e->quiet == e->sent; }

static void submit(engine *e, request r) {
  size_t reserve = r.kind == REQUEST_PANIC ? 0 : PANIC_ROOM;
  bool fits = ring_buffer_count(&e->in_transit) + reserve < MAX_IN_TRANSIT;
  if (!fits || e->sent - e->done >= MAX_QUEUED_REQUESTS)
    log_warning_once(NOTES_LEFT_OUT_MESSAGE);
  if (!fits || !isfinite(r.time)) {
    retire(e, r.voice);
    return;
  }
  r.due = r.time;
  r.serial = ++e->sent;
  ring_buffer_put(&e->in_transit, &r);
}

// Besides the parameters: those that are read here, or that act before a message is sent.
static bool has_effect(const char *key, const instrument *played) {
  static const char *const others[] = {"s", "bank", "nudge", "_id_"};
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
    if (strcmp(key, others[i]) == 0)
      return true;
  return parameters_know(key) || (played && instrument_has_control(played, key));
}

static void warn_of_ignored(const message *m, const instrument *played) {
  for (const field *f = m->fields; f < m->fields + m->count; f++) {
    const char *key = f->key + (f->key[0] == '^');
    if (!has_effect(key, played))
      log_warning_once("the control `%s` does nothing in the built-in engine", key);
  }
}

static void send_note(engine *e, const message *m, const char *sound) {
  const char *bank = message_string(m, "bank");
  bool has_bank = bank && *bank;
  char name[MAX_SOUND_NAME + 1];
  snprintf(name, sizeof name, "%s%s%s", has_bank ? bank : "", has_bank ? "_" : "", sound);
  const instrument *played = builtin_find(name).instrument;
  warn_of_ignored(m, played);
  uint64_t seed = (e->sent + 1) * UINT64_C(0x9e3779b97f4a7c15);
  voice *v =
      e->voice_bytes < MAX_VOICE_BYTES ? voice_new(&e->voice_settings, m, played, seed) : NULL;
  if (!v) {
    log_warning_once(NOTES_LEFT_OUT_MESSAGE);
    return;
  }
  e->voice_bytes += v->bytes;
  orbit_prepare(e->orbits[v->orbit], &v->parameters);
  v->sound = sounds_request_note(e->sounds, name, &v->parameters);
  submit(e, (request){REQUEST_NOTE, m->time, .voice = v});
}

void engine_panic(engine *e, double time) { submit(e, (request){REQUEST_PANIC, time}); }

void engine_send(engine *e, const message *m) {
  engine_tidy(e);
  const char *sound = m->is_onset ? message_string(m, "s") : NULL;
  if (sound && strcmp(sound, "superpanic") == 0)
    engine_panic(e, m->time);
  else if (sound)
    send_note(e, m, sound);
  for (const field *f = m->fields; f < m->fields + m->count; f++) {
    double value = f->key[0] == '^' ? message_number(m, f->key + 1, NAN) : NAN;
    if (!isnan(value) && f->kind <= FIELD_INTEGER)
      submit(e, (request){REQUEST_BUS, m->part_time, .bus = wrapped_index(f->number, BUS_COUNT),
                          .value = value});
  }
}

// ---- Ending voices early ----

// What the voices that are not fading out use: their number, or else their work.
static double usage_of(const voice *v, bool by_work) {
  return v->is_stopping ? 0 : by_work ? (double)v->work : 1;
}

static double total_usage(const engine *e, bool by_work) {
  double total = 0;
  for (size_t i = 0; i < e->sounding; i++)
    total += usage_of(e->voices[i], by_work);
  return total;
}

// The oldest voice of the slot that uses most. There must be one that is not fading out.
static voice *find_greediest(const engine *e, bool by_work) {
  struct {
    voice *oldest;
    double usage;
  } slots[VOICE_ROOM];
  size_t count = 0, greediest = 0;
  for (size_t i = 0; i < e->sounding; i++) {
    voice *v = e->voices[i];
    if (v->is_stopping)
      continue;
    size_t slot = 0;
    while (slot < count && strcmp(slots[slot].oldest->slot, v->slot) != 0)
      slot++;
    if (slot == count)
      slots[count].oldest = v, slots[count++].usage = 0;
    slots[slot].usage += usage_of(v, by_work);
    greediest = slots[slot].usage > slots[greediest].usage ? slot : greediest;
  }
  return count ? slots[greediest].oldest : NULL;
}

// Fades voices out until those that remain use no more than `allowed`.
static void shed(engine *e, bool by_work, double allowed, int wait) {
  for (double total = total_usage(e, by_work); total > allowed;) {
    voice *v = find_greediest(e, by_work);
    total -= usage_of(v, by_work);
    voice_stop(v, wait, quick_fade);
    if (!e->has_report) {
      memcpy(e->reported_slot, v->slot, sizeof v->slot);
      e->was_too_slow = by_work;
      e->has_report = true;
    }
  }
}

void engine_note_load(engine *e, double work_seconds, double sound_seconds) {
  // One stall of the computer must not look like a long overload.
  double share = lesser(work_seconds / sound_seconds, 1.5);
  e->load += (share - e->load) * lesser(sound_seconds / load_averaging_seconds, 0.25);
  if (e->load > max_load) {
    e->work_allowed =
        greater(total_usage(e, true) * safe_load / greater(e->load, share), min_work_allowed);
    e->load = safe_load;
    shed(e, true, e->work_allowed, 0);
  } else if (e->load < safe_load) {
    e->work_allowed *= 1 + 0.1 * sound_seconds; // a tenth more each second
  }
}

// ---- Playing ----

static void remove_voice(engine *e, size_t index) {
  retire(e, e->voices[index]);
  memmove(&e->voices[index], &e->voices[index + 1], (--e->sounding - index) * sizeof(voice *));
}

// If each new note of a heavy slot ended its oldest one, none might last long enough to be heard.
static bool would_end_young_voice(const engine *e, const voice *v) {
  if (e->work_allowed == INFINITY || total_usage(e, true) + usage_of(v, true) <= e->work_allowed)
    return false;
  const voice *oldest = find_greediest(e, true);
  return oldest && strcmp(oldest->slot, v->slot) == 0 &&
         (double)oldest->age < min_voice_seconds * e->settings.rate;
}

static void add_voice(engine *e, voice *v, int wait) {
  if (would_end_young_voice(e, v)) {
    retire(e, v);
    return;
  }
  if (e->sounding == VOICE_ROOM) { // so some are fading out, and the oldest of those ends now
    size_t fading = 0;
    while (!e->voices[fading]->is_stopping)
      fading++;
    remove_voice(e, fading);
  }
  e->voices[e->sounding++] = v;
  if (e->sounding > MAX_VOICES)
    shed(e, false, MAX_VOICES, wait);
  if (e->work_allowed < INFINITY)
    shed(e, true, e->work_allowed, wait);
}

static void cut_group(engine *e, const voice *cutter, int wait) {
  double group = cutter->parameters.value[PARAMETER_CUT];
  for (size_t i = 0; group != 0 && i < e->sounding; i++) {
    voice *v = e->voices[i];
    bool is_same = v->sound.recording == cutter->sound.recording &&
                   v->sound.instrument == cutter->sound.instrument;
    if (fabs(v->parameters.value[PARAMETER_CUT]) == fabs(group) && v->orbit == cutter->orbit &&
        (group > 0 || is_same))
      voice_stop(v, wait, v->parameters.value[PARAMETER_FADE_TIME]);
  }
}

// How late a note may start. A long recording is slow to load the first time, and worth waiting
// for.
static double lateness_allowed(const sample *recording) {
  return greater(max_lateness, recording ? 0.02 * sample_seconds(recording) : 0);
}

// False if the note has been put off, to `due`.
static bool start_note(engine *e, request *r, double now, int wait) {
  voice *v = r->voice;
  parameters *k = &v->parameters;
  double late = now - r->time;
  if (r->serial < e->panic_serial || late > max_loading_seconds)
    return true;
  if (!sound_is_ready(&v->sound)) {
    r->due = now + BLOCK / e->settings.rate;
    return false;
  }
  const sample *recording = v->sound.recording;
  if ((!recording && !v->sound.instrument) || late > lateness_allowed(recording))
    return true;
  if (k->value[PARAMETER_OFFSET] > 0) {
    double speed = recording ? sampler_speed(recording, k) : k->value[PARAMETER_SPEED];
    r->due = r->time += k->value[PARAMETER_OFFSET] * fabs(speed);
    k->value[PARAMETER_OFFSET] = 0;
    return r->time > now + max_seconds_ahead;
  }
  orbit_set(e->orbits[v->orbit], k);
  cut_group(e, v, wait);
  if (voice_start(v, wait)) {
    add_voice(e, v, wait);
    r->voice = NULL;
  }
  return true;
}

static void panic(engine *e, const request *r, int wait) {
  e->panic_serial = r->serial;
  for (size_t i = 0; i < e->sounding; i++)
    voice_stop(e->voices[i], wait, quick_fade);
  for (int i = 0; i < ORBIT_COUNT; i++)
    orbit_panic(e->orbits[i]);
}

static void finish(engine *e, const request *r) {
  retire(e, r->voice);
  e->done++;
}

static void admit(engine *e, request *r, double now) {
  bool is_near = r->time < now + max_seconds_ahead;
  if (is_near && e->queue.count < MAX_QUEUED_REQUESTS) {
    request_queue_add(&e->queue, r);
    return;
  }
  if (is_near)
    request_queue_displace(&e->queue, r);
  finish(e, r);
}

static void run_requests(engine *e, double now) {
  double rate = e->settings.rate;
  request r;
  for (size_t left = ring_buffer_count(&e->in_transit);
       left > 0 && ring_buffer_take(&e->in_transit, &r); left--)
    admit(e, &r, now);
  // Each request falls on the nearest frame.
  while (request_queue_pop(&e->queue, now + (BLOCK - 0.5) / rate, &r)) {
    int wait = (int)clamp((r.due - now) * rate + 0.5, 0, BLOCK - 1);
    if (r.kind == REQUEST_NOTE && !start_note(e, &r, now, wait)) {
      request_queue_add(&e->queue, &r);
      continue;
    }
    if (r.kind == REQUEST_BUS)
      e->buses[r.bus] = r.value;
    else if (r.kind == REQUEST_PANIC)
      panic(e, &r, wait);
    finish(e, &r);
  }
}

const block *engine_run(engine *e, double time) {
  run_requests(e, time);
  for (size_t i = 0; i < e->sounding;) {
    voice *v = e->voices[i];
    if (voice_run(v, e->buses, orbit_input(e->orbits[v->orbit])))
      i++;
    else
      remove_voice(e, i);
  }
  int speakers = e->settings.speakers, groups = e->settings.outputs / speakers;
  bool is_awake = false;
  memset(e->outputs, 0, (size_t)e->settings.outputs * sizeof(block));
  for (int i = 0; i < ORBIT_COUNT; i++) {
    const block *made = orbit_run(e->orbits[i], e->buses);
    for (int speaker = 0; made && speaker < speakers; speaker++)
      e->outputs[i % groups * speakers + speaker] += made[speaker];
    is_awake |= made != NULL;
  }
  master_limiter_run(&e->limiter, e->outputs, e->settings.outputs, e->settings.rate);
  if (!is_awake)
    e->quiet = e->done;
  return e->outputs;
}
