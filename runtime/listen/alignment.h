// Aligning the notes that were played with a figure, to measure how well it fits them and to find
// the pads and velocities with which it is played.
#pragma once

#include "runtime/listen/onsets.h"
#include "runtime/listen/pulse.h"

// A figure, and where the player is in it now.
typedef struct {
  const figure *figure;
  pulse beat;
  int origin; // a position of the beat at which the figure has its step 0
} alignment;

// For a figure that has just been found, whose `start` and `step` are still valid.
alignment alignment_of(const figure *f, double now);

// The F-measure of the figure against the notes from `since` on: 1 if they are the same, and 0 if
// they have nothing in common. A ghost note that is not in the figure counts as part of a mistake.
double alignment_fit(const alignment *a, const onsets *history, double since);

// Gives each of the figure's notes the key that was most often played for it from `since` on, and
// its mean velocity.
void alignment_describe(const alignment *a, const onsets *history, double since,
                        played_figure *out);
