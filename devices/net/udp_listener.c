// A thread that waits for packets on a socket.
#include "devices/net/udp_listener.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <unistd.h>

#include "devices/net/udp.h"
#include "platform/clock.h"
#include "platform/pipe.h"
#include "platform/thread.h"
#include "runtime/value/heap.h"

struct udp_listener {
  int descriptor;
  int stop[2]; // a pipe, whose writing end is closed to end the thread
  const udp_listener_type *type;
  void *data;
  char *packet;
  thread_id thread;
};

static void *listen_for_packets(void *data) {
  const udp_listener *self = data;
  for (;;) {
    double until = self->type->tend ? self->type->tend(self->data) : INFINITY;
    int milliseconds = isfinite(until) ? (int)ceil(1000 * fmax(until - clock_now(), 0)) : -1;
    struct pollfd watched[] = {{self->descriptor, POLLIN}, {self->stop[0], POLLIN}};
    if (poll(watched, 2, milliseconds) <= 0)
      continue;
    if (watched[1].revents)
      return NULL;
    ssize_t length = recv(self->descriptor, self->packet, UDP_MAX_PACKET_BYTES, 0);
    if (length >= 0)
      self->type->receive(self->data, self->packet, (size_t)length);
  }
}

udp_listener *udp_listener_start(int descriptor, const udp_listener_type *type, void *data) {
  udp_listener *self = heap_new(sizeof *self);
  *self = (udp_listener){descriptor, .type = type, .data = data};
  self->packet = heap_new_bytes(UDP_MAX_PACKET_BYTES);
  if (!pipe_open(self->stop, PIPE_BLOCKING))
    return NULL;
  if (thread_start_collected(&self->thread, listen_for_packets, self))
    return self;
  close(self->stop[0]);
  close(self->stop[1]);
  return NULL;
}

void udp_listener_stop(udp_listener *listener) {
  close(listener->stop[1]);
  thread_join_collected(listener->thread);
  close(listener->stop[0]);
}
