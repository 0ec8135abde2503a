// The xy style: one control across and another up, in a square. Time is shown only by the colour of
// the dots, and only when there is one track.
#include <math.h>

#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"

enum { GUTTER = 9 * CHARACTER_WIDTH, SIDE = 520, MIN_SIDE = 4 * LINE_HEIGHT };

typedef struct {
  chart chart;
  interval ranges[2]; // of the axes
} graph;

static point point_at(const graph *g, const double position[2]) {
  area box = g->chart.plot_area;
  double shares[2], inset = picture_measure(g->chart.picture, 12, LINE_HEIGHT / 2.0);
  for (int axis = 0; axis < 2; axis++)
    shares[axis] =
        (position[axis] - g->ranges[axis].begin) / (g->ranges[axis].end - g->ranges[axis].begin);
  return (point){box.left + inset + shares[0] * (box.right - box.left - 2 * inset),
                 box.bottom - inset - shares[1] * (box.bottom - box.top - 2 * inset)};
}

// From 0 to 1 if no mark has a position.
static interval range_of(const plot *drawn, int axis) {
  interval range = {INFINITY, -INFINITY};
  for (const mark *m = drawn->marks; m && m < drawn->marks + drawn->count; m++)
    if (m->has_position)
      range = (interval){fmin(range.begin, m->position[axis]), fmax(range.end, m->position[axis])};
  return range.begin <= range.end ? range : (interval){0, 1};
}

static void add_label_below(const graph *g, double x, int line, rgb colour, const char *text) {
  picture *f = g->chart.picture;
  double top = g->chart.plot_area.bottom + picture_measure(f, 4, 0) + line * LINE_HEIGHT;
  double half = text_width(text) / 2 + picture_measure(f, CHARACTER_WIDTH, 0);
  picture_label(f, (area){x - half, top, x + half, top + LINE_HEIGHT}, ALIGN_CENTRE, colour, text)
      ->font = line ? FONT_PLAIN : FONT_SMALL;
}

static void add_axis(const graph *g, int axis, double step) {
  picture *f = g->chart.picture;
  area box = g->chart.plot_area;
  interval range = g->ranges[axis];
  for (int i = 0; i <= lrint((range.end - range.begin) / step); i++) {
    double number = step * (round(range.begin / step) + i);
    point at = point_at(g, (double[]){number, number});
    const char *name = picture_format(f, "%g", number);
    if (axis == 0) {
      double x = at.x - picture_measure(f, 0, CHARACTER_WIDTH / 2.0); // the left of its cell
      picture_add(f, SHAPE_RULE, (area){x, box.top, x, box.bottom}, RGB_HAIRLINE);
      add_label_below(g, at.x, 0, RGB_FAINT, name);
    } else {
      picture_add(f, SHAPE_RULE, (area){box.left, at.y, box.right, at.y}, RGB_HAIRLINE)
          ->visibility = SHOWN_IN_FILES;
      chart_side_label(&g->chart, at.y, at.y, RGB_FAINT, name)->font = FONT_SMALL;
    }
  }
}

static double distance(point a, point b) { return hypot(a.x - b.x, a.y - b.y); }

static void add_curve(const graph *g, const mark *first) {
  const plot *drawn = g->chart.plot;
  size_t count = plot_signal_length(drawn, first);
  point *points = picture_memory(g->chart.picture, (count + 1) * sizeof(point));
  const mark *m = first;
  for (size_t i = 0; i < count; i++, m = &drawn->marks[m->next])
    points[i] = point_at(g, m->position);
  // Sampling stops one step before the end, which would leave a gap in a closed curve.
  if (count > 2 && distance(points[count - 1], points[0]) <=
                       1.5 * distance(points[count - 1], points[count - 2]))
    points[count++] = points[0];
  picture_path(g->chart.picture, SHAPE_CURVE, points, count, rgb_palette(first->track));
}

static void add_dot(const graph *g, const mark *m) {
  const plot *drawn = g->chart.plot;
  picture *f = g->chart.picture;
  double share = (m->part.begin - drawn->range.begin) / (drawn->range.end - drawn->range.begin);
  double radius = picture_measure(f, drawn->count > 256 ? 2.5 : 5, CHARACTER_WIDTH / 2.0);
  point at = point_at(g, m->position);
  // The lightest end of the ramp is left out, since it is hard to see on white.
  shape *dot =
      picture_add(f, SHAPE_BOX, (area){at.x - radius, at.y - radius, at.x + radius, at.y + radius},
                  drawn->track_count > 1 ? rgb_palette(m->track) : rgb_ramp(0.8 * share));
  dot->radius = radius;
  dot->shade = SHADE_SOLID;
}

void style_xy(picture *f, const plot *drawn) {
  double margins = 2 * picture_margin(f) + GUTTER;
  if (!f->is_for_terminal)
    f->width = fmin(f->width, SIDE + margins);
  graph g = {chart_begin(f, drawn, GUTTER), {range_of(drawn, 0), range_of(drawn, 1)}};
  area *box = &g.chart.plot_area;
  chart_side_label(&g.chart, box->top, box->top + LINE_HEIGHT, RGB_TEXT, plot_axis(drawn, 1));
  box->top += LINE_HEIGHT;
  double side = fmin(
      box->right - box->left,
      picture_measure(f, SIDE, fmin(f->max_height - box->top - 3 * LINE_HEIGHT, 21 * LINE_HEIGHT)));
  side = LINE_HEIGHT * floor(fmax(side, MIN_SIDE) / LINE_HEIGHT);
  box->right = box->left + side;
  box->bottom = box->top + side;
  double steps[] = {chart_round_range(&g.ranges[0]), chart_round_range(&g.ranges[1])};
  for (int axis = 0; axis < 2; axis++)
    add_axis(&g, axis, steps[axis]);
  add_label_below(&g, box->left + side / 2, 1, RGB_TEXT, plot_axis(drawn, 0));
  f->height = box->bottom + picture_measure(f, 4, 0) + 2 * LINE_HEIGHT;
  for (const mark *m = drawn->marks; m && m < drawn->marks + drawn->count; m++) {
    if (m->has_position && m->is_sample && !m->is_continued)
      add_curve(&g, m);
    if (m->has_position && m->has_onset)
      add_dot(&g, m);
  }
  if (drawn->count == 0)
    picture_label(f, *box, ALIGN_CENTRE, RGB_FAINT, "silence");
  chart_track_legend(&g.chart);
  chart_end(&g.chart);
}
