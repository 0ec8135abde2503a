// OSC while playing: SuperDirt as an output, and the control port.
#include <errno.h>

#include "cli/attach/destination.h"
#include "cli/command.h"
#include "devices/input/control_port.h"
#include "devices/output/superdirt.h"
#include "devices/output/switch.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

typedef struct {
  const char *name;
  control_port *port; // NULL if it was busy
} listening;

typedef struct {
  sequencer *sequencer;
  output *dirts;      // a switch
  output **all_dirts; // its members, which are opened once there is a stream
  size_t dirt_count;
  const routing *stream;   // the latest that uses the default outputs, or NULL
  bool has_control_option; // which overrules a stream's settings
  endpoint control;        // no name for `off`
  listening *ports;
  size_t port_count;
} osc_state;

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

static void open_dirts(osc_state *osc) {
  for (size_t i = 0; osc->stream && i < osc->dirt_count; i++)
    superdirt_open(osc->all_dirts[i], osc->stream->bus_port, osc->stream->is_verbose);
}

static void open_stream(void *context, const routing *started) {
  osc_state *osc = context;
  open_control_port(osc, started);
  if (started->uses_default_outputs)
    osc->stream = heap_copy(started, sizeof *started);
  open_dirts(osc);
}

static output *open_fallback(void *live) { return sequencer_open_fallback(live); }

// Finds or makes the output. NULL for a destination that is not SuperDirt.
static output *dirt_for(osc_state *osc, const destination *to) {
  if (to->kind != OUT_AUTO && to->kind != OUT_DIRT)
    return NULL;
  const char *key = to->kind == OUT_AUTO ? "auto" : to->dirt.name;
  output *dirt = output_switch_find(osc->dirts, key);
  if (dirt)
    return dirt;
  dirt = superdirt_new(string_format("SuperDirt on %s", to->dirt.name), &to->dirt.address,
                       to->kind == OUT_AUTO ? open_fallback : NULL, osc->sequencer);
  output_switch_add(osc->dirts, key, dirt);
  HEAP_PUSH(osc->all_dirts, osc->dirt_count, dirt);
  open_dirts(osc);
  return dirt;
}

static bool set(void *context, const char *name, const char *text) {
  osc_state *osc = context;
  if (strcmp(name, "out") != 0)
    return false;
  destination to = destination_of_setting(text);
  output_switch_select(osc->dirts, dirt_for(osc, &to));
  return true;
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
  osc->dirts = output_switch_new();
  sequencer_add_output(live, osc->dirts);
  destination to;
  for (size_t i = 0; destination_of_option(given, i, &to); i++)
    output_switch_turn_on(osc->dirts, dirt_for(osc, &to));
  const char *control = arguments_text(given, "control");
  osc->has_control_option = control != NULL;
  const char *problem = control && strcmp(control, "off") != 0
                            ? endpoint_read(&osc->control, "--control", control)
                            : NULL;
  if (problem)
    arguments_refuse(given, "%s", problem);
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

const attachment osc_attachment = {.options = osc_options,
                                   .context_size = sizeof(osc_state),
                                   .attach = attach,
                                   .detach = detach,
                                   .set = set};
