// What the styles share: the heading, the axis of time, colours for values, and lanes.
#pragma once

#include "runtime/draw/picture.h"
#include "runtime/draw/plot.h"

// A picture of a plot, which is being laid out from the top down.
typedef struct {
  picture *picture;
  const plot *plot;
  area plot_area; // where time runs, from left to right
} chart;

// Writes the title, and leaves `gutter` units for labels at the left. The plot area has no height
// yet.
chart chart_begin(picture *f, const plot *drawn, double gutter);

// Where a time falls, kept within the plot.
double chart_x(const chart *c, double time);

// A label in the gutter, beside a stretch of the plot.
shape *chart_side_label(const chart *c, double top, double bottom, rgb colour, const char *text);

// The name of a whole cycle.
const char *chart_cycle_name(const chart *c, double time);

// The number of steps into which the events divide a cycle, if it is small; otherwise 4.
int chart_beats(const plot *drawn);

// Labels the times under the plot area, with vertical lines if they are wanted, and sets the
// picture's height. An empty plot gets the label "silence".
void chart_time_axis(const chart *c, bool with_lines);

// Widens a range of numbers to round ones, and gives the step between its labels.
double chart_round_range(interval *numbers);

// "d1" for the slot "1".
const char *track_title(picture *f, const char *slot);

// Adds a legend of the tracks at the bottom, if there is more than one.
void chart_track_legend(const chart *c);

// A colour for each mark, by its track if there are several and otherwise by its value; and the
// legend for those colours.
const rgb *chart_value_colours(const plot *drawn);
void chart_value_legend(const chart *c, const rgb *colours);

// Adds the bottom margin.
void chart_end(const chart *c);

// ---- Lanes (lanes.c) ----

enum { EVERY_TRACK = -1 };

// Marks that overlap in time, set side by side. Their ends cut time into segments.
typedef struct {
  int count;
  int *of_mark;
  double *edges; // of the segments, in order
  size_t edge_count;
  uint64_t *taken; // for each segment, a bit for each lane
} lanes;

// Assigns lanes to one track or EVERY_TRACK, by the marks' wholes or else by their parts.
lanes lanes_assign(const plot *drawn, ptrdiff_t track, bool by_whole);

// The index of the segment that starts at one of those ends.
size_t lanes_segment(const lanes *in, double edge);
