// A pipe as the queue: small writes are whole, and a full one drops them rather than wait.
#include "runtime/listen/inbox.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "runtime/system/log.h"

static void receive(void *data, midi_arrival heard) {
  const inbox *in = data;
  if (in->through)
    midi_port_post(in->through, heard.time, heard.bytes, heard.length);
  letter next = {.time = heard.time};
  if (heard.length != sizeof next.bytes)
    return;
  memcpy(next.bytes, heard.bytes, sizeof next.bytes);
  ssize_t written = write(in->ends[1], &next, sizeof next);
  (void)written;
}

bool inbox_open(inbox *in, const char *wanted, midi_port *through) {
  *in = (inbox){.through = through};
  if (pipe2(in->ends, O_NONBLOCK | O_CLOEXEC) != 0) {
    log_error("cannot listen: %s", strerror(errno));
    return false;
  }
  in->input = midi_port_open_input(wanted, receive, in);
  if (!in->input)
    inbox_close(in);
  return in->input != NULL;
}

bool inbox_take(inbox *in, double seconds, letter *next) {
  poll(&(struct pollfd){in->ends[0], POLLIN}, 1, (int)(seconds * 1000));
  return read(in->ends[0], next, sizeof *next) == sizeof *next;
}

void inbox_close(inbox *in) {
  midi_port_close(in->input);
  close(in->ends[0]);
  close(in->ends[1]);
}
