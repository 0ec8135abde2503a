// A live sequencer on a simulated clock, with a session to type into and an output that takes
// notes.
#pragma once

#include "lang/session.h"

typedef struct {
  char sound[16], slot[16];
  double time, sent_at, cycle, delta, cps;
  double worked;         // the processor time that had been used when it was sent
  double n, orbit, gain; // -1 if the event has none
} note;

typedef struct {
  output base;
  double clock;
  sequencer *sequencer;
  session *session;
  script file;
  note *notes;
  size_t count;
  size_t prepared, hushes, jumps, bus_updates;
  char log[1 << 14]; // all that has been printed or reported
} simulation;

// The clock has been started. Settings left out get their usual values, but `cps` is then 1.
simulation *simulation_open(sequencer_settings settings);

// These give false if the code failed.
bool simulation_type(simulation *sim, const char *code);
bool simulation_save(simulation *sim, const char *code);

// Lets time pass, running the scheduler whenever it asks to be. Gives the number of ticks.
size_t simulation_play(simulation *sim, double seconds);

// The sounds since the last call, in order of time, as in "a b b". It forgets their notes.
const char *simulation_heard(simulation *sim);

// The notes of one sound, in the order in which they were sent.
size_t simulation_notes(const simulation *sim, const char *sound, const note **notes);

size_t simulation_count_in_log(const simulation *sim, const char *text);
