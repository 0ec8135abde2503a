// Sending events to an OSC target: the fields that every event gains, control buses, and timetags.
#include "devices/output/osc.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "devices/common/dispatcher.h"
#include "devices/net/osc_packet.h"
#include "platform/clock.h"
#include "platform/pipe.h"
#include "runtime/base/log.h"
#include "runtime/value/heap.h"

enum { BUNDLE_HEADER = 20, BUS_NAME_SIZE = 16, ADDED_FIELDS = 4 };

static const uint32_t seconds_from_1900_to_1970 = 2208988800U;

// The system slews its two clocks alike, so their difference changes by this much only when the
// wall clock is set or the computer has slept. Less is the jitter of reading them.
static const double wall_step = 0.002;

typedef struct {
  output base;
  osc_target target;
  int descriptor;
  handshake *handshake;
  double wall_offset;
  char *packet;
  field *fields;
  char (*bus_names)[BUS_NAME_SIZE];
  size_t capacity;
} osc_output;

// ---- Packets ----

static struct timespec wall_time(osc_output *self, double time) {
  // A delay between the two readings would look like a change of the clock, so it is ignored.
  for (int attempts = 0; attempts < 8; attempts++) {
    double before = clock_now();
    double offset = clock_wall_time() - before;
    if (fabs(offset - self->wall_offset) < wall_step)
      break;
    if (clock_now() - before < wall_step / 100 || attempts == 7)
      self->wall_offset = offset;
  }
  double seconds = fmin(fmax(time + self->wall_offset, 0), UINT32_MAX);
  return (struct timespec){(time_t)seconds, (long)((seconds - floor(seconds)) * 1e9)};
}

static void send_when_due(void *data, const uint8_t *bytes, size_t length) {
  const osc_output *self = data;
  udp_send(self->descriptor, self->target.address, bytes, length);
}

static lo_message start_message(osc_output *self, double time) {
  lo_message made = lo_message_new();
  if (made && self->target.schedule == OSC_MESSAGE_STAMP) {
    struct timespec wall = wall_time(self, time - self->target.latency);
    lo_message_add_int32(made, (int32_t)wall.tv_sec);
    lo_message_add_int32(made, (int32_t)(wall.tv_nsec / 1000));
  }
  return made;
}

static void write_bundle_header(osc_output *self, double time, size_t length) {
  struct timespec wall = wall_time(self, time);
  const uint32_t words[] = {osc_word((uint32_t)wall.tv_sec + seconds_from_1900_to_1970),
                            osc_word((uint32_t)(((uint64_t)wall.tv_nsec << 32) / 1000000000)),
                            osc_word((uint32_t)length)};
  memcpy(self->packet, "#bundle", sizeof "#bundle");
  memcpy(self->packet + sizeof "#bundle", words, sizeof words);
}

static void transmit(osc_output *self, const udp_address *to, osc_schedule schedule, double time,
                     const char *path, lo_message body) {
  size_t header = schedule == OSC_BUNDLE_STAMP ? BUNDLE_HEADER : 0;
  size_t length = lo_message_length(body, path);
  if (header + length > UDP_MAX_PACKET_BYTES) {
    log_warning_once("an event is too large to be sent to %s", self->target.name);
    return;
  }
  time -= self->target.latency;
  lo_message_serialise(body, path, self->packet + header, NULL);
  if (header)
    write_bundle_header(self, time, length);
  if (schedule == OSC_LIVE) {
    if (!dispatcher_post(time, send_when_due, self, self->packet, length))
      log_warning_once("too many events are waiting to be sent to %s", self->target.name);
  } else if (!udp_send(self->descriptor, to, self->packet, header + length) &&
             errno != ECONNREFUSED) {
    log_warning_once("cannot send to %s: %s", self->target.name, strerror(errno));
  }
}

// ---- Events ----

static bool is_bus(const field *f) { return f->key[0] == '^' && f->kind <= FIELD_INTEGER; }

static int32_t bus_number(const osc_output *self, const field *bus) {
  return handshake_bus(self->handshake, osc_integer(bus->number));
}

static void put_field(field *fields, size_t *count, field added, bool replaces) {
  size_t at = 0;
  while (at < *count && strcmp(fields[at].key, added.key) < 0)
    at++;
  if (at < *count && strcmp(fields[at].key, added.key) == 0) {
    fields[at] = replaces ? added : fields[at];
    return;
  }
  memmove(&fields[at + 1], &fields[at], (*count - at) * sizeof(field));
  fields[at] = added;
  ++*count;
}

static field string_field(const char *key, const char *string) {
  return (field){key, FIELD_STRING, .bytes = string, .length = strlen(string)};
}

