// The parts of `tidalc listen` that are shared between listening to a file and to ports.
#pragma once

#include "cli/command.h"
#include "cli/listen/report.h"
#include "devices/midi/file_writer.h"
#include "runtime/listen/layers.h"

typedef struct {
  listener *engine;
  layers layers; // without a sink if nothing is to be sent
  report report;
  midi_file_writer *file; // for -o, or else NULL
  midi_track *played;
  bool is_down[MIDI_CHANNELS][MIDI_KEYS];
} listening;

// Takes a message from the player: records it, adds its layers, and listens to it.
void listening_add_message(listening *l, double time, const uint8_t *bytes, size_t length);

// For -o. Those that give false have logged the reason.
bool listening_record(listening *l);
void listening_record_message(listening *l, double time, const uint8_t *bytes, size_t length);
bool listening_save(listening *l, double end, const char *path);

// Both return the exit status.
int listen_to_file(listening *l, const char *path, const char *out_path);
int listen_to_ports(listening *l, const arguments *given);
