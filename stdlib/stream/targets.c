// Starting a stream: reading its Config, Targets and shapes, and opening its outputs.
#include <math.h>

#include "runtime/scheduler/change.h"
#include "runtime/slots/router.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"
#include "stdlib/stream/stream.h"

// A target's latency delays every change, so a mistaken one must not be able to delay them for
// long.
enum { MAX_LATENCY = 10 };

// In beats. Cycle 0 may have to wait for as long as a bar.
enum { MAX_BAR_BEATS = 256 };

// The range of rates at which highlights are repeated.
static const double shortest_frame = 0.005, longest_frame = 1;

static value field_of(value record, const char *name) {
  const datum *made = to_data(record);
  int i = 0;
  while (strcmp(made->constructor->fields[i], name) != 0)
    i++;
  return force(made->fields[i]);
}

static bool is_made_by(value item, const char *name) {
  return strcmp(to_data(item)->constructor->name, name) == 0;
}

static int to_port(value number) {
  int64_t port = to_int(number);
  if (port < 1 || port > UINT16_MAX)
    guard_fail("a port is a number from 1 to 65535, not %lld", (long long)port);
  return (int)port;
}

static osc_argument read_argument(value item, bool is_named) {
  control given = {symbol_of(to_text(is_named ? item : to_data(item)->fields[0])->bytes)};
  osc_argument made = {{.key = given.key}, true};
  if (is_named || !maybe_get(to_data(item)->fields[1], &given.value))
    return made;
  given.value = control_value(given.value);
  if (!control_as_field(&given, &made.fallback))
    guard_fail("the default for `%s` cannot be sent over OSC", given.key);
  made.is_required = false;
  return made;
}

static osc_shape read_shape(value item) {
  osc_shape made = {SHAPE_HIGHLIGHT, to_text(field_of(item, "path"))->bytes};
  if (is_made_by(item, "OSCContext"))
    return made;
  value form = field_of(item, "args");
  made.kind = is_made_by(form, "Named") ? SHAPE_NAMED : SHAPE_LIST;
  const value *items = list_to_array(to_data(form)->fields[0], &made.count);
  osc_argument *arguments = heap_new_array(made.count, sizeof *arguments);
  for (size_t i = 0; i < made.count; i++)
    arguments[i] = read_argument(items[i], made.kind == SHAPE_NAMED);
  made.arguments = arguments;
  return made;
}

static osc_schedule read_schedule(value schedule) {
  if (is_made_by(schedule, "Live"))
    return OSC_LIVE;
  return is_made_by(to_data(schedule)->fields[0], "BundleStamp") ? OSC_BUNDLE_STAMP
                                                                 : OSC_MESSAGE_STAMP;
}

// A host with no network, such as the web page, knows only its own names.
static void resolve_without_network(osc_target *target) {
  target->is_localhost = !strcmp(target->host, "127.0.0.1") || !strcmp(target->host, "localhost");
}

// Offline, the host name is not looked up, because that may use the network.
static osc_target read_target(const sequencer *s, value record) {
  osc_target made = {.name = to_text(field_of(record, "oName"))->bytes,
                     .latency = to_double(field_of(record, "oLatency")),
                     .schedule = read_schedule(field_of(record, "oSchedule"))};
  if (!(fabs(made.latency) <= MAX_LATENCY))
    guard_fail("`oLatency` is in seconds, up to %d either way", MAX_LATENCY);
  value bus_port;
  if (maybe_get(field_of(record, "oBusPort"), &bus_port))
    made.bus_port = to_port(bus_port);
  made.host = to_text(field_of(record, "oAddress"))->bytes;
  made.port = to_port(field_of(record, "oPort"));
  const osc_opener *opener = sequencer_osc_opener(s);
  if (sequencer_is_live(s))
    (opener ? opener->resolve : resolve_without_network)(&made);
  return made;
}

