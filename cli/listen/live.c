// Listening to a MIDI port until a signal ends it. The engine's times count from the start.

#include "cli/listen/listen.h"
#include "devices/common/atomic_file.h"
#include "devices/midi/input_queue.h"
#include "platform/clock.h"
#include "platform/signals.h"
#include "runtime/listen/launchpad.h"

static const double frame_seconds = 0.04, flush_seconds = 2;

static atomic_bool must_end;

typedef struct {
  double start;
  midi_port *out, *lights;
  midi_input_queue in;
} ports;

static void on_signal(signal_kind kind) {
  if (kind != SIGNAL_CONTINUE)
    must_end = true;
}

static void send_bytes(void *target, double time, const uint8_t *bytes, size_t length) {
  const ports *p = target;
  midi_port_post(p->out, p->start + time, bytes, length);
}

static void send_note(void *target, double time, midi_note note) {
  const ports *p = target;
  note.end += p->start;
  midi_port_post_note(p->out, p->start + time, note);
}

static void send_light(void *port, const uint8_t *bytes, size_t length) {
  midi_port_post(port, clock_now(), bytes, length);
}

// As with --midi, the name "tidalc" makes a virtual port.
static bool open_output(const arguments *given, const char *option_name, midi_port **port) {
  const char *name = arguments_text(given, option_name);
  *port = name ? midi_port_open_output(strcmp(name, "tidalc") == 0 ? NULL : name) : NULL;
  return !name || *port;
}

// Checked at the start, so that a performance is not lost at its end.
static bool can_write(const char *path) {
  atomic_file trial;
  if (!atomic_file_begin(&trial, path))
    return false;
  atomic_file_abandon(&trial);
  return true;
}

static void run(listening *l, ports *p) {
  launchpad pads = {send_light, p->lights};
  bool shows_meters = log_has_colour(LOG_MESSAGE);
  for (double next_frame = 0; !must_end;) {
    midi_input next;
    double now = clock_now() - p->start;
    if (midi_input_queue_next(&p->in, frame_seconds, &next))
      listening_add_message(l, next.time - p->start, next.bytes, sizeof next.bytes);
    else
      listener_advance(l->engine, now);
    if (now < next_frame)
      continue;
    next_frame = now + frame_seconds;
    if (p->lights)
      launchpad_show(&pads, l->engine);
    if (shows_meters)
      report_show_meters(&l->report, l->engine);
  }
  if (p->lights)
    launchpad_show(&pads, NULL);
  report_hide_meters(&l->report);
}

int listen_to_ports(listening *l, const arguments *given) {
  signals_catch(on_signal);
  log_detach();
  ports p = {.start = clock_now()};
  const char *out_path = arguments_text(given, "o");
  bool succeeded = (!out_path || can_write(out_path)) && open_output(given, "midi-out", &p.out) &&
                   open_output(given, "launchpad", &p.lights) &&
                   midi_input_queue_open(&p.in, arguments_text(given, "midi-in"), p.out);
  if (succeeded) {
    if (p.out)
      l->layers.sink = (midi_sink){send_bytes, send_note, &p};
    run(l, &p);
    midi_input_queue_close(&p.in);
  }
  midi_port_close(p.lights);
  midi_port_close(p.out);
  if (succeeded && out_path)
    succeeded = listening_save(l, clock_now() - p.start, out_path);
  log_flush(flush_seconds);
  return succeeded ? 0 : EXIT_FAULT;
}
