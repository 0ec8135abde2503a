// Searching all likely grids for a figure that repeats exactly, apart from a few mistakes.
#pragma once

#include "runtime/listen/grid.h"

typedef enum {
  SEARCH_NOTHING,
  SEARCH_PENDING, // something repeats closely, and may be a figure after a few more repeats
  SEARCH_FOUND,
} search_result;

// Looks at the latest `count` onsets, and overwrites `scratch`. With a figure, `began` is the time
// of its first repeat. After many repeats it accepts its best guess at a doubtful figure, unless it
// `is_strict`.
search_result search_figure(const onsets *history, int count, bool is_strict, grid *scratch,
                            figure *found, double *began);
