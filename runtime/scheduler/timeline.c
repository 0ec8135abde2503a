// The map between cycles and seconds.
#include "runtime/scheduler/timeline.h"

#include <math.h>

void timeline_restart(timeline *line, tempo start) {
  line->count = 0;
  timeline_add(line, start);
}

void timeline_add(timeline *line, tempo next) {
  line->stretches[line->count++ % TIMELINE_STRETCHES] = next;
}

// The latest segment that starts before both a time and a cycle, or else the oldest.
static tempo begun_by(const timeline *line, double time, double cycle) {
  size_t oldest = line->count > TIMELINE_STRETCHES ? line->count - TIMELINE_STRETCHES : 0;
  for (size_t i = line->count - 1;; i--) {
    tempo each = line->stretches[i % TIMELINE_STRETCHES];
    if (i == oldest || (each.time <= time && each.cycle <= cycle))
      return each;
  }
}

tempo timeline_tempo_at(const timeline *line, double time) {
  return begun_by(line, time, INFINITY);
}

double timeline_cycle_at(const timeline *line, double time) {
  return tempo_cycle_at(timeline_tempo_at(line, time), time);
}

double timeline_time_of(const timeline *line, double cycle) {
  tempo steady = begun_by(line, INFINITY, cycle);
  return steady.cps > 0 ? tempo_time_of(steady, cycle) : INFINITY;
}
