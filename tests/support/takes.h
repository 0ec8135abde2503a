// Seeded takes of an imperfect player, and what the listener makes of them.
#pragma once

#include "runtime/listen/listener.h"

typedef struct {
  double jitter; // seconds: each note's standard deviation
  double drift;  // the share by which the tempo changes: evenly, or to and fro in one take of three
  double swing;  // the share of a step by which every other step is late
  double dropped;    // the chance that a note is left out
  double added;      // the chance that a note brings another, on the grid or off it
  int random_prefix; // random notes before the figure
  int onsets;        // in the figure; 0 for a figure of 8 to 16 steps, of any density
  bool is_spaced;    // no two neighbouring steps have notes
  int channel;       // on MIDI_DRUM_CHANNEL, the rules for drums apply
  // If not 0, the take is only so many random notes: on a steady grid for an odd seed.
  int random_notes;
  int replays; // each note's time is the least of so many more, to leave out the machine's stalls
} take_style;

typedef struct {
  bool is_found;
  bool is_right;   // the first figure has the steps, the notes and (within 5%) the step played,
  bool is_aligned; // and starts on the first note that was played
  int changes;     // figures found or lost after the first
  double repeats;  // played by the time it was found
  int notes;
  double seconds, slowest; // of processor time: on all notes, and on the slowest
} take_result;

// Six repeats of a figure of three pitches, at 0.11 to 0.2 s a step.
take_result take_play(listen_method method, take_style style, uint64_t seed);
