// Listening to a MIDI file, and writing a layered performance to one.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/listen/listen.h"
#include "runtime/midi/file_reader.h"
#include "runtime/value/heap.h"

static void write_bytes(void *track, double time, const uint8_t *bytes, size_t length) {
  midi_track_add_bytes(track, time, bytes, length);
}

static void write_note(void *track, double time, midi_note note) {
  midi_track_add_note(track, time, note);
}

bool listening_record(listening *l) {
  l->file = midi_file_writer_new();
  if (l->file) {
    l->played = midi_file_writer_track(l->file, "as played");
    l->layers.sink =
        (midi_sink){write_bytes, write_note, midi_file_writer_track(l->file, "layers")};
  }
  return l->file != NULL;
}

// A key that is struck again with no note-off is ended first, so every note in the file has one.
void listening_record_message(listening *l, double time, const uint8_t *bytes, size_t length) {
  int kind = bytes[0] & 0xF0, channel = bytes[0] & 0x0F;
  if (length != 3 || (kind != MIDI_NOTE_ON && kind != MIDI_NOTE_OFF)) {
    midi_track_add_bytes(l->played, time, bytes, length);
    return;
  }
  bool *is_down = &l->is_down[channel][bytes[1] & MIDI_MAX_VALUE],
       is_on = is_note_on(bytes, length);
  if (*is_down && is_on)
    midi_track_add_bytes(l->played, time, (uint8_t[]){MIDI_NOTE_OFF | channel, bytes[1], 0}, 3);
  if (*is_down || is_on)
    midi_track_add_bytes(l->played, time, bytes, length);
  *is_down = is_on;
}

bool listening_save(listening *l, double end, const char *path) {
  midi_file_writer_extend(l->file, end);
  return midi_file_writer_save(l->file, path);
}

static bool load(const char *path, midi_file *take) {
  bool is_input = strcmp(path, "-") == 0;
  uint8_t *bytes = heap_new_bytes(MIDI_FILE_MAX_BYTES + 1);
  FILE *file = is_input ? stdin : fopen(path, "rbe");
  size_t length = file ? fread(bytes, 1, MIDI_FILE_MAX_BYTES + 1, file) : 0;
  const char *fault = !file || ferror(file)                 ? strerror(errno)
                      : midi_file_read(take, bytes, length) ? NULL
                                                            : take->fault;
  if (fault)
    log_error("cannot read %s: %s", is_input ? "<input>" : path, fault);
  if (file && !is_input)
    fclose(file);
  return !fault;
}

int listen_to_file(listening *l, const char *path, const char *out_path) {
  midi_file take = {0};
  if (!load(path, &take))
    return EXIT_FAULT;
  for (size_t i = 0; i < take.count; i++) {
    const midi_file_event *next = &take.events[i];
    if (next->length > 0)
      listening_add_message(l, next->time, next->bytes, next->length);
    else if (l->file)
      midi_file_writer_set_tempo(l->file, next->time, 1e6 / next->beat / BEATS_PER_CYCLE);
  }
  free(take.events);
  listener_advance(l->engine, take.seconds);
  if (l->report.figures == 0 && !l->report.is_json)
    log_notice("no repeated figure was found");
  return !l->file || listening_save(l, take.seconds, out_path) ? 0 : EXIT_FAULT;
}
