// Handing live events to JavaScript. Each kind is limited in rate, so that a flood of onsets cannot
// fill another thread's queue of messages.
#include "web/core/outputs.h"

#include <math.h>

#include "platform/clock.h"
#include "runtime/draw/plot.h"
#include "runtime/midi/translate.h"
#include "runtime/slots/message_bytes.h"
#include "runtime/slots/router.h"
#include "runtime/synth/engine.h"
#include "runtime/value/heap.h"
#include "web/core/host.h"
#include "web/core/samples.h"

// The batch is for sound_submit.
void WEB_IMPORT(page_requests)(const char *batch, size_t size);
void WEB_IMPORT(page_tempo)(double time, double cycle, double cps);
void WEB_IMPORT(page_hush)(double time);
// `end` is NaN unless the message starts a note.
void WEB_IMPORT(page_midi)(double time, const uint8_t *bytes, size_t length, double end);
// Passes on the messages that page_midi has gathered.
void WEB_IMPORT(page_flush_midi)(void);
// `pitch` may be NaN. The note's steps follow.
void WEB_IMPORT(page_note)(double time, double length, const char *slot, const char *sound,
                           double pitch, double gain);
place_receiver WEB_IMPORT(page_step);

enum { MAX_STEPS = 16, SLOT_BUCKETS = 64 };

// Messages a second. A limit lets a tenth of a second's worth through at once.
static const double max_sound_rate = 4000, max_midi_rate = 4000, max_shown_rate = 400;
static const double max_burst_seconds = 0.1;

// Seconds. After a late tick, events are sent ahead by twice its delay, up to the maximum.
static const double max_needed_lookahead = 0.4, delay_memory = 10;

// Each slot has its own limit, so that one cannot crowd out the others. Slots whose names fall in
// the same bucket share one.
typedef struct {
  double busy_until[SLOT_BUCKETS]; // when the messages so far would be through, at the rate
} rate_limit;

struct page_outputs {
  output sound, midi;
  double rate;
  buffer batch;
  bool has_midi;                      // since the last flush
  double worst_delay, worst_delay_at; // of a recent tick
  rate_limit sound_limit, midi_limit, shown_limit;
};

static bool admit(rate_limit *limit, const char *slot, double rate) {
  size_t bucket = 0;
  for (const char *at = slot; at && *at; at++)
    bucket = (10 * bucket + (unsigned char)*at) % SLOT_BUCKETS;
  double now = clock_now(), until = fmax(limit->busy_until[bucket], now) + 1 / rate;
  if (until > now + max_burst_seconds)
    return false;
  limit->busy_until[bucket] = until;
  return true;
}

// ---- Sound ----

static void add_to_batch(page_outputs *outputs, const message *m) {
  static encoded_message encoded; // too large for the stack
  if (!message_encode(m, &encoded)) {
    log_warning_once("an event is too large for the sound engine");
    return;
  }
  buffer_add(&outputs->batch, (const char *)&encoded.length, sizeof encoded.length);
  buffer_add(&outputs->batch, encoded.bytes, encoded.length);
}

static void send_sound(output *self, const message *m) {
  page_outputs *outputs = (page_outputs *)self;
  if (!admit(&outputs->sound_limit, m->slot, max_sound_rate)) {
    log_warning_once(NOTES_LEFT_OUT_MESSAGE);
    return;
  }
  builtin_recording *builtin = samples_unsent_builtin(m);
  if (builtin) {
    outputs_flush(outputs); // what is ready does not wait while it is made
    samples_send_builtin(builtin, outputs->rate);
  }
  add_to_batch(outputs, m);
}

// A built-in recording is left for outputs_prepare_one, since a pattern may need dozens.
static void prepare_sound(output *self, const message *m) {
  message silent = *m;
  silent.time = INFINITY;
  if (!samples_unsent_builtin(m))
    add_to_batch((page_outputs *)self, &silent);
}