static bool is_at_usual_address(const osc_target *target) {
  return target->is_localhost && target->port == SUPERDIRT_PORT &&
         target->schedule == OSC_BUNDLE_STAMP;
}

typedef struct {
  routing *routing;
  double frame;
  osc_target *targets; // to be opened
  size_t target_count;
  bool has_sampler;
} plan;

// Sounds for SuperDirt at its usual address go wherever `--out` sends them.
static void plan_target(plan *p, osc_target target, value shapes) {
  routing *made = p->routing;
  osc_shape *own = NULL;
  for (value item; list_next(&shapes, &item);) {
    osc_shape shape = read_shape(item);
    p->has_sampler |= osc_shape_is_superdirt(&shape);
    if (shape.kind == SHAPE_HIGHLIGHT)
      made->highlight_period = p->frame;
    if (osc_shape_is_superdirt(&shape) && is_at_usual_address(&target) &&
        !made->uses_default_outputs) {
      made->uses_default_outputs = true;
      made->dirt_latency = target.latency;
      made->bus_port = target.bus_port ? target.bus_port : SUPERCOLLIDER_SERVER_PORT;
      target.bus_port = 0;
    } else {
      HEAP_PUSH(own, target.shape_count, shape);
    }
  }
  made->early = fmax(made->early, target.latency);
  target.shapes = own;
  target.is_verbose = made->is_verbose;
  if (target.shape_count || target.bus_port)
    HEAP_PUSH(p->targets, p->target_count, target);
}

static metre read_metre(value config) {
  double beats = to_double(field_of(config, "cBeatsPerCycle"));
  if (!(beats > 0 && isfinite(beats)))
    guard_fail("`cBeatsPerCycle` must be above 0");
  return (metre){beats, fmin(fmax(to_double(field_of(config, "cQuantum")), 1), MAX_BAR_BEATS)};
}

static routing *read_config(value config) {
  routing *made = heap_new(sizeof *made);
  made->is_verbose = to_bool(field_of(config, "cVerbose"));
  made->metre = read_metre(config);
  if (to_bool(field_of(config, "cCtrlListen"))) {
    made->control_host = to_text(field_of(config, "cCtrlAddr"))->bytes;
    made->control_port = to_port(field_of(config, "cCtrlPort"));
  }
  return made;
}

// The sequencer owns the routing by now, and closes its targets if the statement fails.
static void open_targets(const osc_opener *opener, const plan *p) {
  p->routing->targets = heap_new_array(p->target_count, sizeof(output *));
  for (size_t i = 0; i < p->target_count; i++) {
    if (!opener) {
      log_warning_once("OSC cannot be sent from here, so `%s` gets nothing", p->targets[i].name);
      continue;
    }
    output *opened = opener->open(&p->targets[i]);
    p->routing->targets[p->routing->target_count++] = opened;
  }
}

static value start_stream(value *arguments) {
  sequencer *s = sequencer_current();
  plan p = {read_config(arguments[0])};
  p.frame = to_double(field_of(arguments[0], "cFrameTimespan"));
  p.frame = fmin(fmax(p.frame, shortest_frame), longest_frame);
  for (value pairs = arguments[1], pair; list_next(&pairs, &pair);)
    plan_target(&p, read_target(s, to_data(pair)->fields[0]), to_data(pair)->fields[1]);
  if (to_bool(field_of(arguments[0], "cEnableLink")))
    change_link(s, true);
  int number = change_find_stream(s);
  if (number >= 0)
    return from_stream(number);
  if (!sequencer_is_live(s))
    *p.routing = (routing){.uses_default_outputs = p.has_sampler, .metre = p.routing->metre};
  number = change_start_stream(s, p.routing, p.has_sampler);
  if (sequencer_is_live(s))
    open_targets(sequencer_osc_opener(s), &p);
  return from_stream(number);
}

const primitive target_primitives[] = {
    {"startStream", 3, start_stream},
    {0},
};
