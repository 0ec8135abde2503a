// The latest onsets of the playing. Notes that start almost together are one onset.
#pragma once

#include "runtime/listen/figure.h"

// Seven repeats of a figure of 256. This bounds the work for each note.
enum { ONSETS_KEPT = 1792 };

typedef struct {
  double time; // the mean of its notes' times
  pitch_set pitches;
} onset;

// Starts as {.threshold = ...}.
typedef struct {
  double threshold; // seconds
  double opened;    // the time of the newest onset's first note
  int newest, count;
  onset ring[ONSETS_KEPT];
} onsets;

// True if the note begins a new onset.
bool onsets_add(onsets *heard, double time, int key);

// Counting back from 0, the newest.
static inline const onset *onsets_back(const onsets *heard, int age) {
  return &heard->ring[heard->newest - age + (age > heard->newest ? ONSETS_KEPT : 0)];
}

// How many there are from that time on.
int onsets_since(const onsets *heard, double time);
