// `--listen PORT`: a thread that listens to a player, and sets `heard` and `heardLevel`.
#include <math.h>
#include <stdlib.h>

#include "cli/command.h"
#include "devices/midi/input_queue.h"
#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/listen/figure_pattern.h"
#include "runtime/listen/layers.h"
#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"

// Every change of the state makes the scheduler query its slices again, so the level is rounded to
// a limited number of values.
static const double frame_seconds = 0.05, level_steps = 120;

typedef struct {
  sequencer *live;
  listener *engine;
  midi_input_queue in;
  thread_id thread;
  bool is_running;
  atomic_bool must_end;
} listening;

static void on_event(void *live, const listener_event *latest) {
  if (latest->kind == LISTENER_LEVEL)
    return;
  const figure *f = latest->found ? &latest->found->figure : NULL;
  const pattern *heard = f ? figure_pattern(f, sequencer_tempo(live)) : pattern_silence();
  sequencer_set_state(live, HEARD_KEY, from_pattern(heard));
}

static void *run(void *context) {
  listening *self = context;
  for (double shown = 0; !self->must_end;) {
    midi_input next;
    double now = clock_now();
    if (!midi_input_queue_next(&self->in, frame_seconds, &next))
      listener_advance(self->engine, now);
    else if (is_note_on(next.bytes, sizeof next.bytes))
      listener_add_note(self->engine, next.time, next.bytes[0] & 0x0F, next.bytes[1],
                        next.bytes[2]);
    else
      listener_advance(self->engine, next.time);
    double level = round(listener_overall_level(self->engine) * level_steps) / level_steps;
    if (level != shown)
      sequencer_set_number(self->live, HEARD_LEVEL_KEY, level);
    shown = level;
  }
  return NULL;
}

static int attach(void *context, const arguments *given, sequencer *live) {
  listening *self = context;
  const char *port = arguments_text(given, "listen");
  if (!port)
    return 0;
  if (*port == '\0')
    arguments_refuse(given, "--listen needs a port's name; `tidalc devices` lists them");
  self->live = live;
  self->engine =
      listener_new(&(listener_settings){METHOD_TRACKING, LISTEN_DEFAULT_THRESHOLD, on_event, live});
  if (!self->engine || !midi_input_queue_open(&self->in, port, NULL))
    return EXIT_FAULT;
  self->is_running = thread_start_collected(&self->thread, run, self);
  if (self->is_running)
    return 0;
  log_error("cannot start a thread to listen on");
  midi_input_queue_close(&self->in);
  return EXIT_FAULT;
}

static void detach(void *context) {
  listening *self = context;
  self->must_end = true;
  if (self->is_running) {
    thread_join_collected(self->thread);
    midi_input_queue_close(&self->in);
  }
  free(self->engine);
}

static const option options[] = {
    {"listen", "PORT", "find figures on a MIDI port, for `heard` and `heardLevel`"},
    {0},
};

const attachment listen_attachment = {
    .options = options, .context_size = sizeof(listening), .attach = attach, .detach = detach};
