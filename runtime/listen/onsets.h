// The history of the playing: the latest notes, and the same notes grouped into onsets. An onset is
// a group of notes that start almost together.
//
// The listener compares notes by their pitch. For a drum, the pitch is the key of its instrument
// (midi_drum_instrument), whichever pad was hit. For any other note, it is the note's own key.
#pragma once

#include "runtime/listen/figure.h"

// Seven repeats of a figure of 256 onsets. This limits the work for each note.
enum { MAX_ONSETS = 1792, MAX_PLAYED_NOTES = 2 * MAX_ONSETS };

typedef struct {
  double time;
  uint8_t key, pitch, velocity;
  bool is_drum;
  bool is_ghost; // a drum note that is much softer than the recent notes of its instrument
} played_note;

typedef struct {
  double time; // the mean of its notes' times
  pitch_set pitches;
  bool is_ghost; // it has only ghost notes
} onset;

// Starts as {.threshold = ...}. Both arrays are ring buffers.
typedef struct {
  double threshold; // notes closer than this many seconds are one onset
  double opened;    // the time of the newest onset's first note
  int newest, count;
  onset ring[MAX_ONSETS];
  int newest_note, note_count;
  played_note notes[MAX_PLAYED_NOTES];
  float loudness[MIDI_KEYS]; // for each pitch, a peak velocity that decays with each note
} onsets;

typedef enum {
  NOTE_STARTS_ONSET,
  NOTE_JOINS_ONSET,
  NOTE_JOINS_FLAM, // it was merged with the previous note of its drum
} note_grouping;

note_grouping onsets_add(onsets *history, double time, int channel, int key, int velocity);

// Age 0 is the newest.
static inline const onset *onsets_back(const onsets *history, int age) {
  return &history->ring[history->newest - age + (age > history->newest ? MAX_ONSETS : 0)];
}
static inline const played_note *onsets_note(const onsets *history, int age) {
  return &history->notes[wrap(history->newest_note - age, MAX_PLAYED_NOTES)];
}

// The number of onsets from that time on.
int onsets_since(const onsets *history, double time);
