// Sharing tempo and phase over Ableton Link.
#pragma once

#include "runtime/scheduler/sequencer.h"

// An output that takes no events, but hears of the sequencer's tempo. It touches no network until
// it is turned on. NULL if there is no memory.
output *link_output_new(sequencer *live);

// For the evaluator thread. Turning it on before anything plays waits a moment for peers, so that
// the first beat is in time with them. False, with the reason logged, if Link is not available.
bool link_output_turn(output *link, bool on);
