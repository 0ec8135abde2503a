// Finding what repeats on one grid, in spite of dropped and added notes.
#pragma once

#include "runtime/listen/grid.h"

// An account of the latest cells as repeats of a loop.
typedef struct {
  int period, run; // in cells: one repeat, and all of them
  int mistakes;    // notes dropped or added
  double risk;     // how many of the loop's notes and rests are expected to be wrong
  double order;    // the evidence against the same cells in a random order
  double evidence; // against random playing; this compares accounts on different grids
  pitch_set loop[FIGURE_MAX_STEPS]; // backwards in time, as the cells are
} account;

// The account lasts only for the call.
typedef void account_visitor(void *data, const grid *on, const account *next);

// Visits the few best accounts with two repeats or more.
void finding_each_account(const grid *on, account_visitor *visit, void *data);

// The figure that an account stands for. Its step 0 is where the repeats began.
void finding_figure(const grid *on, const account *chosen, figure *out);
