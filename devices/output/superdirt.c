// SuperDirt, and the fallback that plays while it does not answer.
#include "devices/output/superdirt.h"

#include <errno.h>
#include <stdatomic.h>

#include "platform/clock.h"
#include "runtime/base/log.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// An audio device may be slow to open, but one that hangs must not delay the music for ever.
static const double max_choice_seconds = 5;

typedef struct {
  output base;
  osc_target target;
  output *(*open_fallback)(void *data);
  void *data;
  bool is_open, is_verbose;
  output *_Atomic osc, *_Atomic fallback;
  atomic_bool answers, has_chosen;
  // The scheduler's: a fallback that opens late has to be told the tempo.
  tempo tempo;
  bool fallback_has_tempo;
} superdirt;

void superdirt_announce(void *unused, bool answers) {
  (void)unused;
  log_line(LOG_OUTPUT,
           answers ? "Connected to SuperDirt." : "Waiting for SuperDirt (v.1.7.2 or higher)..");
}

// Editors show all of standard error as errors, so a boot file's stream reports on standard output.
static void say_choice(const superdirt *self, bool answers) {
  const char *name = self->target.name;
  const char *choice = answers ? string_format("playing through %s", name)
                       : self->fallback
                           ? string_format("%s does not answer, so the built-in engine plays", name)
                           : string_format("%s does not answer and there is no audio device, so "
                                           "events are sent there all the same",
                                           name);
  if (!self->is_verbose)
    log_notice("%s", choice);
  else if (!answers)
    log_line(LOG_OUTPUT, "%s", choice);
}

static void on_handshake(void *data, bool answers) {
  superdirt *self = data;
  bool has_changed = !self->has_chosen || answers != self->answers;
  bool needs_fallback = self->open_fallback && !answers && !self->fallback;
  output *opened = needs_fallback ? self->open_fallback(self->data) : NULL;
  if (opened)
    self->fallback = opened;
  self->answers = answers;
  if (self->is_verbose && has_changed)
    superdirt_announce(NULL, answers);
  if (self->open_fallback && (has_changed || opened))
    say_choice(self, answers);
  self->has_chosen = true;
}

void superdirt_open(output *dirt, int bus_port, bool is_verbose) {
  superdirt *self = (superdirt *)dirt;
  if (self->is_open)
    return;
  self->is_open = true;
  self->is_verbose = is_verbose;
  self->target.bus_port = bus_port;
  self->osc = osc_open(&self->target, on_handshake, self);
  if (!self->osc) {
    log_warning("cannot send to %s: %s", self->target.name, strerror(errno));
    on_handshake(self, false);
  }
  double until = clock_now() + max_choice_seconds;
  while (self->open_fallback && !self->has_chosen && clock_now() < until)
    clock_sleep_until(clock_now() + 0.001);
}

// The fallback, if there is one, told of the tempo.
static output *fallback_of(output *base) {
  superdirt *self = (superdirt *)base;
  output *fallback = self->fallback;
  if (fallback && !self->fallback_has_tempo && self->tempo.cps > 0 && fallback->type->set_tempo) {
    fallback->type->set_tempo(fallback, self->tempo, true);
    self->fallback_has_tempo = true;
  }
  return fallback;
}

static output *chosen(output *base) {
  superdirt *self = (superdirt *)base;
  return self->answers || !self->fallback ? self->osc : fallback_of(base);
}

static void send_event(output *base, const message *m) {
  output *to = chosen(base);
  message moved = *m;
  if (to == ((superdirt *)base)->osc)
    message_move(&moved, -m->dirt_latency);
  if (to && to->type->send)
    to->type->send(to, &moved);
}

static void prepare(output *base, const message *m) {
  output *to = chosen(base);
  if (to && to->type->prepare)
    to->type->prepare(to, m);
}

static void set_tempo(output *base, tempo now, bool jumped) {
  superdirt *self = (superdirt *)base;
  self->tempo = now;
  if (self->fallback_has_tempo)
    self->fallback->type->set_tempo(self->fallback, now, jumped);
}

static void advance(output *base, double time) {
  output *fallback = fallback_of(base);
  if (fallback && fallback->type->advance)
    fallback->type->advance(fallback, time);
}

static void hush(output *base, double time) {
  output *fallback = fallback_of(base);
  if (fallback && fallback->type->hush)
    fallback->type->hush(fallback, time);
}

static double needed_lookahead(output *base) {
  output *to = chosen(base);
  return to && to->type->needed_lookahead ? to->type->needed_lookahead(to) : 0;
}

static void close_both(output *base) {
  superdirt *self = (superdirt *)base;
  if (self->osc) // first, since its thread may be opening the fallback
    self->osc->type->close(self->osc);
  if (self->fallback)
    self->fallback->type->close(self->fallback);
}

output *superdirt_new(const char *name, const udp_address *address,
                      output *(*open_fallback)(void *data), void *data) {
  static const output_type type = {.send = send_event,
                                   .set_tempo = set_tempo,
                                   .advance = advance,
                                   .prepare = prepare,
                                   .hush = hush,
                                   .needed_lookahead = needed_lookahead,
                                   .close = close_both};
  superdirt *self = heap_new(sizeof *self);
  self->base.type = &type;
  self->target = (osc_target){name, .address = heap_copy(address, sizeof *address),
                              .shapes = osc_superdirt_shape(), .shape_count = 1,
                              .is_watched = open_fallback != NULL};
  self->open_fallback = open_fallback;
  self->data = data;
  return &self->base;
}
