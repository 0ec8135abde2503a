// What the styles share: the heading, the axis of time, colours for values, and lanes.
#pragma once

#include "runtime/draw/picture.h"
#include "runtime/draw/plot.h"

// A figure that is being laid out from the top down.
typedef struct {
  picture *picture;
  const plot *plot;
  area plot_area; // where time runs, from left to right
} chart;

// Writes the title, and leaves `gutter` units for labels at the left of a plot with no height yet.
chart chart_begin(picture *f, const plot *drawn, double gutter);

// Where a time falls, kept within the plot.
double chart_x(const chart *c, double time);

// A label in the gutter, beside a stretch of the plot.
shape *chart_side_label(const chart *c, double top, double bottom, rgb colour, const char *text);

// The name of a whole cycle.
const char *chart_cycle_name(const chart *c, double time);

// Into how many steps the events divide a cycle, if those are few; else 4.
int chart_beats(const plot *drawn);

// Labels the time under the plot, and may rule it. It sets the figure's height, and says so if
// there is nothing to show.
void chart_time_axis(const chart *c, bool with_lines);

// "d1" for the slot "1".
const char *track_title(picture *f, const char *slot);

// Names the slots' colours under all that is there, if there are several.
void chart_voice_legend(const chart *c);

// A colour for each mark, by its value or else its slot, which it explains likewise.
const rgb *chart_value_inks(const plot *drawn);
void chart_value_legend(const chart *c, const rgb *inks);

// Closes the figure with its margin.
void chart_end(const chart *c);

// ---- Lanes (lanes.c) ----

enum { EVERY_VOICE = -1 };

// Marks that overlap in time, set side by side. Their ends cut time into segments.
typedef struct {
  int count;
  int *of_mark;
  double *edges; // of the segments, in order
  size_t edge_count;
  uint64_t *taken; // for each segment, a bit for each lane
} lanes;

// By the marks' wholes, or by their parts.
lanes lanes_assign(const plot *drawn, ptrdiff_t track, bool by_whole);

// The index of the segment that starts at one of those ends.
size_t lanes_segment(const lanes *in, double edge);
