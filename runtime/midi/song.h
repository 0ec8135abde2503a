// A type 1 MIDI file in the making. Times are seconds from its start, and may come in any order.
#pragma once

#include <stdbool.h>

#include "runtime/midi/protocol.h"

typedef struct midi_song midi_song;
typedef struct midi_track midi_track;

// NULL, with the reason logged, if this build cannot write MIDI files.
midi_song *midi_song_new(void);

// The tempo from `time` on, in place of any that was set for then or later. Until the first, it is
// 0.5 cycles a second, which is 120 beats a minute.
void midi_song_set_tempo(midi_song *song, double time, double cps);

// Makes the song last until `time` at least.
void midi_song_extend(midi_song *song, double time);

// The track of that name, which is added if it is new.
midi_track *midi_song_track(midi_song *song, const char *name);

// Notes of one pitch may overlap. Every note is ended in the file.
void midi_track_add_note(midi_track *track, double time, midi_note note);

// One whole message. Clock and transport messages have no place in a file, and are left out.
void midi_track_add_bytes(midi_track *track, double time, const uint8_t *bytes, size_t length);

// Writes the file whole. False, with the reason logged, if that fails.
bool midi_song_save(midi_song *song, const char *path);

void midi_song_free(midi_song *song);
