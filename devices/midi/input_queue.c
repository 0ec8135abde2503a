// A pipe as the queue: small writes are whole, and a full one drops them rather than wait.
#include "devices/midi/input_queue.h"

#include <errno.h>
#include <string.h>

#include "platform/pipe.h"
#include "runtime/base/log.h"

static void receive(void *data, midi_arrival heard) {
  const midi_input_queue *in = data;
  if (in->through)
    midi_port_post(in->through, heard.time, heard.bytes, heard.length);
  midi_input next = {.time = heard.time};
  if (heard.length != sizeof next.bytes)
    return;
  memcpy(next.bytes, heard.bytes, sizeof next.bytes);
  descriptor_write(in->ends[1], &next, sizeof next);
}

bool midi_input_queue_open(midi_input_queue *in, const char *wanted, midi_port *through) {
  *in = (midi_input_queue){.through = through};
  if (!pipe_open(in->ends, PIPE_NONBLOCKING)) {
    log_error("cannot listen: %s", strerror(errno));
    return false;
  }
  in->input = midi_port_open_input(wanted, receive, in);
  if (!in->input)
    midi_input_queue_close(in);
  return in->input != NULL;
}

bool midi_input_queue_next(midi_input_queue *in, double seconds, midi_input *next) {
  descriptor_wait(in->ends[0], seconds);
  return descriptor_read(in->ends[0], next, sizeof *next) == sizeof *next;
}

void midi_input_queue_close(midi_input_queue *in) {
  midi_port_close(in->input);
  pipe_close(in->ends);
}
