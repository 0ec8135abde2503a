// The method of Varianish (Band, Funk, Peters and Hengeveld, 2014) for finding a grid and a figure.
#pragma once

#include "runtime/listen/grid.h"

// The grid's unit in seconds, from the latest `count` onsets, of which there must be two.
double published_unit(const onsets *history, int count);

// How many units an interval counts as.
int published_units_in(double interval, double unit);

// True if it finds a figure. The arguments are those of search_figure.
bool published_figure(const onsets *history, int count, grid *scratch, figure *found,
                      double *began);
