// The matcher compares the playing with a figure, one repeat at a time, and keeps a counter for
// each pitch. The counter rises when that pitch is played correctly.
#pragma once

#include "runtime/listen/figure.h"

// A counter climbs through MATCH_LEVELS levels, each of MATCH_STAGES stages.
enum { MATCH_LEVELS = 4, MATCH_STAGES = 3 };

// Positions are steps, counted from a step 0 of the figure.
typedef struct {
  const figure *wanted;
  int first;          // the position at which the current repeat began
  int misses;         // repeats in a row that did not match the figure
  double wrong_share; // the recent share of notes that are not in it
  bool has_mistakes;  // there has been a wrong note in this repeat or the one before
  uint8_t counters[MIDI_KEYS];
  pitch_set played[FIGURE_MAX_STEPS]; // the current repeat
} matcher;

// Starts a repeat at `position`. The counters of the figure's pitches are kept.
void matcher_start(matcher *m, const figure *wanted, int position);

// The position after the current repeat.
static inline int matcher_end(const matcher *m) { return m->first + m->wanted->steps; }

// Adds a note, which must come before matcher_end.
void matcher_note(matcher *m, int position, int key);

// Scores the repeat, moves the counters, and starts the next repeat.
void matcher_close(matcher *m);

bool matcher_has_lost(const matcher *m);

// 0 for a counter of 0, and one more for each MATCH_STAGES or part of them.
static inline int match_level(int counter) { return (counter + MATCH_STAGES - 1) / MATCH_STAGES; }

// The Levenshtein distance between two rows of bits, or `most` if that is less.
enum { MATCH_MAX_DISTANCE = 64 };
int match_distance(const bool *a, const bool *b, int length, int most);
