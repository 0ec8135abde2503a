// The spiral: a turn a cycle, so that what repeats lines up along a spoke.
#include <math.h>

#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"

typedef struct {
  picture *picture;
  interval range;
  point centre;
  double inner, outer; // radii
  double pitch, width; // from one turn to the next, and of the band
} spiral;

static point at_radius(const spiral *s, double time, double radius) {
  return (point){s->centre.x + radius * sin(2 * M_PI * time),
                 s->centre.y - radius * cos(2 * M_PI * time)};
}

// `across` goes from 0 at the band's inner edge to 1 at its outer.
static double radius_of(const spiral *s, double time, double across) {
  return s->inner + (time - s->range.begin) * s->pitch + across * s->width;
}

static void add_arc(const spiral *s, interval time, interval across, rgb colour) {
  double steps_per_turn = s->range.end - s->range.begin > 64 ? 48 : 180;
  size_t steps = 1 + (size_t)((time.end - time.begin) * steps_per_turn), count = 2 * (steps + 1);
  point *points = picture_memory(s->picture, count * sizeof(point));
  for (size_t i = 0; i <= steps; i++) {
    double at = time.begin + (time.end - time.begin) * (double)i / (double)steps;
    points[i] = at_radius(s, at, radius_of(s, at, across.begin));
    points[count - 1 - i] = at_radius(s, at, radius_of(s, at, across.end));
  }
  picture_path(s->picture, SHAPE_POLYGON, points, count, colour);
}

static shape *add_label(const spiral *s, point at, double room, rgb colour, const char *text) {
  area around = {at.x - room / 2, at.y, at.x + room / 2, at.y};
  return picture_label(s->picture, around, ALIGN_CENTRE, colour, text);
}

static void add_spokes(const spiral *s, int beats) {
  for (int beat = 0; beat < beats; beat++) {
    double time = (double)beat / beats;
    point *ends = picture_memory(s->picture, 2 * sizeof(point));
    ends[0] = at_radius(s, time, s->inner - 6);
    ends[1] = at_radius(s, time, s->outer + 6);
    picture_path(s->picture, SHAPE_CURVE, ends, 2, beat ? RGB_HAIRLINE : RGB_RULE)->visibility =
        SHOWN_IN_FILES;
    point at = at_radius(s, time, s->outer + picture_measure(s->picture, 18, 8));
    at.x += 12 * sin(2 * M_PI * time);
    add_label(s, at, 6 * CHARACTER_WIDTH, RGB_FAINT, rational_format(rational_of(beat, beats)))
        ->font = FONT_SMALL;
  }
}

static void add_mark(const spiral *s, const mark *m, interval across, rgb colour) {
  interval time = m->part;
  double middle = (time.begin + time.end) / 2;
  double radius = radius_of(s, middle, (across.begin + across.end) / 2);
  double length = 2 * M_PI * radius * (time.end - time.begin),
         width = s->width * (across.end - across.begin);
  double gap = picture_measure(s->picture, m->kind == MARK_COLOUR ? 0 : 2.5, 6);
  if (!m->is_sample && m->part.end == m->whole.end && length > 3 * gap)
    time.end -= gap / (2 * M_PI * radius);
  add_arc(s, time, across, colour);
  if (m->kind != MARK_COLOUR && !s->picture->is_for_terminal && width >= 14 &&
      text_width(m->word) <= fmin(length, width) + 2)
    add_label(s, at_radius(s, middle, radius), fmin(length, width), rgb_contrast(colour), m->word)
        ->font = FONT_SMALL;
}

void style_spiral(picture *f, const plot *drawn) {
  if (!f->is_for_terminal)
    f->width = fmin(f->width, 720);
  chart c = chart_begin(f, drawn, 0);
  double border = picture_measure(f, 32, LINE_HEIGHT);
  double size =
      picture_measure(f, f->width - 96, fmin(f->width - 96, f->max_height - 3 * LINE_HEIGHT));
  spiral s = {f, drawn->range,
              .outer = LINE_HEIGHT * floor(fmax(size / 2 - border, 64) / LINE_HEIGHT)};
  s.centre =
      (point){picture_measure(f, f->width / 2, s.outer + 48), c.plot_area.top + border + s.outer};
  s.inner = s.outer / 5;
  double filled = picture_measure(f, 0.86, 0.7);
  s.pitch = (s.outer - s.inner) / (drawn->range.end - drawn->range.begin + filled);
  s.width = filled * s.pitch;
  add_arc(&s, drawn->range, (interval){0, 1}, RGB_BAND);
  add_spokes(&s, f->is_for_terminal ? 4 : chart_beats(drawn));

  const rgb *colours = chart_value_colours(drawn);
  for (size_t track = 0; track < drawn->track_count; track++) {
    lanes own = lanes_assign(drawn, (ptrdiff_t)track, false);
    double share = 1.0 / (double)drawn->track_count / own.count;
    for (size_t i = 0; i < drawn->count; i++) {
      double across = share * ((double)track * own.count + own.of_mark[i]);
      if (drawn->marks[i].track == track)
        add_mark(&s, &drawn->marks[i], (interval){across, across + share}, colours[i]);
    }
  }
  const char *cycles = picture_format(f, "%s%s–%s", f->is_for_terminal ? "" : "cycles ",
                                      chart_cycle_name(&c, floor(drawn->range.begin)),
                                      chart_cycle_name(&c, ceil(drawn->range.end)));
  add_label(&s, s.centre, drawn->count ? 1.8 * s.inner : s.outer, RGB_FAINT,
            drawn->count ? cycles : "silence");
  f->height = s.centre.y + s.outer + border;
  chart_value_legend(&c, colours);
  chart_end(&c);
}
