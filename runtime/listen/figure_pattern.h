// A figure as a pattern on the timeline, and the names under which scripts find it.
#pragma once

#include "runtime/listen/figure.h"
#include "runtime/pattern/pattern.h"
#include "runtime/slots/output.h"

// Keys of the shared state.
#define HEARD_KEY "heard"
#define HEARD_LEVEL_KEY "heardLevel"

// A pattern of `note`. If the figure is played in time with the music, its notes fall where the
// player's do. Otherwise it is fitted to whole cycles, with step 0 at the start of one.
const pattern *figure_pattern(const figure *f, tempo music);
