// Turning orders into cues, and cues into voices on orbits.
#include "runtime/synth/engine.h"

#include <unistd.h>

#include "runtime/base/log.h"
#include "runtime/synth/orbit.h"
#include "runtime/synth/ring_buffer.h"
#include "runtime/synth/voice.h"

enum {
  VOICE_ROOM = MAX_VOICES + 64, // the rest is for those that are fading out
  QUEUE_LIMIT = 2048,
  PANIC_ROOM = 8, // kept free in the queue, so that a panic always gets through
};

#define QUICK_FADE 0.008
#define TOO_LATE 0.25   // seconds after which a note is better left out
#define LONGEST_WAIT 10 // for a sound to load
#define TOO_EARLY 600   // notes further ahead would only take up room

struct engine {
  double rate;
  sounds *sounds;
  ring queue;
  uint64_t sent;          // cues; the sender's
  _Atomic uint64_t done;  // cues played or dropped
  _Atomic uint64_t quiet; // `done`, when there was last nothing to hear

  // The audio thread's.
  uint64_t panic_serial; // notes sent before this are dropped
  double buses[BUS_COUNT];
  limiter limiter;
  orbit orbits[ORBIT_COUNT];
  size_t sounding, made;
  voice *request[VOICE_ROOM]; // those sounding, oldest first, and then the spare ones
  request_queue request_queue;
  voice voices[VOICE_ROOM];
};

// A quarter of the computer's memory, or of what this process can address.
static size_t sample_memory(void) {
  double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  return (size_t)(clamp(bytes, 1 << 28, (double)SIZE_MAX) / 4);
}

// Most of it is never touched, and so takes no memory.
engine *engine_new(const strings *sample_directories, double rate, bool live) {
  engine *e = calloc(1, sizeof *e);
  if (!e)
    return NULL;
  e->rate = rate;
  e->sounds = sounds_new(sample_directories, rate, sample_memory(), live);
  if (e->sounds && ring_open(&e->queue, sizeof(cue), QUEUE_LIMIT))
    return e;
  engine_free(e);
  return NULL;
}

void engine_free(engine *e) {
  for (int i = 0; i < ORBIT_COUNT; i++)
    orbit_close(&e->orbits[i]);
  if (e->sounds)
    sounds_free(e->sounds);
  ring_close(&e->queue);
  free(e);
}

// ---- Sending ----

// A message gives a note, and at most a value for each knob's bus.
bool engine_has_room(const engine *e) {
  const size_t reserve = PANIC_ROOM + PARAMETER_COUNT;
  return e->sent - e->done + reserve < MAX_QUEUED_REQUESTS &&
         ring_count(&e->queue) + reserve < QUEUE_LIMIT;
}

bool engine_is_idle(const engine *e) { return e->quiet == e->sent; }

void engine_submit(engine *e, const request *given) {
  cue c = given->cue;
  if (c.kind == CUE_NOTE) {
    orbit_equip(&e->orbits[orbit_number(&c.parameters)], &c.parameters, e->rate);
    c.sound = sounds_claim(e->sounds, given->sound, c.parameters.value[PARAMETER_N]);
  }
  bool fits = ring_count(&e->queue) + (c.kind == CUE_PANIC ? 0 : PANIC_ROOM) < QUEUE_LIMIT;
  if (!fits || e->sent - e->done >= MAX_QUEUED_REQUESTS)
    log_warning_once(REQUESTS_LEFT_OUT);
  if (!fits || !isfinite(c.time)) {
    claim_release(&c.sound);
    return;
  }
  c.due = c.time;
  c.serial = ++e->sent;
  ring_put(&e->queue, &c);
}

static void take_order(void *e, const request *given) { engine_submit(e, given); }

void engine_send(engine *e, const message *m) { requests_of(m, take_order, e); }

void engine_panic(engine *e, double time) { engine_submit(e, &(request){{CUE_PANIC, time}}); }

// ---- Playing ----

static void retire(engine *e, size_t index) {
  voice *spare = e->request[index];
  claim_release(&spare->sound);
  memmove(&e->request[index], &e->request[index + 1], (--e->sounding - index) * sizeof(voice *));
  e->request[e->sounding] = spare;
}

// The voice after the last that sounds.
static voice *spare_voice(engine *e, int wait) {
  if (e->sounding == VOICE_ROOM)
    retire(e, 0);
  size_t staying = 0;
  for (size_t i = e->sounding; e->sounding >= MAX_VOICES && i-- > 0;)
    if (!voice_is_stopping(e->request[i]) && ++staying >= MAX_VOICES)
      voice_stop(e->request[i], wait, QUICK_FADE);
  if (e->sounding == e->made) {
    e->request[e->made] = &e->voices[e->made];
    e->made++;
  }
  return e->request[e->sounding];
}

