// The grid and the finding of Band, Funk, Peters and Hengeveld's Varianish (2014).
#pragma once

#include "runtime/listen/grid.h"

// The grid's unit in seconds, from the latest `count` onsets, of which there must be two.
double published_unit(const onsets *heard, int count);

// How many units an interval counts as.
int published_units_in(double interval, double unit);

// As search_figure.
bool published_figure(const onsets *heard, int count, grid *scratch, figure *found, double *began);
