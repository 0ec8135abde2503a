// Whose turn is next among the voices: a binary heap, so that a turn among many costs little more
// than one among few.
#pragma once

#include "runtime/scheduler/track.h"

// Turns are taken by position, and at one position by `order`.
typedef struct {
  double position;
  size_t order;
  track *track;
} turn;

// Starts as {0}. The first turn is items[0].
typedef struct {
  turn *items;
  size_t count, capacity;
} track_heap;

// Empties it, and makes room for so many.
void track_heap_reset(track_heap *all, size_t capacity);

void track_heap_add(track_heap *all, turn added);

// Puts the first turn, which has been changed, where it now belongs.
void track_heap_replace_first(track_heap *all, turn changed);
