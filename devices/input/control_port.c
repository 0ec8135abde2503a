// The control port and its messages.
#include "devices/input/control_port.h"

#include <errno.h>
#include <math.h>

#include "devices/net/osc_packet.h"
#include "devices/net/udp_listener.h"
#include "platform/pipe.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// Names are kept for ever, so those from outside are bounded in length as well as in number.
enum { MAX_NAME_LENGTH = 256, MAX_TEXT_LENGTH = 4096 };

struct control_port {
  sequencer *sequencer;
  int descriptor;
  udp_listener *listener;
};

// The first argument as the name of a control or a slot, or NULL.
static const char *name_in(const osc_message *m) {
  if (m->types[0] == 'i')
    return string_format("%.0f", osc_number_at(m, 0));
  const char *name = m->types[0] == 's' ? osc_string_at(m, 0) : NULL;
  return name && strlen(name) <= MAX_NAME_LENGTH ? name : NULL;
}

static bool set_control(sequencer *live, const osc_message *m) {
  const char *key = strlen(m->types) == 2 ? name_in(m) : NULL;
  if (key && m->types[1] == 'f' && isfinite(osc_number_at(m, 1)))
    sequencer_set_state(live, key, from_double(osc_number_at(m, 1)));
  else if (key && m->types[1] == 'i')
    sequencer_set_state(live, key, from_int((int64_t)osc_number_at(m, 1)));
  else if (key && m->types[1] == 's' && strlen(osc_string_at(m, 1)) <= MAX_TEXT_LENGTH)
    sequencer_set_state(live, key, text_of(osc_string_at(m, 1)));
  else
    return false;
  return true;
}

static const struct {
  const char *path;
  edit_kind kind;
  bool takes_name;
} switches[] = {
    {"/mute", EDIT_MUTE, true},       {"/muteAll", EDIT_MUTE, false},
    {"/unmute", EDIT_UNMUTE, true},   {"/unmuteAll", EDIT_UNMUTE, false},
    {"/unsolo", EDIT_UNSOLO, true},   {"/unsoloAll", EDIT_UNSOLO, false},
    {"/silence", EDIT_SILENCE, true}, {"/hush", EDIT_SILENCE, false},
    {"/solo", EDIT_SOLO, true},       {0},
};

static const struct {
  const char *path, *types;
  bool (*set)(sequencer *live, double number);
} dials[] = {
    {"/setcps", "f", remote_set_cps},
    {"/setbpm", "f", remote_set_bpm},
    {"/setCycle", "f", remote_set_cycle},
    {"/nudgeAll", "d", remote_nudge},
    {0},
};

static bool obey(sequencer *live, const osc_message *m) {
  if (strcmp(m->path, "/ctrl") == 0)
    return set_control(live, m);
  if (strcmp(m->path, "/resetCycles") == 0)
    return remote_set_cycle(live, 0);
  for (size_t i = 0; dials[i].path; i++)
    if (strcmp(m->path, dials[i].path) == 0)
      return strcmp(m->types, dials[i].types) == 0 && dials[i].set(live, osc_number_at(m, 0));
  for (size_t i = 0; switches[i].path; i++) {
    if (strcmp(m->path, switches[i].path) != 0)
      continue;
    const char *name = name_in(m);
    if (switches[i].takes_name ? !name || m->types[1] : m->types[0])
      return false;
    remote_switch(live, switches[i].kind, name);
    return true;
  }
  return false;
}

static void handle(void *live, const osc_message *m) {
  if (!obey(live, m))
    log_warning_once("Unhandled OSC: %.60s with the types `%.16s`", m->path, m->types);
}

void control_port_obey(sequencer *live, char *packet, size_t length) {
  if (!osc_packet_read(packet, length, handle, live))
    log_warning_once("Unhandled OSC: a packet on the control port is malformed");
}

static void receive(void *data, char *packet, size_t length) {
  control_port_obey(((control_port *)data)->sequencer, packet, length);
}

control_port *control_port_open(sequencer *live, const udp_address *own) {
  static const udp_listener_type listening = {.receive = receive};
  control_port *port = heap_new(sizeof *port);
  *port = (control_port){live, udp_listen(own)};
  if (port->descriptor < 0)
    return NULL;
  port->listener = udp_listener_start(port->descriptor, &listening, port);
  if (port->listener)
    return port;
  descriptor_close(port->descriptor);
  errno = EAGAIN;
  return NULL;
}

void control_port_close(control_port *port) {
  udp_listener_stop(port->listener);
  descriptor_close(port->descriptor);
}
