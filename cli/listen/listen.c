// `tidalc listen`: finds repeated figures in playing, adds layers to them, and prints them.
#include "cli/listen/listen.h"

#include <stdlib.h>

void listening_add_message(listening *l, double time, const uint8_t *bytes, size_t length) {
  listener_advance(l->engine, time);
  if (l->file)
    listening_record_message(l, time, bytes, length);
  if (l->layers.sink.bytes)
    layers_add(&l->layers, l->engine, time, bytes, length);
  if (is_note_on(bytes, length))
    listener_add_note(l->engine, time, bytes[0] & 0x0F, bytes[1], bytes[2]);
}

static listen_method method_of(const arguments *given) {
  const char *name = arguments_text(given, "method");
  if (name && strcmp(name, "published") == 0)
    return METHOD_PUBLISHED;
  if (name && strcmp(name, "tracking") != 0)
    arguments_refuse(given, "--method must be `tracking` or `published`");
  return METHOD_TRACKING;
}

static void check_call(const arguments *given) {
  static const char *const port_options[] = {"midi-in", "midi-out", "launchpad"};
  if (given->operand_count > 1)
    arguments_refuse(given, "`listen` takes one MIDI file");
  if (arguments_text(given, "o") && arguments_text(given, "midi-out"))
    arguments_refuse(given, "the layers go either to --midi-out or to -o, not to both");
  for (size_t i = 0; i < sizeof port_options / sizeof *port_options; i++) {
    const char *port = arguments_text(given, port_options[i]);
    if (port && given->operand_count > 0)
      arguments_refuse(given, "--%s is for live playing, and cannot go with a file; -o writes one",
                       port_options[i]);
    if (port && *port == '\0')
      arguments_refuse(given, "--%s needs a port's name; `tidalc devices` lists them",
                       port_options[i]);
  }
  if (given->operand_count == 0 && !arguments_text(given, "midi-in"))
    arguments_refuse(given, "`listen` needs a MIDI file, or --midi-in PORT");
}

static int run_listen(const arguments *given) {
  check_call(given);
  listening l = {.layers.echoes = arguments_text(given, "echo") != NULL,
                 .report.is_json = arguments_text(given, "json") != NULL,
                 .report.target = arguments_text(given, "kit") ? CODE_FOR_KIT : CODE_FOR_MIDI};
  double threshold = arguments_number(given, "threshold", 1000 * LISTEN_DEFAULT_THRESHOLD, 5, 50);
  l.engine = listener_new(
      &(listener_settings){method_of(given), threshold / 1000, report_event, &l.report});
  const char *out_path = arguments_text(given, "o");
  int status = EXIT_FAULT;
  if (l.engine && (!out_path || listening_record(&l)))
    status = given->operand_count ? listen_to_file(&l, given->operands[0], out_path)
                                  : listen_to_ports(&l, given);
  if (l.file)
    midi_file_writer_free(l.file);
  free(l.engine);
  return status;
}

static const option listen_options[] = {
    {"midi-in", "PORT", "listen to a MIDI port instead of a file"},
    {"midi-out", "PORT", "send the playing and its layers to a MIDI port"},
    {"o", "FILE.mid", "write the playing and its layers to a file"},
    {"json", NULL, "print one object a line: found, level or lost"},
    {"kit", NULL, "print code that plays on the built-in drums, in place of MIDI"},
    {"echo", NULL, "echo the figure's notes on the grid, to keep time by"},
    {"launchpad", "PORT", "show the levels on a Launchpad's pads"},
    {"threshold", "MS", "notes closer than this are one onset, from 5 to 50 (30)"},
    {"method", "NAME", "tracking, or published for Varianish's own (tracking)"},
    {0},
};

const command listen_command = {
    .name = "listen",
    .operands = "[FILE.mid]",
    .summary = "Find repeated figures in playing, add layers to them, and print them as code.",
    .options = listen_options,
    .run = run_listen,
};