bool outputs_prepare_one(page_outputs *outputs) {
  builtin_recording *builtin = samples_oldest_unsent_builtin();
  if (builtin)
    samples_send_builtin(builtin, outputs->rate);
  return builtin;
}

void outputs_note_delay(page_outputs *outputs, double seconds) {
  if (seconds > outputs->worst_delay || clock_now() > outputs->worst_delay_at + delay_memory) {
    outputs->worst_delay = seconds;
    outputs->worst_delay_at = clock_now();
  }
}

static double needed_lookahead(output *self) {
  return fmin(2 * ((page_outputs *)self)->worst_delay, max_needed_lookahead);
}

static void set_tempo(output *self, tempo now, bool jumped) {
  (void)self, (void)jumped;
  page_tempo(now.time, now.cycle, now.cps);
}

static void hush(output *self, double time) {
  (void)self;
  page_hush(time);
}

static void close_output(output *self) { (void)self; }

void outputs_flush(page_outputs *outputs) {
  if (outputs->batch.length)
    page_requests(outputs->batch.bytes, outputs->batch.length);
  if (outputs->has_midi)
    page_flush_midi();
  outputs->batch.length = 0;
  outputs->has_midi = false;
}

// ---- MIDI ----

static void post_bytes(void *target, double time, const uint8_t *bytes, size_t length) {
  (void)target;
  page_midi(time, bytes, length, NAN);
}

static void post_note(void *target, double time, midi_note note) {
  (void)target;
  const uint8_t bytes[] = {MIDI_NOTE_ON | note.channel, note.key, note.velocity};
  page_midi(time, bytes, sizeof bytes, note.end);
}

static void send_midi(output *self, const message *m) {
  page_outputs *outputs = (page_outputs *)((char *)self - offsetof(page_outputs, midi));
  if (!m->is_onset)
    return;
  if (admit(&outputs->midi_limit, m->slot, max_midi_rate))
    midi_translate(m, (midi_reading){0}, &(midi_sink){post_bytes, post_note});
  else
    log_warning_once("MIDI: more than %g events a second; some are not sent", max_midi_rate);
  outputs->has_midi = true;
}

// ---- Pictures ----

typedef struct {
  const message *message;
  const event *event;
} shown_event;

static void show_event(void *data) {
  const message *m = ((shown_event *)data)->message;
  const event *e = ((shown_event *)data)->event;
  mark shown = mark_of_event(&(plot){.origin = rational_whole(0)}, e);
  const value *sound = controls_find(e->value.controls, SYMBOL("s"));
  double gain = 1;
  control_number(controls_find(e->value.controls, SYMBOL("gain")), &gain);
  page_note(m->time + controls_nudge(e->value.controls), m->delta, m->slot ? m->slot : "",
            sound && has_kind(*sound, KIND_TEXT) ? sound->text->bytes : shown.word,
            shown.kind == MARK_PITCH ? shown.number : NAN, gain);
  for (size_t i = 0; e->positions && i < e->positions->count && i < MAX_STEPS; i++)
    host_tell_place(page_step, e->positions->items[i]->place);
}

void outputs_observe(void *outputs, const message *m, const event *e) {
  if (m->is_onset && admit(&((page_outputs *)outputs)->shown_limit, m->slot, max_shown_rate))
    guard_run(NULL, show_event, &(shown_event){m, e}, &(failure){0});
}

page_outputs *outputs_new(double rate) {
  static const output_type sound = {.send = send_sound,
                                    .prepare = prepare_sound,
                                    .set_tempo = set_tempo,
                                    .hush = hush,
                                    .close = close_output,
                                    .needed_lookahead = needed_lookahead};
  static const output_type midi = {.send = send_midi, .close = close_output};
  return heap_copy(&(page_outputs){{&sound}, {&midi}, rate}, sizeof(page_outputs));
}

void outputs_attach(page_outputs *outputs, sequencer *live) {
  sequencer_add_output(live, &outputs->sound);
  sequencer_add_route(live, "midi", &outputs->midi);
}
