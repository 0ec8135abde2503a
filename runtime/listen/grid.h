// The grids that the latest playing may lie on, worked out afresh from the newest onset backwards,
// so that whatever came before the figure is met last.
//
// Evidence, here and in finding, is the natural log of how much likelier the playing is under one
// account of it than under another.
#pragma once

#include "runtime/listen/onsets.h"
#include "runtime/listen/pulse.h"

enum { GRID_MAX_CELLS = 4 * FIGURE_MAX_STEPS, GRID_CHOICES = 12 };

typedef struct {
  pulse start;     // at the newest onset
  double rate;     // of onsets, lately, a second
  double step;     // as it turned out
  double swing;    // likewise
  double evidence; // against onsets at random times
} grid_choice;

// The playing on one grid, a cell a step. Cell 0 is the step before the newest onset's, since that
// one may yet gain notes; the cells go back in time from there.
typedef struct {
  int count;
  int late_cell;      // the first that swing makes late: 0 or 1
  double step, swing; // seconds
  bool is_whole;      // the last cell holds the oldest onset there is
  pitch_set cells[GRID_MAX_CELLS];
  double times[GRID_MAX_CELLS]; // of the cells that have notes
  // The evidence of a cell's timing against random playing, were its notes known beforehand.
  float credits[GRID_MAX_CELLS];
} grid;

// Gives the likeliest grids of the latest `count` onsets, best first, and returns their number.
int grid_survey(const onsets *heard, int count, grid_choice choices[GRID_CHOICES]);

// Lays out at most `count` onsets, as far back as they keep to the grid.
void grid_lay_out(grid *out, const grid_choice *choice, const onsets *heard, int count);
