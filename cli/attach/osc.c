// OSC while playing: SuperDirt as an output, and the control port.
#include <errno.h>
#include <stdlib.h>

#include "cli/command.h"
#include "devices/input/control_port.h"
#include "devices/output/superdirt.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

typedef struct {
  const char *name; // HOST:PORT
  udp_address address;
} endpoint;

typedef struct {
  const char *name;
  control_port *port; // NULL if it was busy
} listening;

typedef struct {
  sequencer *sequencer;
  output **dirts;
  size_t dirt_count;
  bool has_control_option; // which overrules a stream's settings
  endpoint control;        // no name for `off`
  listening *ports;
  size_t port_count;
} osc_state;

// Reads PORT or HOST:PORT, where an IPv6 host may stand in brackets.
static endpoint read_endpoint(const arguments *given, const char *flag, const char *written) {
  const char *colon = strrchr(written, ':'), *digits = colon ? colon + 1 : written;
  const char *host = colon ? string_copy(written, (size_t)(colon - written)) : "127.0.0.1";
  char *rest = NULL;
  long port = strtol(digits, &rest, 10);
  if (*rest || port < 1 || port > UINT16_MAX)
    arguments_refuse(given, "%s needs a port from 1 to 65535, not `%s`", flag, digits);
  endpoint made = {string_format("%s:%ld", host, port)};
  if (host[0] == '[' && host[strlen(host) - 1] == ']')
    host = string_copy(host + 1, strlen(host) - 2);
  const char *fault = udp_resolve(host, (int)port, &made.address);
  if (fault)
    arguments_refuse(given, "%s cannot find the host `%s`: %s", flag, host, fault);
  return made;
}

static void listen_at(osc_state *osc, endpoint own, bool is_verbose) {
  for (size_t i = 0; i < osc->port_count; i++)
    if (strcmp(osc->ports[i].name, own.name) == 0)
      return;
  control_port *port = control_port_open(osc->sequencer, &own.address);
  if (!port)
    log_warning("cannot listen for controls on %s: %s (choose another port with --control)",
                own.name, strerror(errno));
  else if (is_verbose)
    log_line(LOG_OUTPUT, "Listening for external controls on %s", own.name);
  HEAP_PUSH(osc->ports, osc->port_count, ((listening){own.name, port}));
}

static void open_control_port(osc_state *osc, const routing *started) {
  endpoint own = osc->control;
  if (!osc->has_control_option && started->control_host) {
    own.name = string_format("%s:%d", started->control_host, started->control_port);
    const char *fault = udp_resolve(started->control_host, started->control_port, &own.address);
    if (fault) {
      log_warning("cannot listen for controls on %s: %s", own.name, fault);
      return;
    }
  }
  if (own.name)
    listen_at(osc, own, started->is_verbose);
}

static void open_stream(void *context, const routing *started) {
  osc_state *osc = context;
  open_control_port(osc, started);
  for (size_t i = 0; started->uses_default_outputs && i < osc->dirt_count; i++)
    superdirt_open(osc->dirts[i], started->bus_port, started->is_verbose);
}

static output *open_fallback(void *live) { return sequencer_open_fallback(live); }

static void add_dirt(osc_state *osc, const arguments *given, const char *address,
                     bool is_automatic) {
  endpoint to =
      read_endpoint(given, "--out dirt", address ? address : string_format("%d", SUPERDIRT_PORT));
  output *dirt = superdirt_new(string_format("SuperDirt on %s", to.name), &to.address,
                               is_automatic ? open_fallback : NULL, osc->sequencer);
  HEAP_PUSH(osc->dirts, osc->dirt_count, dirt);
  sequencer_add_output(osc->sequencer, dirt);
}

// Whether the value is `kind` or `kind:...`.
static bool is_of_kind(const char *written, const char *kind) {
  size_t length = strlen(kind);
  return strncmp(written, kind, length) == 0 && (!written[length] || written[length] == ':');
}

static bool was_given_before(const arguments *given, size_t index) {
  for (size_t i = 0; i < index; i++)
    if (strcmp(arguments_nth(given, "out", i), arguments_nth(given, "out", index)) == 0)
      return true;
  return false;
}

static void add_output(osc_state *osc, const arguments *given, const char *written) {
  const char *colon = strchr(written, ':');
  if (strcmp(written, "auto") == 0 || is_of_kind(written, "dirt"))
    add_dirt(osc, given, colon ? colon + 1 : NULL, written[0] == 'a');
  else if (strcmp(written, "none") != 0 && !is_of_kind(written, "audio"))
    arguments_refuse(given, "--out takes auto, dirt[:HOST:PORT], audio[:DEVICE] or none, not `%s`",
                     written);
}

static void resolve_target(osc_target *target) {
  udp_address *address = heap_new(sizeof *address);
  const char *fault = udp_resolve(target->host, target->port, address);
  if (fault)
    guard_fail("cannot find the host `%s`: %s", target->host, fault);
  target->address = address;
  target->is_localhost = udp_is_localhost(address);
}

static output *open_target(const osc_target *target) {
  output *opened = osc_open(target, target->is_verbose ? superdirt_announce : NULL, NULL);
  if (!opened)
    guard_fail("cannot send to %s: %s", target->name, strerror(errno));
  return opened;
}

static int attach(void *context, const arguments *given, sequencer *live) {
  static const osc_opener opener = {resolve_target, open_target};
  osc_state *osc = context;
  osc->sequencer = live;
  if (!arguments_text(given, "out"))
    add_output(osc, given, "auto");
  for (size_t i = 0; arguments_nth(given, "out", i); i++)
    if (!was_given_before(given, i))
      add_output(osc, given, arguments_nth(given, "out", i));
  const char *control = arguments_text(given, "control");
  osc->has_control_option = control != NULL;
  if (control && strcmp(control, "off") != 0)
    osc->control = read_endpoint(given, "--control", control);
  sequencer_on_stream_start(live, open_stream, osc);
  sequencer_set_osc_opener(live, &opener);
  return 0;
}

static void detach(void *context) {
  osc_state *osc = context;
  for (size_t i = 0; i < osc->port_count; i++)
    if (osc->ports[i].port)
      control_port_close(osc->ports[i].port);
  osc->port_count = 0;
}

static const option osc_options[] = {
    {"out", "WHERE", "auto, dirt[:HOST:PORT], audio[:DEVICE] or none; may repeat (auto)"},
    {"control", "[HOST:]PORT|off", "the port for OSC controls (127.0.0.1:6010)"},
    {0},
};

const attachment osc_attachment = {
    .options = osc_options, .context_size = sizeof(osc_state), .attach = attach, .detach = detach};
