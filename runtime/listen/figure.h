// A figure is a musical loop: the set of pitches that are played on each step of a regular grid.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "runtime/midi/protocol.h"

typedef struct {
  uint64_t low, high;
} pitch_set;

static inline pitch_set pitches_of(int key) {
  uint64_t bit = UINT64_C(1) << key % 64;
  return key < 64 ? (pitch_set){bit, 0} : (pitch_set){0, bit};
}
static inline bool pitches_have(pitch_set set, int key) {
  return (key < 64 ? set.low : set.high) >> key % 64 & 1;
}
static inline bool pitches_any(pitch_set set) { return set.low || set.high; }
static inline pitch_set pitches_union(pitch_set a, pitch_set b) {
  return (pitch_set){a.low | b.low, a.high | b.high};
}
static inline pitch_set pitches_common(pitch_set a, pitch_set b) {
  return (pitch_set){a.low & b.low, a.high & b.high};
}
// The pitches that are in only one of the two sets.
static inline pitch_set pitches_differing(pitch_set a, pitch_set b) {
  return (pitch_set){a.low ^ b.low, a.high ^ b.high};
}
static inline bool pitches_equal(pitch_set a, pitch_set b) {
  return !pitches_any(pitches_differing(a, b));
}

// Removes the lowest key and returns it; -1 if there is none.
static inline int pitches_pop(pitch_set *set) {
  uint64_t *half = set->low ? &set->low : &set->high;
  if (!*half)
    return -1;
  int key = __builtin_ctzll(*half) + (half == &set->high ? 64 : 0);
  *half &= *half - 1;
  return key;
}

static inline int pitches_count(pitch_set set) {
  int count = 0;
  while (pitches_pop(&set) >= 0)
    count++;
  return count;
}

// Room for 256 onsets, four steps apart.
enum { FIGURE_MAX_STEPS = 1024 };

typedef struct {
  int steps;
  double step;   // seconds
  double start;  // the time of step 0 in a recent repeat, without swing
  double swing;  // how many seconds late every other step is, or 0
  int late_step; // the first step that is late: 0 or 1
  pitch_set notes[FIGURE_MAX_STEPS];
} figure;

// A figure as it is played: with the keys of the pads that were hit, in place of their
// instruments'.
typedef struct {
  figure figure;
  int channel;
  uint8_t velocities[FIGURE_MAX_STEPS][MIDI_KEYS]; // valid only where the figure has a note
} played_figure;

// The remainder that is never negative.
static inline int wrap(int position, int length) { return (position % length + length) % length; }

int greatest_common_divisor(int a, int b);

static inline double figure_seconds(const figure *f) { return f->steps * f->step; }

pitch_set figure_pitches(const figure *f);

// The greatest number that divides a loop's length and every gap between its notes.
int figure_spacing(const pitch_set *notes, int steps);

// The length of the shortest loop that gives this one when it is repeated.
int figure_period(const pitch_set *notes, int steps);

// Puts the figure on the coarsest grid that holds it. Step 0 must have a note.
void figure_coarsen(figure *f);

// Doubles the figure, by repeating it, until it lasts at least that long.
void figure_extend(figure *f, double seconds);

// If `other` is the same figure from another starting point: its step that is step 0 of `f`.
// Otherwise -1.
int figure_rotation(const figure *f, const figure *other);
