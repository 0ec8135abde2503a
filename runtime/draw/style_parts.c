// The parts style: each value in the box of its whole, with its active part shaded.
#include <math.h>

#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"
#include "runtime/value/heap.h"

enum {
  MAX_HEIGHT = 8000,       // a PNG of twice this is well within what cairo can make
  MIN_DETAIL_LETTERS = 20, // a label of this length usually shows both the sound and its note
};

static void add_event(const chart *c, const mark *m, double top, double bottom, rgb colour) {
  picture *f = c->picture;
  area whole = {chart_x(c, m->whole.begin), top, chart_x(c, m->whole.end), bottom};
  area part = {chart_x(c, m->part.begin), top, chart_x(c, m->part.end), bottom};
  // A signal has no whole, and so no box and no gaps.
  if (m->is_sample) {
    picture_add(f, SHAPE_BOX, part, colour);
    if (m->kind == MARK_WORD)
      picture_label(f, part, ALIGN_CENTRE, rgb_contrast(colour), m->detail);
    return;
  }
  double gap = whole.right - whole.left > 24 ? picture_measure(f, 3, CHARACTER_WIDTH)
                                             : picture_measure(f, 1, 0);
  whole.right -= gap;
  part.right = fmin(part.right, whole.right);
  shape *box =
      picture_add(f, SHAPE_BOX, whole, rgb_mix(colour, RGB_WHITE, picture_measure(f, 0.93, 0.75)));
  box->radius = 4;
  box->shade = SHADE_LIGHT;
  rgb fill = m->has_onset || m->kind == MARK_COLOUR ? colour : rgb_mix(colour, RGB_WHITE, 0.45);
  box = picture_add(f, SHAPE_BOX, part, fill);
  box->radius = 4;
  box->shade = m->has_onset ? SHADE_SOLID : SHADE_DARK;
  box = picture_add(f, SHAPE_BOX, whole, rgb_mix(colour, RGB_BLACK, 0.15));
  box->radius = 4;
  box->is_hollow = true;
  box->visibility = SHOWN_IN_FILES;
  part.left += picture_measure(f, 2, 0);
  part.right -= picture_measure(f, 2, 0);
  // The first few letters of a synthesiser's name say less than its note.
  bool is_brief = m->kind == MARK_PITCH && text_width(m->detail) > part.right - part.left &&
                  part.right - part.left < MIN_DETAIL_LETTERS * CHARACTER_WIDTH;
  if (bottom - top >= LINE_HEIGHT)
    picture_label(f, part, ALIGN_CENTRE, rgb_contrast(fill), is_brief ? m->word : m->detail)->font =
        FONT_BOLD;
}

void style_parts(picture *f, const plot *drawn) {
  double gutter = 6 * CHARACTER_WIDTH, lane_total = 0;
  int *first_lanes = heap_new_array(drawn->track_count + 1, sizeof(int));
  int *lane_of = heap_new_array(drawn->count + 1, sizeof(int));
  for (size_t track = 0; track < drawn->track_count; track++) {
    lanes own = lanes_assign(drawn, (ptrdiff_t)track, true);
    for (size_t i = 0; i < drawn->count; i++)
      lane_of[i] += drawn->marks[i].track == track ? first_lanes[track] + own.of_mark[i] : 0;
    lane_total = first_lanes[track + 1] = first_lanes[track] + own.count;
    if (drawn->tracks[track])
      gutter = fmax(gutter, text_width(drawn->tracks[track]) + 2 * CHARACTER_WIDTH);
  }
  chart c = chart_begin(f, drawn, gutter);
  lane_total = fmax(lane_total, 1);
  double pitch =
      picture_measure(f, fmin(lane_total > 8 ? 32 : 52, MAX_HEIGHT / lane_total), LINE_HEIGHT);
  double inset = picture_measure(f, pitch / 12, 0);
  c.plot_area.bottom = c.plot_area.top + pitch * lane_total + 2 * inset;
  chart_time_axis(&c, true);
  double top = c.plot_area.top + inset;
  for (size_t track = 0; track < drawn->track_count; track++)
    if (drawn->tracks[track] || drawn->track_count > 1)
      chart_side_label(&c, top + pitch * first_lanes[track], top + pitch * (first_lanes[track] + 1),
                       RGB_TEXT, track_title(f, drawn->tracks[track]));
  const rgb *by_value = chart_value_colours(drawn);
  for (size_t i = 0; i < drawn->count; i++) {
    const mark *m = &drawn->marks[i];
    add_event(&c, m, top + pitch * lane_of[i] + inset, top + pitch * (lane_of[i] + 1) - inset,
              m->is_sample || m->kind == MARK_COLOUR ? by_value[i] : rgb_palette(m->track));
  }
  chart_end(&c);
}
