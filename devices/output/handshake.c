// SuperDirt's handshake.
#include "devices/output/handshake.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "devices/net/osc_packet.h"
#include "devices/net/udp_listener.h"
#include "platform/clock.h"
#include "runtime/value/heap.h"

enum { BUS_LIMIT = 1024 }; // SuperDirt has 128

static const double repeat_seconds = 2;

// An idle SuperDirt answers within a few milliseconds. Where nothing listens at all, the system
// says so at once, and this is not waited for.
static const double patience_seconds = 0.25;

struct handshake {
  int descriptor;
  udp_address peer;
  handshake_news *tell;
  void *data;
  udp_listener *listener;
  bool has_told, answers;
  double ask_at, doubt_at;
  _Atomic int32_t buses[BUS_LIMIT];
  _Atomic int32_t bus_count;
};

static void conclude(handshake *self, bool answers) {
  self->doubt_at = INFINITY;
  if (self->has_told && self->answers == answers)
    return;
  self->has_told = true;
  self->answers = answers;
  if (self->tell)
    self->tell(self->data, answers);
}

static void read_buses(handshake *self, const osc_message *reply) {
  size_t i = 0;
  while (reply->types[i] &&
         !(reply->types[i] == 's' && strcmp(osc_string_at(reply, i), "&controlBusIndices") == 0))
    i++;
  if (!reply->types[i])
    return;
  int32_t count = 0;
  for (i++; reply->types[i] == 'i' && count < BUS_LIMIT; i++)
    self->buses[count++] = (int32_t)osc_number_at(reply, i);
  self->bus_count = count;
  self->ask_at = INFINITY;
}

static void handle(void *data, const osc_message *m) {
  handshake *self = data;
  if (strcmp(m->path, "/dirt/hello") == 0) {
    self->ask_at = 0;
  } else if (strcmp(m->path, "/dirt/handshake/reply") == 0) {
    read_buses(self, m);
    conclude(self, true);
  }
}

static void receive(void *data, char *packet, size_t length) {
  osc_packet_read(packet, length, handle, data);
}

static double tend(void *data) {
  static const char request[20] = "/dirt/handshake\0,";
  handshake *self = data;
  double now = clock_now();
  if (udp_was_refused(self->descriptor, udp_port(&self->peer))) {
    self->ask_at = fmin(self->ask_at, now + repeat_seconds);
    conclude(self, false);
  }
  if (now >= self->doubt_at)
    conclude(self, false);
  if (now >= self->ask_at) {
    udp_send(self->descriptor, &self->peer, request, sizeof request);
    self->ask_at = now + repeat_seconds;
    self->doubt_at = self->has_told ? INFINITY : now + patience_seconds;
  }
  return fmin(self->ask_at, self->doubt_at);
}

handshake *handshake_start(int descriptor, const udp_address *peer, handshake_news *tell,
                           void *data) {
  static const udp_listener_type listening = {receive, tend};
  handshake *self = heap_new(sizeof *self);
  self->descriptor = descriptor;
  self->peer = *peer;
  self->tell = tell;
  self->data = data;
  self->doubt_at = INFINITY;
  udp_note_refusals(descriptor);
  self->listener = udp_listener_start(descriptor, &listening, self);
  return self->listener ? self : NULL;
}

void handshake_stop(handshake *shaking) { udp_listener_stop(shaking->listener); }

int32_t handshake_bus(const handshake *shaking, int32_t bus) {
  int32_t count = shaking ? shaking->bus_count : 0;
  return count ? shaking->buses[(bus % count + count) % count] : bus;
}
