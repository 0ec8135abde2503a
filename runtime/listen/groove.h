// Finding a drummer's groove: a loop that is played with variations in every repeat.
#pragma once

#include "runtime/listen/grid.h"

// A figure for drums lasts at least this many seconds. A shorter loop is a beat or a roll.
#define GROOVE_MIN_SECONDS 0.8

// Looks at the latest onsets, and overwrites `scratch`. If they have a groove, it gives true, and
// `began` is the time of the first note that the figure was taken from.
bool groove_find(const onsets *history, grid *scratch, figure *found, double *began);