// The event as the shapes see it: with its timing, and with each bus in place of its control.
static message complete(osc_output *self, const message *m) {
  if (m->count + ADDED_FIELDS > self->capacity) {
    self->capacity = 2 * m->count + ADDED_FIELDS;
    self->fields = heap_new_array(self->capacity, sizeof(field));
    self->bus_names = heap_new_bytes(self->capacity * BUS_NAME_SIZE);
  }
  field *fields = self->fields;
  size_t count = 0;
  for (size_t i = 0; i < m->count; i++)
    if (!is_bus(&m->fields[i]))
      fields[count++] = m->fields[i];
  for (size_t i = 0; i < m->count; i++) {
    if (is_bus(&m->fields[i])) {
      (void)snprintf(self->bus_names[i], BUS_NAME_SIZE, "c%d", bus_number(self, &m->fields[i]));
      put_field(fields, &count, string_field(m->fields[i].key + 1, self->bus_names[i]), true);
    }
  }
  if (m->slot)
    put_field(fields, &count, string_field("_id_", m->slot), false);
  put_field(fields, &count, (field){"cps", FIELD_FLOAT, m->cps}, false);
  put_field(fields, &count, (field){"cycle", FIELD_FLOAT, m->cycle}, false);
  put_field(fields, &count, (field){"delta", FIELD_FLOAT, m->delta}, false);
  message made = *m;
  made.fields = fields;
  made.count = count;
  return made;
}

static void send_shapes(osc_output *self, const message *m) {
  for (size_t i = 0; i < self->target.shape_count; i++) {
    const osc_shape *shape = &self->target.shapes[i];
    char path[OSC_MAX_PATH_LENGTH];
    bool fits = shape->kind != SHAPE_HIGHLIGHT && osc_shape_path(shape, m, path);
    lo_message body = fits ? start_message(self, m->time) : NULL;
    if (!body)
      continue;
    if (osc_shape_arguments(shape, m, body))
      transmit(self, self->target.address, self->target.schedule, m->time, path, body);
    lo_message_free(body);
  }
}

static void set_buses(osc_output *self, const message *m) {
  udp_address server =
      udp_with_port(*(const udp_address *)self->target.address, self->target.bus_port);
  for (size_t i = 0; i < m->count; i++) {
    const field *level = is_bus(&m->fields[i]) ? message_find(m, m->fields[i].key + 1) : NULL;
    lo_message body = level ? lo_message_new() : NULL;
    if (!body)
      continue;
    lo_message_add_int32(body, bus_number(self, &m->fields[i]));
    osc_add_field(body, level);
    transmit(self, &server, OSC_BUNDLE_STAMP, m->part_time, "/c_set", body);
    lo_message_free(body);
  }
}

static void send_event(output *base, const message *m) {
  osc_output *self = (osc_output *)base;
  if (m->is_onset) {
    message full = complete(self, m);
    send_shapes(self, &full);
  }
  if (self->target.bus_port)
    set_buses(self, m);
}

static void send_highlight(output *base, const message *m, const int corners[4]) {
  osc_output *self = (osc_output *)base;
  double time = self->target.schedule == OSC_LIVE ? m->part_time : m->time;
  for (size_t i = 0; i < self->target.shape_count; i++) {
    const osc_shape *shape = &self->target.shapes[i];
    lo_message body = shape->kind == SHAPE_HIGHLIGHT ? start_message(self, time) : NULL;
    if (!body)
      continue;
    lo_message_add_string(body, m->slot ? m->slot : "unknown");
    lo_message_add_float(body, (float)(m->delta * 1e6));
    lo_message_add_float(body, (float)m->cycle);
    for (int k = 0; k < 4; k++)
      lo_message_add_int32(body, corners[k]);
    transmit(self, self->target.address, self->target.schedule, time, shape->path, body);
    lo_message_free(body);
  }
}

static void close_target(output *base) {
  osc_output *self = (osc_output *)base;
  if (self->target.schedule == OSC_LIVE)
    dispatcher_forget(self);
  if (self->handshake)
    handshake_stop(self->handshake);
  descriptor_close(self->descriptor);
}

output *osc_open(const osc_target *target, handshake_callback *notify, void *data) {
  static const output_type type = {
      .send = send_event, .close = close_target, .highlight = send_highlight};
  osc_output *self = heap_new(sizeof *self);
  *self = (osc_output){{&type}, *target, .packet = heap_new_bytes(UDP_MAX_PACKET_BYTES)};
  self->descriptor = udp_open_towards(target->address);
  if (self->descriptor < 0)
    return NULL;
  if (target->bus_port)
    self->handshake =
        handshake_start(self->descriptor, target->address, target->is_watched, notify, data);
  return &self->base;
}
