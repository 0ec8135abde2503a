// SuperDirt, and the standby that plays while it does not answer.
#include "devices/output/superdirt.h"

#include <errno.h>
#include <stdatomic.h>

#include "platform/clock.h"
#include "runtime/base/log.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// An audio device may be slow to open, but one that hangs must not hold the music up for ever.
static const double longest_choice = 5;

typedef struct {
  output base;
  osc_target target;
  output *(*open_standby)(void *data);
  void *data;
  bool is_open, is_verbose, has_tried_standby;
  output *_Atomic osc, *_Atomic standby;
  atomic_bool answers, has_chosen;
  // The scheduler's: a standby that opens late has to be told the tempo.
  tempo tempo;
  bool standby_has_tempo;
} superdirt;

void superdirt_announce(void *unused, bool answers) {
  (void)unused;
  log_line(LOG_OUTPUT,
           answers ? "Connected to SuperDirt." : "Waiting for SuperDirt (v.1.7.2 or higher)..");
}

// Editors show all of standard error as errors, so a boot file's stream talks on standard output.
static void say_choice(const superdirt *self, bool answers) {
  const char *name = self->target.name;
  const char *choice = answers ? string_format("playing through %s", name)
                       : self->standby
                           ? string_format("%s does not answer, so the built-in engine plays", name)
                           : string_format("%s does not answer and there is no audio device, so "
                                           "events are sent there all the same",
                                           name);
  if (!self->is_verbose)
    log_notice("%s", choice);
  else if (!answers)
    log_line(LOG_OUTPUT, "%s", choice);
}

static void hear(void *data, bool answers) {
  superdirt *self = data;
  if (self->open_standby && !answers && !self->has_tried_standby) {
    self->has_tried_standby = true;
    self->standby = self->open_standby(self->data);
  }
  self->answers = answers;
  if (self->is_verbose)
    superdirt_announce(NULL, answers);
  if (self->open_standby)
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
  self->osc = osc_open(&self->target);
  if (!self->osc) {
    log_warning("cannot send to %s: %s", self->target.name, strerror(errno));
    hear(self, false);
  }
  double until = clock_now() + longest_choice;
  while (self->open_standby && !self->has_chosen && clock_now() < until)
    clock_sleep_until(clock_now() + 0.001);
}

// The standby, if there is one, told of the tempo.
static output *standby_of(output *base) {
  superdirt *self = (superdirt *)base;
  output *standby = self->standby;
  if (standby && !self->standby_has_tempo && self->tempo.cps > 0 && standby->type->set_tempo) {
    standby->type->set_tempo(standby, self->tempo, true);
    self->standby_has_tempo = true;
  }
  return standby;
}

static output *chosen(output *base) {
  superdirt *self = (superdirt *)base;
  return self->answers || !self->standby ? self->osc : standby_of(base);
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
  if (self->standby_has_tempo)
    self->standby->type->set_tempo(self->standby, now, jumped);
}

static void advance(output *base, double time) {
  output *standby = standby_of(base);
  if (standby && standby->type->advance)
    standby->type->advance(standby, time);
}

static void hush(output *base, double time) {
  output *standby = standby_of(base);
  if (standby && standby->type->hush)
    standby->type->hush(standby, time);
}

static void close_both(output *base) {
  superdirt *self = (superdirt *)base;
  if (self->osc) // first, since its thread may be opening the standby
    self->osc->type->close(self->osc);
  if (self->standby)
    self->standby->type->close(self->standby);
}

output *superdirt_new(const char *name, const udp_address *address,
                      output *(*open_standby)(void *data), void *data) {
  static const output_type type = {.send = send_event,
                                   .set_tempo = set_tempo,
                                   .advance = advance,
                                   .prepare = prepare,
                                   .hush = hush,
                                   .close = close_both};
  superdirt *self = heap_new(sizeof *self);
  self->base.type = &type;
  self->target =
      (osc_target){name,         *address,    .shapes = osc_superdirt_shape(), .shape_count = 1,
                   .tell = hear, .data = self};
  self->open_standby = open_standby;
  self->data = data;
  return &self->base;
}
