// The `once`s that are playing, as one pattern that other threads can query.
#pragma once

#include "runtime/scheduler/track.h"

// Each `once` is at its position on the timeline. NULL if no track is a `once`.
const pattern *once_pattern_of(track_list playing);
