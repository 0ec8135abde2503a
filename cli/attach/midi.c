// The MIDI options of playing: instruments, controllers, and the clock in both directions.
#include <math.h>
#include <stdlib.h>

#include "cli/command.h"
#include "devices/input/midi_clock.h"
#include "devices/input/midi_controls.h"
#include "devices/output/midi.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const char default_sound[] = "midi", virtual_port[] = "tidalc";

// The exit waits for messages that an offset has delayed, so it is kept short.
static const double max_offset = 2;

typedef struct {
  sequencer *live;
  midi_port **ports;
  size_t count;
  clock_follower follower;
} midi_inputs;

static void require_name(const arguments *given, const char *name) {
  if (*name == '\0')
    arguments_refuse(given, "a MIDI port needs a name; `tidalc devices` lists them");
}

// Opens PORT or PORT@SECONDS, and routes `sound` to it, or with NULL the clock.
static bool add_output(const arguments *given, sequencer *live, const char *sound,
                       const char *text) {
  const char *mark = strrchr(text, '@');
  char *end = NULL;
  double offset = mark ? strtod(mark + 1, &end) : 0;
  bool has_offset = mark && end > mark + 1 && *end == '\0';
  const char *name = has_offset ? string_copy(text, mark - text) : text;
  if (has_offset && !(fabs(offset) <= max_offset))
    arguments_refuse(given, "the offset in `%s` is in seconds, from -%g to %g", text, max_offset,
                     max_offset);
  require_name(given, name);
  midi_port *port = midi_port_open_output(strcmp(name, virtual_port) == 0 ? NULL : name);
  if (!port)
    return false;
  offset = has_offset ? offset : 0;
  output *out = sound ? midi_output_new(port, offset) : midi_clock_output_new(port, offset, live);
  if (out)
    sequencer_add_route(live, sound, out);
  return out != NULL;
}

static bool add_input(midi_inputs *inputs, const arguments *given, const char *name,
                      midi_receiver *receive, void *data) {
  require_name(given, name);
  midi_port *port = midi_port_open_input(name, receive, data);
  if (port)
    HEAP_PUSH(inputs->ports, inputs->count, port);
  return port != NULL;
}

static bool add_instruments(const arguments *given, sequencer *live) {
  bool has_default = false;
  const char *text = NULL;
  for (size_t i = 0; (text = arguments_nth(given, "midi", i)); i++) {
    const char *port = strchr(text, '=');
    if (!port || port == text)
      arguments_refuse(given, "--midi needs NAME=PORT, as in `--midi synth=Volca`");
    symbol sound = symbol_of_bytes(text, port - text);
    has_default |= strcmp(sound, default_sound) == 0;
    if (!add_output(given, live, sound, port + 1))
      return false;
  }
  output *on_demand = has_default ? NULL : midi_output_new(NULL, 0);
  if (on_demand)
    sequencer_add_route(live, default_sound, on_demand);
  return true;
}

static void follow_clock(void *context, midi_arrival heard) {
  midi_inputs *inputs = context;
  sequencer *live = inputs->live;
  if (clock_follower_hear(&inputs->follower, heard))
    sequencer_follow(live, tempo_recount(inputs->follower.timeline, BEATS_PER_CYCLE,
                                         sequencer_metre(live).beats_per_cycle));
}

static bool add_clock_input(midi_inputs *inputs, const arguments *given, sequencer *live) {
  const char *name = arguments_text(given, "midi-clock-in");
  if (!name)
    return true;
  tempo own = sequencer_tempo(live);
  inputs->follower.cps = own.cps;
  sequencer_follow(live, (tempo){.time = own.time});
  return add_input(inputs, given, name, follow_clock, inputs);
}

static int attach(void *context, const arguments *given, sequencer *live) {
  midi_inputs *inputs = context;
  inputs->live = live;
  bool is_open = add_instruments(given, live);
  const char *name = NULL;
  for (size_t i = 0; is_open && (name = arguments_nth(given, "midi-clock-out", i)); i++)
    is_open = add_output(given, live, NULL, name);
  for (size_t i = 0; is_open && (name = arguments_nth(given, "midi-in", i)); i++)
    is_open = add_input(inputs, given, name, midi_controls_receive, live);
  return is_open && add_clock_input(inputs, given, live) ? 0 : EXIT_FAULT;
}

static void detach(void *context) {
  midi_inputs *inputs = context;
  while (inputs->count > 0)
    midi_port_close(inputs->ports[--inputs->count]);
}

static const option options[] = {
    {"midi", "NAME=PORT[@SECONDS]", "play s \"NAME\" on a MIDI port, that much later"},
    {"midi-in", "PORT", "read controllers from a MIDI port"},
    {"midi-clock-out", "PORT[@SECONDS]", "send MIDI clock"},
    {"midi-clock-in", "PORT", "follow a MIDI clock"},
    {0},
};

const attachment midi_attachment = {
    .options = options,
    .context_size = sizeof(midi_inputs),
    .attach = attach,
    .detach = detach,
    .list_devices = midi_port_list,
};
