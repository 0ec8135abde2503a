// Comparing the playing with a figure, a stretch of its length at a time, and keeping a counter for
// each pitch.
#pragma once

#include "runtime/listen/figure.h"

// A counter climbs through MATCH_LEVELS levels, each of MATCH_STAGES stages.
enum { MATCH_LEVELS = 4, MATCH_STAGES = 3 };

// Positions are steps, counted from a step 0 of the figure.
typedef struct {
  const figure *wanted;
  int first;      // the position at which the current stretch began
  int misses;     // stretches in a row that were not the figure
  double strays;  // the recent share of notes that are not in it
  bool is_astray; // there has been a wrong note in this stretch or the one before
  uint8_t counters[MIDI_KEYS];
  pitch_set played[FIGURE_MAX_STEPS]; // the current stretch
} matcher;

// Starts a stretch at `position`. The counters of the figure's pitches are kept.
void matcher_start(matcher *m, const figure *wanted, int position);

// The position after the current stretch.
static inline int matcher_end(const matcher *m) { return m->first + m->wanted->steps; }

// A note before that position.
void matcher_note(matcher *m, int position, int key);

// Judges the stretch, moves the counters, and starts the next.
void matcher_close(matcher *m);

bool matcher_has_lost(const matcher *m);

// 0 for a counter of 0, and one more for each MATCH_STAGES or part of them.
static inline int match_level(int counter) { return (counter + MATCH_STAGES - 1) / MATCH_STAGES; }

// The Levenshtein distance between two rows of bits, or `most` if that is less.
enum { MATCH_MAX_DISTANCE = 64 };
int match_distance(const bool *a, const bool *b, int length, int most);