static void cut_group(engine *e, const parameters *k, const claim *sound, int wait) {
  double group = k->value[PARAMETER_CUT];
  for (size_t i = 0; group != 0 && i < e->sounding; i++) {
    voice *v = e->request[i];
    bool is_same =
        v->sound.recording == sound->recording && v->sound.instrument == sound->instrument;
    if (fabs(v->parameters.value[PARAMETER_CUT]) == fabs(group) &&
        orbit_number(&v->parameters) == orbit_number(k) && (group > 0 || is_same))
      voice_stop(v, wait, v->parameters.value[PARAMETER_FADE_TIME]);
  }
}

// How late a note may start. A long recording is slow to load the first time, and worth waiting
// for.
static double patience_for(const sample *recording) {
  return greater(TOO_LATE, recording ? 0.02 * sample_seconds(recording) : 0);
}

// False if the note has been put off, to `due`.
static bool start_note(engine *e, cue *c, double now, int wait) {
  parameters *k = &c->parameters;
  double late = now - c->time;
  if (c->serial < e->panic_serial || late > LONGEST_WAIT)
    return true;
  if (!claim_is_ready(&c->sound)) {
    c->due = now + BLOCK / e->rate;
    return false;
  }
  const sample *recording = c->sound.recording;
  if ((!recording && !c->sound.instrument) || late > patience_for(recording))
    return true;
  if (k->value[PARAMETER_OFFSET] > 0) {
    double speed = recording ? sampler_speed(recording, k) : k->value[PARAMETER_SPEED];
    c->due = c->time += k->value[PARAMETER_OFFSET] * fabs(speed);
    k->value[PARAMETER_OFFSET] = 0;
    return c->time > now + TOO_EARLY;
  }
  e->orbits[orbit_number(k)].parameters = *k;
  cut_group(e, k, &c->sound, wait);
  uint64_t seed = c->serial * UINT64_C(0x9e3779b97f4a7c15);
  if (voice_start(spare_voice(e, wait), &c->sound, k, e->rate, wait, seed)) {
    e->sounding++;
    c->sound = (claim){0};
  }
  return true;
}

static void panic(engine *e, const cue *c, int wait) {
  e->panic_serial = c->serial;
  for (size_t i = 0; i < e->sounding; i++)
    voice_stop(e->request[i], wait, QUICK_FADE);
  for (int i = 0; i < ORBIT_COUNT; i++)
    orbit_panic(&e->orbits[i]);
}

static void finish(engine *e, cue *c) {
  claim_release(&c->sound);
  e->done++;
}

static void admit(engine *e, cue *c, double now) {
  bool is_near = c->time < now + TOO_EARLY;
  if (is_near && e->request_queue.count < MAX_QUEUED_REQUESTS) {
    request_queue_add(&e->request_queue, c);
    return;
  }
  if (is_near)
    request_queue_displace(&e->request_queue, c);
  finish(e, c);
}

static void follow_cues(engine *e, double now) {
  cue c;
  for (size_t left = ring_count(&e->queue); left > 0 && ring_take(&e->queue, &c); left--)
    admit(e, &c, now);
  // Each cue falls on the nearest frame.
  while (request_queue_take(&e->request_queue, now + (BLOCK - 0.5) / e->rate, &c)) {
    int wait = (int)clamp((c.due - now) * e->rate + 0.5, 0, BLOCK - 1);
    if (c.kind == CUE_NOTE && !start_note(e, &c, now, wait)) {
      request_queue_add(&e->request_queue, &c);
      continue;
    }
    if (c.kind == CUE_BUS)
      e->buses[c.bus] = c.value;
    else if (c.kind == CUE_PANIC)
      panic(e, &c, wait);
    finish(e, &c);
  }
}

void engine_run(engine *e, double time, stereo frames[BLOCK]) {
  follow_cues(e, time);
  for (size_t i = 0; i < e->sounding;) {
    orbit *o = &e->orbits[orbit_number(&e->request[i]->parameters)];
    o->has_input = true;
    if (voice_run(e->request[i], e->buses, o->mix))
      i++;
    else
      retire(e, i);
  }
  bool is_awake = false;
  memset(frames, 0, BLOCK * sizeof *frames);
  for (int i = 0; i < ORBIT_COUNT; i++)
    is_awake |= orbit_run(&e->orbits[i], e->buses, e->rate, frames);
  limiter_run(&e->limiter, frames, e->rate);
  if (!is_awake)
    e->quiet = e->done;
}
