// The preflight: new patterns are tried on the evaluator's thread before they are published. A
// failure or a slow first query there makes nothing late.
#pragma once

#include "runtime/scheduler/internal.h"

// Tries the versions that are new in a table, and the `once`s. One that fails is reported and
// marked. The sounds of the others are noted, so that they can be loaded early.
void preflight_run(sequencer *s, const slot_table *made, const controls *settings,
                   const pending_change *requested);
