// The parts style: each value in the box of its whole, with its active part shaded.
#include <math.h>

#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"
#include "runtime/value/heap.h"

enum {
  TALLEST = 8000,      // a PNG of twice this is well within what cairo can make
  FEWEST_LETTERS = 20, // in which a sound and its note are both likely to be seen
};

static void add_event(const chart *c, const mark *m, double top, double bottom, ink colour) {
  figure *f = c->figure;
  area whole = {chart_x(c, m->whole.begin), top, chart_x(c, m->whole.end), bottom};
  area part = {chart_x(c, m->part.begin), top, chart_x(c, m->part.end), bottom};
  // A signal has no whole, and so no box and no gaps.
  if (m->is_sample) {
    figure_add(f, SHAPE_BOX, part, colour);
    if (m->kind == MARK_WORD)
      figure_label(f, part, ALIGN_CENTRE, ink_contrast(colour), m->detail);
    return;
  }
  double gap = whole.right - whole.left > 24 ? figure_measure(f, 3, CHARACTER_WIDTH)
                                             : figure_measure(f, 1, 0);
  whole.right -= gap;
  part.right = fmin(part.right, whole.right);
  shape *box =
      figure_add(f, SHAPE_BOX, whole, ink_mix(colour, INK_WHITE, figure_measure(f, 0.93, 0.75)));
  box->radius = 4;
  box->tone = TONE_LIGHT;
  ink shade = m->has_onset || m->kind == MARK_COLOUR ? colour : ink_mix(colour, INK_WHITE, 0.45);
  box = figure_add(f, SHAPE_BOX, part, shade);
  box->radius = 4;
  box->tone = m->has_onset ? TONE_SOLID : TONE_DARK;
  box = figure_add(f, SHAPE_BOX, whole, ink_mix(colour, INK_BLACK, 0.15));
  box->radius = 4;
  box->is_hollow = true;
  box->audience = SHOWN_ON_PAPER;
  part.left += figure_measure(f, 2, 0);
  part.right -= figure_measure(f, 2, 0);
  // The first few letters of a synthesiser's name say less than its note.
  bool is_brief = m->kind == MARK_PITCH && text_width(m->detail) > part.right - part.left &&
                  part.right - part.left < FEWEST_LETTERS * CHARACTER_WIDTH;
  if (bottom - top >= LINE_HEIGHT)
    figure_label(f, part, ALIGN_CENTRE, ink_contrast(shade), is_brief ? m->word : m->detail)->face =
        FACE_BOLD;
}

void style_parts(figure *f, const sketch *drawn) {
  double gutter = 6 * CHARACTER_WIDTH, lane_total = 0;
  int *first_lanes = heap_new_array(drawn->voice_count + 1, sizeof(int));
  int *lane_of = heap_new_array(drawn->count + 1, sizeof(int));
  for (size_t voice = 0; voice < drawn->voice_count; voice++) {
    lanes own = lanes_assign(drawn, (ptrdiff_t)voice, true);
    for (size_t i = 0; i < drawn->count; i++)
      lane_of[i] += drawn->marks[i].voice == voice ? first_lanes[voice] + own.of_mark[i] : 0;
    lane_total = first_lanes[voice + 1] = first_lanes[voice] + own.count;
    if (drawn->voices[voice])
      gutter = fmax(gutter, text_width(drawn->voices[voice]) + 2 * CHARACTER_WIDTH);
  }
  chart c = chart_begin(f, drawn, gutter);
  lane_total = fmax(lane_total, 1);
  double pitch =
      figure_measure(f, fmin(lane_total > 8 ? 32 : 52, TALLEST / lane_total), LINE_HEIGHT);
  double inset = figure_measure(f, pitch / 12, 0);
  c.plot.bottom = c.plot.top + pitch * lane_total + 2 * inset;
  chart_time_axis(&c, true);
  double top = c.plot.top + inset;
  for (size_t voice = 0; voice < drawn->voice_count; voice++)
    if (drawn->voices[voice] || drawn->voice_count > 1)
      chart_side_label(&c, top + pitch * first_lanes[voice], top + pitch * (first_lanes[voice] + 1),
                       INK_TEXT, voice_title(f, drawn->voices[voice]));
  const ink *by_value = chart_value_inks(drawn);
  for (size_t i = 0; i < drawn->count; i++) {
    const mark *m = &drawn->marks[i];
    add_event(&c, m, top + pitch * lane_of[i] + inset, top + pitch * (lane_of[i] + 1) - inset,
              m->is_sample || m->kind == MARK_COLOUR ? by_value[i] : ink_palette(m->voice));
  }
  chart_end(&c);
}
