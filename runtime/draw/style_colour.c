// The colour style: time across, with the events of each moment sharing the height.
#include <math.h>

#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"
#include "runtime/value/heap.h"

// A stretch of one mark, or of one signal's samples, during which its share of the height is
// constant.
typedef struct {
  interval time;
  int row, rank, among;
  const mark *last; // NULL while there is no such stretch
  rgb *stops;
  size_t stop_count;
} tile;

typedef struct {
  chart chart;
  int rows;
  double row_length, row_height, row_gap;
  lanes lanes;
  const rgb *colours;
} bands;

static double row_begin(const bands *b, int row) {
  return b->chart.plot->range.begin + row * b->row_length;
}

static area row_area(const bands *b, int row) {
  area plot = b->chart.plot_area;
  double top = plot.top + row * (b->row_height + b->row_gap);
  return (area){plot.left, top, plot.right, top + b->row_height};
}

static void add_tile(const bands *b, tile *t) {
  if (!t->last)
    return;
  picture *f = b->chart.picture;
  area row = row_area(b, t->row);
  double scale = (row.right - row.left) / b->row_length, height = b->row_height / t->among;
  area box = {row.left + (t->time.begin - row_begin(b, t->row)) * scale, row.top + t->rank * height,
              row.left + (t->time.end - row_begin(b, t->row)) * scale,
              row.top + (t->rank + 1) * height};
  // Values that are not colours may get the same colour, so they need gaps between them.
  bool has_gaps = t->last->kind != MARK_COLOUR && !t->last->is_sample;
  if (has_gaps && t->time.end == t->last->whole.end &&
      box.right - box.left > picture_measure(f, 4, 24))
    box.right -= picture_measure(f, 1, CHARACTER_WIDTH);
  if (has_gaps && t->rank + 1 < t->among && height > 4)
    box.bottom -= picture_measure(f, 1, 0);
  shape *filled = picture_add(f, SHAPE_BOX, box, t->stops[0]);
  if (t->stop_count > 1) {
    filled->stops = t->stops;
    filled->count = t->stop_count;
  } else if (height >= LINE_HEIGHT && text_width(t->last->word) < box.right - box.left) {
    picture_label(f, box, ALIGN_CENTRE, rgb_contrast(t->stops[0]), t->last->word)->visibility =
        t->last->kind == MARK_COLOUR ? SHOWN_WITHOUT_COLOUR : SHOWN_ALWAYS;
  }
  *t = (tile){0};
}

static void extend_tile(const bands *b, tile *open, tile piece) {
  const mark *marks = b->chart.plot->marks;
  bool is_next = open->last && open->last->next && &marks[open->last->next] == piece.last;
  if ((open->last != piece.last && !is_next) || open->row != piece.row ||
      open->rank != piece.rank || open->among != piece.among) {
    add_tile(b, open);
    *open = piece;
  }
  if (is_next || open->stop_count == 0)
    HEAP_PUSH(open->stops, open->stop_count, b->colours[piece.last - marks]);
  open->last = piece.last;
  open->time.end = piece.time.end;
}

static void add_mark(const bands *b, size_t index, tile *open) {
  const mark *m = &b->chart.plot->marks[index];
  const lanes *in = &b->lanes;
  uint64_t above = (UINT64_C(1) << in->of_mark[index]) - 1;
  for (size_t i = lanes_segment(in, m->part.begin); in->edges[i] < m->part.end; i++) {
    int row = (int)fmax(0, (in->edges[i] - row_begin(b, 0)) / b->row_length + 1e-9);
    for (; row < b->rows && row_begin(b, row) < in->edges[i + 1] - 1e-9 * b->row_length; row++) {
      guard_step();
      interval time = {fmax(in->edges[i], row_begin(b, row)),
                       fmin(in->edges[i + 1], row_begin(b, row + 1))};
      extend_tile(b, open,
                  (tile){time, row, __builtin_popcountll(in->taken[i] & above),
                         __builtin_popcountll(in->taken[i]), m});
    }
  }
}

static void label_rows(const bands *b) {
  double free_from = 0;
  for (int row = 0; row < b->rows; row++) {
    area beside = row_area(b, row);
    if (fabs(remainder(row_begin(b, row), 1)) > 1e-9 || beside.top < free_from)
      continue;
    chart_side_label(&b->chart, beside.top, beside.bottom, RGB_FAINT,
                     chart_cycle_name(&b->chart, row_begin(b, row)));
    free_from = beside.top + LINE_HEIGHT;
  }
}

void style_colour(picture *f, const plot *drawn) {
  bands b = {.rows = drawn->rows > 1 ? drawn->rows : 1,
             .lanes = lanes_assign(drawn, EVERY_TRACK, false),
             .colours = chart_value_colours(drawn)};
  double name_width = text_width(rational_format(drawn->origin)) + 3 * CHARACTER_WIDTH;
  b.chart = chart_begin(f, drawn, b.rows > 1 ? name_width : 0);
  b.row_length = (drawn->range.end - drawn->range.begin) / b.rows;
  b.row_gap = b.rows > 1 && b.rows <= 24 ? picture_measure(f, 4, 0) : 0;
  b.row_height =
      picture_measure(f, floor(fmin(fmax(480.0 / b.rows, 2), 200)),
                      LINE_HEIGHT * b.lanes.count * (b.rows > 1 || b.lanes.count > 2 ? 1 : 2));
  b.chart.plot_area.bottom = row_area(&b, b.rows - 1).bottom;
  for (int row = 0; row < b.rows; row++)
    picture_add(f, SHAPE_BOX, row_area(&b, row), RGB_BAND);
  tile *open = heap_new_array((size_t)b.lanes.count, sizeof(tile));
  for (size_t i = 0; i < drawn->count; i++)
    add_mark(&b, i, &open[b.lanes.of_mark[i]]);
  for (int lane = 0; lane < b.lanes.count; lane++)
    add_tile(&b, &open[lane]);
  // Without a frame, white events could not be told from the background.
  area plot = b.chart.plot_area;
  shape *frame = picture_add(
      f, SHAPE_BOX, (area){plot.left - 1, plot.top - 1, plot.right + 1, plot.bottom + 1}, RGB_RULE);
  frame->is_hollow = true;
  if (b.rows > 1) {
    label_rows(&b);
    f->height = plot.bottom + picture_measure(f, 8, 0);
    if (drawn->count == 0)
      picture_label(f, plot, ALIGN_CENTRE, RGB_FAINT, "silence");
  } else {
    chart_time_axis(&b.chart, false);
  }
  chart_value_legend(&b.chart, b.colours);
  chart_end(&b.chart);
}
