// Finding the grids (tempo, phase and swing) that the latest playing may lie on, and quantising it.
//
// Throughout this folder, "evidence" is a log likelihood ratio: the natural log of how much more
// likely the playing is under one hypothesis than under another.
#pragma once

#include "runtime/listen/onsets.h"
#include "runtime/listen/pulse.h"

enum { GRID_MAX_CELLS = 4 * FIGURE_MAX_STEPS, GRID_MAX_CHOICES = 12 };

typedef struct {
  pulse start;     // at the newest onset
  double rate;     // recent onsets per second
  double step;     // as the pulse estimated it
  double swing;    // the same
  double evidence; // against onsets at random times
} grid_choice;

// The playing quantised to one grid, with a cell for each step. The cells go back in time. Cell 0
// is the step before the newest onset, because that onset may still gain notes.
typedef struct {
  int count;
  int late_cell;      // the first cell that swing makes late: 0 or 1
  double step, swing; // seconds
  bool is_complete;   // the last cell holds the oldest onset there is
  pitch_set cells[GRID_MAX_CELLS];
  bool is_ghost[GRID_MAX_CELLS]; // for the cells that have notes: all are ghost notes
  double times[GRID_MAX_CELLS];  // of the cells that have notes
  // The evidence that each cell's timing gives against random playing, if its notes are predicted.
  float timing_scores[GRID_MAX_CELLS];
} grid;

// Gives the likeliest grids of the latest `count` onsets, best first, and returns their number.
int grid_survey(const onsets *history, int count, grid_choice choices[GRID_MAX_CHOICES]);

// Quantises at most `count` onsets, going back for as long as they fit the grid.
void grid_lay_out(grid *out, const grid_choice *choice, const onsets *history, int count);
