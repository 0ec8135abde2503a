// The lists of source positions that events carry.
#pragma once

#include "runtime/pattern/pattern.h"

const positions *positions_append(query *q, const positions *first, const positions *second);

// One list after the other; either may be NULL.
static inline const positions *positions_join(query *q, const positions *first,
                                              const positions *second) {
  return !first ? second : !second ? first : positions_append(q, first, second);
}

// A list of just one of them, or NULL if there are too few.
const positions *positions_at(query *q, const positions *all, size_t index);

// A copy on the heap, since a list and the positions in it may both be in a query's arena.
const positions *positions_keep(const positions *passing);

// Joins two lists that are on the heap into one on the heap; either may be NULL.
const positions *positions_keep_both(const positions *first, const positions *second);

// A copy with these added to its columns and lines, in `from`, or on the heap if that is NULL.
const positions *positions_shift(arena *from, const positions *old, int columns, int lines);

// By column and then line, one position after another.
int positions_compare(const positions *a, const positions *b);
