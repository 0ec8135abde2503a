// Playing into a MIDI file. Sounds that were meant for a sampler become notes too.
#include "devices/output/midi_file.h"

#include <stdlib.h>

#include "devices/midi/file_writer.h"
#include "runtime/midi/drums.h"
#include "runtime/midi/translate.h"

typedef struct {
  output base;
  midi_file_writer *song;
  bool *succeeded;
  const char *slot; // of the current event
  char path[];
} midi_file;

static midi_track *track_of(midi_file *file) {
  return midi_file_writer_track(file->song, file->slot ? file->slot : "main");
}

static void add_bytes(void *target, double time, const uint8_t *bytes, size_t length) {
  midi_track_add_bytes(track_of(target), time, bytes, length);
}

static void add_note(void *target, double time, midi_note note) {
  midi_track_add_note(track_of(target), time, note);
}

static midi_reading reading_of(const message *m) {
  const char *sound = message_string(m, "s");
  if (!sound || strcmp(sound, "midi") == 0 || strcmp(sound, "superpanic") == 0)
    return (midi_reading){0};
  bool is_midi = midi_is_meant(m);
  bool has_pitch = message_find(m, "n") || message_find(m, "note");
  // With MIDI controls and a pitch, the sound names a device, even if a drum has that name.
  int drum = is_midi && has_pitch ? 0 : midi_drum_key(sound);
  if (drum)
    return (midi_reading){.channel = MIDI_DRUM_CHANNEL, .key = drum};
  return (midi_reading){.needs_no_note = !is_midi};
}

static void send(output *self, const message *m) {
  midi_file *file = (midi_file *)self;
  file->slot = m->slot;
  if (m->is_onset)
    midi_translate(m, reading_of(m), &(midi_sink){add_bytes, add_note, file});
}

static void set_tempo(output *self, tempo now, bool jumped) {
  (void)jumped;
  midi_file_writer_set_tempo(((midi_file *)self)->song, now.time, now.cps);
}

static void advance(output *self, double time) {
  midi_file_writer_extend(((midi_file *)self)->song, time);
}

static void close_file(output *self) {
  midi_file *file = (midi_file *)self;
  *file->succeeded = *file->succeeded && midi_file_writer_save(file->song, file->path);
  midi_file_writer_free(file->song);
  free(file);
}

output *midi_file_output_open(const char *path, bool *succeeded) {
  static const output_type type = {
      .send = send, .set_tempo = set_tempo, .advance = advance, .close = close_file};
  size_t path_size = strlen(path) + 1;
  midi_file *file = malloc(sizeof *file + path_size);
  midi_file_writer *song = file ? midi_file_writer_new() : NULL;
  *succeeded = song != NULL;
  if (!song) {
    free(file);
    return NULL;
  }
  *file = (midi_file){{&type}, song, succeeded};
  memcpy(file->path, path, path_size);
  return &file->base;
}
