// SuperDirt's handshake.
#include "devices/output/handshake.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "devices/net/osc_packet.h"
#include "devices/net/udp_listener.h"
#include "platform/clock.h"
#include "runtime/value/heap.h"

enum { MAX_BUSES = 1024 }; // SuperDirt has 128

static const double retry_seconds = 2, repeat_seconds = 1;

// SuperDirt counts as stopped after so many requests with no answer. They are counted, and not
// timed, so that a tidalc that was suspended does not blame SuperDirt.
enum { MAX_UNANSWERED = 3 };

// An idle SuperDirt answers within a few milliseconds. Where nothing listens at all, the system
// says so at once, and this is not waited for.
static const double timeout_seconds = 0.25;

struct handshake {
  int descriptor;
  udp_address peer;
  handshake_callback *notify;
  void *data;
  udp_listener *listener;
  bool repeats, has_notified, answers;
  int unanswered;
  double ask_at, timeout_at;
  _Atomic int32_t buses[MAX_BUSES];
  _Atomic int32_t bus_count;
};

static void set_result(handshake *self, bool answers) {
  self->timeout_at = INFINITY;
  if (self->has_notified && self->answers == answers)
    return;
  self->has_notified = true;
  self->answers = answers;
  if (self->notify)
    self->notify(self->data, answers);
}

static void read_buses(handshake *self, const osc_message *reply) {
  size_t i = 0;
  while (reply->types[i] &&
         !(reply->types[i] == 's' && strcmp(osc_string_at(reply, i), "&controlBusIndices") == 0))
    i++;
  if (!reply->types[i])
    return;
  int32_t count = 0;
  for (i++; reply->types[i] == 'i' && count < MAX_BUSES; i++)
    self->buses[count++] = (int32_t)osc_number_at(reply, i);
  self->bus_count = count;
  if (!self->repeats)
    self->ask_at = INFINITY;
}

static void handle(void *data, const osc_message *m) {
  handshake *self = data;
  if (strcmp(m->path, "/dirt/hello") == 0) {
    self->ask_at = 0;
  } else if (strcmp(m->path, "/dirt/handshake/reply") == 0) {
    read_buses(self, m);
    self->unanswered = 0;
    set_result(self, true);
  }
}

static void receive(void *data, char *packet, size_t length) {
  osc_packet_read(packet, length, handle, data);
}

static double poll_timers(void *data) {
  static const char request[20] = "/dirt/handshake\0,";
  handshake *self = data;
  double now = clock_now();
  if (udp_was_refused(self->descriptor, udp_port(&self->peer))) {
    self->ask_at = fmin(self->ask_at, now + retry_seconds);
    set_result(self, false);
  }
  if (now >= self->timeout_at)
    set_result(self, false);
  if (now >= self->ask_at) {
    if (self->repeats && self->has_notified && !self->answers)
      self->notify(self->data, false);
    else if (self->repeats && self->unanswered++ >= MAX_UNANSWERED)
      set_result(self, false);
    udp_send(self->descriptor, &self->peer, request, sizeof request);
    self->ask_at = clock_now() + (self->answers ? repeat_seconds : retry_seconds);
    self->timeout_at = self->has_notified ? INFINITY : now + timeout_seconds;
  }
  return fmin(self->ask_at, self->timeout_at);
}

handshake *handshake_start(int descriptor, const udp_address *peer, bool repeats,
                           handshake_callback *notify, void *data) {
  static const udp_listener_type listening = {receive, poll_timers};
  handshake *self = heap_new(sizeof *self);
  self->descriptor = descriptor;
  self->peer = *peer;
  self->repeats = repeats;
  self->notify = notify;
  self->data = data;
  self->timeout_at = INFINITY;
  udp_note_refusals(descriptor);
  self->listener = udp_listener_start(descriptor, &listening, self);
  return self->listener ? self : NULL;
}

void handshake_stop(handshake *self) { udp_listener_stop(self->listener); }

int32_t handshake_bus(const handshake *self, int32_t bus) {
  int32_t count = self ? self->bus_count : 0;
  return count ? self->buses[(bus % count + count) % count] : bus;
}
