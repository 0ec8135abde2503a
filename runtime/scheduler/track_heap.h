// A binary heap that finds the track with the earliest next position.
#pragma once

#include "runtime/scheduler/track.h"

// Items are ordered by position, and then by `order`.
typedef struct {
  double position;
  size_t order;
  track *track;
} track_item;

// Starts as {0}. The earliest is items[0].
typedef struct {
  track_item *items;
  size_t count, capacity;
} track_heap;

// Empties it, and makes room for so many.
void track_heap_reset(track_heap *all, size_t capacity);

void track_heap_add(track_heap *all, track_item added);

// Replaces the earliest item.
void track_heap_replace_first(track_heap *all, track_item changed);
