// Building a type 1 MIDI file. Times are seconds from its start, and may come in any order.
#pragma once

#include <stdbool.h>

#include "runtime/midi/protocol.h"

typedef struct midi_file_writer midi_file_writer;
typedef struct midi_track midi_track;

// NULL, with the reason logged, if this build cannot write MIDI files.
midi_file_writer *midi_file_writer_new(void);

// The tempo from `time` on, in place of any that was set for then or later. Until the first, it is
// 0.5 cycles a second, which is 120 beats a minute.
void midi_file_writer_set_tempo(midi_file_writer *song, double time, double cps);

// Makes the file last until `time` at least.
void midi_file_writer_extend(midi_file_writer *song, double time);

// The track of that name, which is added if it is new.
midi_track *midi_file_writer_track(midi_file_writer *song, const char *name);

// Notes of one pitch may overlap. Every note is ended in the file.
void midi_track_add_note(midi_track *track, double time, midi_note note);

// One whole message. Clock and transport messages are not allowed in a file, and are left out.
void midi_track_add_bytes(midi_track *track, double time, const uint8_t *bytes, size_t length);

// Writes the file whole. False, with the reason logged, if that fails.
bool midi_file_writer_save(midi_file_writer *song, const char *path);

void midi_file_writer_free(midi_file_writer *song);
