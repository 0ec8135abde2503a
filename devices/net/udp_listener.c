// A thread that waits for packets on a socket.
#include "devices/net/udp_listener.h"

#include <math.h>

#include "platform/clock.h"
#include "platform/pipe.h"
#include "platform/thread.h"
#include "platform/udp.h"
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
    double until = self->type->poll_timers ? self->type->poll_timers(self->data) : INFINITY;
    enum { PACKET = 1, STOP = 2 };
    unsigned ready =
        descriptors_wait((int[]){self->descriptor, self->stop[0]}, 2, until - clock_now());
    if (ready & STOP)
      return NULL;
    ptrdiff_t length =
        ready & PACKET ? udp_receive(self->descriptor, self->packet, UDP_MAX_PACKET_BYTES) : -1;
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
  pipe_close(self->stop);
  return NULL;
}

void udp_listener_stop(udp_listener *listener) {
  descriptor_close(listener->stop[1]);
  thread_join_collected(listener->thread);
  descriptor_close(listener->stop[0]);
}
