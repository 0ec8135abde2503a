// Choosing among the accounts on all grids, and deciding whether it is time to name a figure.
#pragma once

#include "runtime/listen/grid.h"

// Looks at the latest `count` onsets, using `scratch` as it likes. True if they hold a figure;
// `began` is then the time of its first repeat. Unless it `is_wary`, it settles for its best guess
// at a figure that stays doubtful.
bool search_figure(const onsets *heard, int count, bool is_wary, grid *scratch, figure *found,
                   double *began);
