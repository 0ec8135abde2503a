// Finding what repeats on one grid, in spite of dropped and added notes.
#pragma once

#include "runtime/listen/grid.h"

// A hypothesis says that the latest cells are repeats of a loop, with a few mistakes.
typedef struct {
  int period, run; // in cells: the length of one repeat, and of all of them together
  int notes;       // that the repeats would have without mistakes
  int mistakes;    // notes dropped or added
  double risk;     // how many of the loop's notes and rests are expected to be wrong
  double order;    // the evidence against the same cells in a random order
  double evidence; // against random playing; this compares hypotheses on different grids
  pitch_set loop[FIGURE_MAX_STEPS]; // backwards in time, as the cells are
} hypothesis;

// The hypothesis is valid only during the call.
typedef void hypothesis_visitor(void *data, const grid *on, const hypothesis *next);

// Visits the best few hypotheses that have two repeats or more.
void loops_each_hypothesis(const grid *on, hypothesis_visitor *visit, void *data);

// Whether the first `run` cells have a note in every other repeat of that period, so that the true
// period is twice as long. It takes six repeats to tell.
bool loops_alternates(const grid *on, int period, int run);

// Turns a hypothesis into a figure, whose step 0 is where the repeats began.
void loops_to_figure(const grid *on, const hypothesis *chosen, figure *out);
