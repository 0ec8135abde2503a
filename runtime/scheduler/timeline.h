// The map between cycles and seconds. Tempo changes are made ahead of the sound, so the latest few
// segments of constant tempo are kept, to tell where the music is now.
#pragma once

#include "runtime/slots/output.h"

enum { TIMELINE_STRETCHES = 32 };

// Every time is worked out from the start of its segment, so no error builds up.
typedef struct {
  tempo stretches[TIMELINE_STRETCHES]; // a ring
  size_t count;                        // ever added; at least one
} timeline;

// Removes all earlier segments.
void timeline_restart(timeline *line, tempo start);

void timeline_add(timeline *line, tempo next);

static inline tempo timeline_latest(const timeline *line) {
  return line->stretches[(line->count - 1) % TIMELINE_STRETCHES];
}

// The segment in force at a time.
tempo timeline_tempo_at(const timeline *line, double time);

double timeline_cycle_at(const timeline *line, double time);

// Infinity while the clock is held.
double timeline_time_of(const timeline *line, double cycle);
