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

// Every change of the state has the scheduler ask its slices again, so the level moves in steps.
static const double frame_seconds = 0.05, level_steps = 120;

// An attachment is used once in a process, and `detach` is given nothing.
static struct {
  sequencer *live;
  listener *engine;
  midi_input_queue in;
  thread_id thread;
  bool is_running;
  atomic_bool must_end;
} ear;

static void take_news(void *live, const listener_event *latest) {
  if (latest->kind == LISTENER_LEVEL)
    return;
  const figure *f = latest->found;
  const pattern *heard = f ? figure_pattern(f, sequencer_tempo(live)) : pattern_silence();
  sequencer_set_state(live, HEARD_KEY, from_pattern(heard));
}

static void *run(void *unused) {
  (void)unused;
  for (double shown = 0; !ear.must_end;) {
    midi_input next;
    double now = clock_now();
    if (!midi_input_queue_next(&ear.in, frame_seconds, &next))
      listener_advance(ear.engine, now);
    else if (is_note_on(next.bytes, sizeof next.bytes))
      listener_hear(ear.engine, next.time, next.bytes[0] & 0x0F, next.bytes[1]);
    else
      listener_advance(ear.engine, next.time);
    double level = round(listener_overall_level(ear.engine) * level_steps) / level_steps;
    if (level != shown)
      sequencer_set_number(ear.live, HEARD_LEVEL_KEY, level);
    shown = level;
  }
  return NULL;
}

static int attach(const arguments *given, sequencer *live) {
  const char *port = arguments_text(given, "listen");
  if (!port)
    return 0;
  if (*port == '\0')
    arguments_refuse(given, "--listen needs a port's name; `tidalc devices` lists them");
  ear.live = live;
  ear.engine =
      listener_new(&(listener_settings){METHOD_TRACKING, LISTEN_USUAL_THRESHOLD, take_news, live});
  if (!ear.engine || !midi_input_queue_open(&ear.in, port, NULL))
    return EXIT_FAULT;
  ear.is_running = thread_start_collected(&ear.thread, run, NULL);
  if (ear.is_running)
    return 0;
  log_error("cannot start a thread to listen on");
  midi_input_queue_close(&ear.in);
  return EXIT_FAULT;
}

static void detach(void) {
  ear.must_end = true;
  if (ear.is_running) {
    thread_join_collected(ear.thread);
    midi_input_queue_close(&ear.in);
  }
  free(ear.engine);
}

static const option options[] = {
    {"listen", "PORT", "find figures on a MIDI port, for `heard` and `heardLevel`"},
    {0},
};

const attachment listen_attachment = {.options = options, .attach = attach, .detach = detach};
