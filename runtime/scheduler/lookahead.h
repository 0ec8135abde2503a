// The parts of the lookahead: how long before its time an event must be sent. All are in seconds.
#pragma once

#include "runtime/scheduler/track.h"
#include "runtime/slots/router.h"

// `--latency`, or more if an output's device needs more.
double lookahead_latency(const sequencer_settings *settings, router *outputs);

// How much the targets' latencies and negative nudges can move an event ahead of the timeline.
double lookahead_early(const sequencer_settings *settings, const slot_table *in,
                       track_list playing);

// The time that the next garbage collection may take, when the heap is large or grows quickly.
// `is_timed` means that the scheduler runs on the real clock.
double lookahead_collection_margin(const sequencer *s, bool is_timed);
