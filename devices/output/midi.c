// Playing events on a MIDI port.
#include "devices/output/midi.h"

#include <math.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "runtime/base/log.h"
#include "runtime/midi/translate.h"

// A note ends this long before its time, so that it is over when its repeat starts.
static const double note_gap = 0.001;

// More than this would overflow a driver's queue, which loses note-offs or stalls the dispatcher.
// It is ten times what a cable carries, and the burst has room for the longest sysex.
static const double max_messages_per_second = 10000, max_burst_seconds = 0.15;
enum { BYTES_AS_ONE_MESSAGE = 7 };

typedef struct {
  output base;
  midi_port *port;
  double offset;
  double busy_until; // when the messages so far would all be sent, at that rate
} midi_output;

// It uses the time of posting, because the times at which messages are due come in any order.
static bool admit(midi_output *out, size_t messages) {
  double now = clock_now(),
         until = fmax(out->busy_until, now) + (double)messages / max_messages_per_second;
  if (until > now + max_burst_seconds) {
    log_warning_once("MIDI: more than %g messages a second for one port; some are not sent",
                     max_messages_per_second);
    return false;
  }
  out->busy_until = until;
  return true;
}

static void check_posted(bool posted) {
  if (!posted)
    log_warning_once("MIDI: too many messages are waiting for their time; some are not sent");
}

static void post_bytes(void *target, double time, const uint8_t *bytes, size_t length) {
  midi_output *out = target;
  if (admit(out, 1 + length / BYTES_AS_ONE_MESSAGE))
    check_posted(midi_port_post(out->port, time + out->offset, bytes, length));
}

static void post_note(void *target, double time, midi_note note) {
  midi_output *out = target;
  note.end += out->offset - note_gap;
  if (admit(out, 2))
    check_posted(midi_port_post_note(out->port, time + out->offset, note));
}

static void prepare(output *self, const message *m) {
  (void)m;
  midi_output *out = (midi_output *)self;
  if (!out->port)
    out->port = midi_port_open_output(NULL);
}

static void send(output *self, const message *m) {
  midi_output *out = (midi_output *)self;
  prepare(self, m);
  if (out->port && m->is_onset)
    midi_translate(m, (midi_reading){0}, &(midi_sink){post_bytes, post_note, out});
}

static void hush(output *self, double time) {
  midi_output *out = (midi_output *)self;
  if (out->port)
    check_posted(midi_port_post_silence(out->port, time + out->offset));
}

static void close_output(output *self) {
  midi_output *out = (midi_output *)self;
  clock_sleep_until(clock_now() + fmax(out->offset, 0));
  midi_port_close(out->port);
  free(out);
}

output *midi_output_new(midi_port *port, double offset) {
  static const output_type type = {
      .send = send, .prepare = prepare, .hush = hush, .close = close_output};
  midi_output *out = malloc(sizeof *out);
  if (!out)
    return NULL;
  *out = (midi_output){{&type}, port, offset};
  return &out->base;
}
