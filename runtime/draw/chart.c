// What the styles share: the heading, the axis of time, legends and colours for values.
#include "runtime/draw/chart.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "runtime/value/heap.h"
#include "runtime/value/table.h"

enum { MAX_BEATS = 16, MAX_KEYS = 40 };

chart chart_begin(picture *f, const plot *drawn, double gutter) {
  double margin = picture_margin(f), top = picture_measure(f, 22, 0);
  if (drawn->title) {
    area line = {margin, top, f->width - margin, top + LINE_HEIGHT};
    picture_label(f, line, ALIGN_LEFT, RGB_TEXT, drawn->title)->font = FONT_CODE;
    top += picture_measure(f, 36, LINE_HEIGHT);
  }
  gutter = CHARACTER_WIDTH * ceil(fmin(gutter, f->width / 4) / CHARACTER_WIDTH);
  double right = f->width - picture_measure(f, margin, 2 * CHARACTER_WIDTH);
  return (chart){f, drawn, {margin + gutter, top, right, top}};
}

double chart_x(const chart *c, double time) {
  interval range = c->plot->range;
  double share = (time - range.begin) / (range.end - range.begin);
  return c->plot_area.left + fmin(fmax(share, 0), 1) * (c->plot_area.right - c->plot_area.left);
}

shape *chart_side_label(const chart *c, double top, double bottom, rgb colour, const char *text) {
  area room = {picture_margin(c->picture), top, c->plot_area.left - CHARACTER_WIDTH, bottom};
  return picture_label(c->picture, room, ALIGN_RIGHT, colour, text);
}

const char *chart_cycle_name(const chart *c, double time) {
  rational cycle = rational_add(c->plot->origin, rational_whole(llrint(time)));
  return rational_is_small(cycle) ? picture_format(c->picture, "%" PRId64, rational_to_int(cycle))
                                  : rational_format(cycle);
}

int chart_beats(const plot *drawn) {
  for (int beats = 1; beats <= MAX_BEATS; beats++) {
    bool all_fit = true;
    for (size_t i = 0; all_fit && i < drawn->count; i++) {
      double at = drawn->marks[i].part.begin;
      all_fit = drawn->marks[i].is_sample || at == drawn->range.begin ||
                fabs(remainder(at * beats, 1)) < 1e-6;
    }
    if (all_fit)
      return beats > 2 ? beats : 4;
  }
  return 4;
}

static void add_tick(const chart *c, int64_t beat, int beats, double room, bool with_lines) {
  picture *f = c->picture;
  double time = (double)beat / beats, x = chart_x(c, time), bottom = c->plot_area.bottom;
  rational within = rational_reduce(rational_fraction(rational_of(beat, beats)));
  bool is_cycle = within.numerator == 0;
  if (with_lines && (is_cycle || c->plot->count > 0))
    picture_add(f, SHAPE_RULE, (area){x, c->plot_area.top, x, bottom},
                is_cycle ? RGB_RULE : RGB_HAIRLINE);
  picture_add(f, SHAPE_RULE, (area){x, bottom, x, bottom + (is_cycle ? 7 : 4)}, RGB_RULE)
      ->visibility = SHOWN_IN_FILES;
  const char *name =
      is_cycle ? chart_cycle_name(c, time)
               : picture_format(f, "%d/%d", (int)within.numerator, (int)within.denominator);
  double top = bottom + picture_measure(f, 10, 0),
         width = text_width(name) + picture_measure(f, 8, 0);
  double left =
      f->is_for_terminal ? x - CHARACTER_WIDTH * floor(width / CHARACTER_WIDTH / 2) : x - width / 2;
  left = fmin(fmax(left, 0), f->width - width);
  if (is_cycle || width + CHARACTER_WIDTH <= room)
    picture_label(f, (area){left, top, left + width, top + LINE_HEIGHT}, ALIGN_CENTRE,
                  is_cycle ? RGB_TEXT : RGB_FAINT, name)
        ->font = is_cycle ? FONT_PLAIN : FONT_SMALL;
}

void chart_time_axis(const chart *c, bool with_lines) {
  picture *f = c->picture;
  interval range = c->plot->range;
  double cycle_width = (c->plot_area.right - c->plot_area.left) / (range.end - range.begin);
  double least = fmax(5 * CHARACTER_WIDTH, text_width(chart_cycle_name(c, range.end)) + 16);
  int beats = chart_beats(c->plot);
  int64_t stride = 1;
  while (beats > 1 && cycle_width / beats < picture_measure(f, 48, 64))
    beats = beats % 2 ? 1 : beats / 2;
  while (beats == 1 && cycle_width * (double)stride < least)
    stride *= 2;
  for (int64_t beat = stride * (int64_t)ceil(range.begin * beats / (double)stride - 1e-9);
       (double)beat <= range.end * beats + 1e-9; beat += stride)
    add_tick(c, beat, beats, cycle_width / beats, with_lines);
  double top = c->plot_area.bottom + picture_measure(f, 10, 0), margin = picture_margin(f);
  bool has_room = c->plot_area.left - margin >= 7 * CHARACTER_WIDTH; // to keep clear of a fraction
  if (c->plot_area.left - margin >= 6 * CHARACTER_WIDTH)
    picture_label(f,
                  (area){margin, top, c->plot_area.left - picture_measure(f, 14, has_room ? 16 : 8),
                         top + LINE_HEIGHT},
                  ALIGN_RIGHT, RGB_FAINT, "cycle")
        ->font = FONT_SMALL;
  if (c->plot->count == 0)
    picture_label(f, c->plot_area, ALIGN_CENTRE, RGB_FAINT, "silence");
  f->height = top + LINE_HEIGHT;
}

double chart_round_range(interval *numbers) {
  if (numbers->end - numbers->begin <= 1e-9 * fabs(numbers->end) + 1e-100)
    *numbers = (interval){fmin(0, 2 * numbers->begin), numbers->end > 0 ? 2 * numbers->end : 1};
  double rough = (numbers->end - numbers->begin) / 4, unit = pow(10, floor(log10(rough)));
  double step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
  *numbers = (interval){step * floor(numbers->begin / step), step * ceil(numbers->end / step)};
  return step;
}

// ---- Legends ----

typedef struct {
  picture *picture;
  double x; // 0 before the first key
} legend;

static void add_key(legend *keys, rgb colour, const char *name) {
  picture *f = keys->picture;
  double margin = picture_margin(f), width = fmin(text_width(name), 24 * CHARACTER_WIDTH) + 8;
  if (keys->x == 0 || keys->x + 16 + width > f->width - margin) {
    f->height += picture_measure(f, 26, LINE_HEIGHT);
    keys->x = margin;
  }
  double top = f->height - LINE_HEIGHT, inset = picture_measure(f, 2, 0);
  area swatch = {keys->x, top + inset, keys->x + picture_measure(f, 12, 8), f->height - inset};
  picture_add(f, SHAPE_BOX, swatch, colour)->radius = 3;
  keys->x += picture_measure(f, 18, 16);
  picture_label(f, (area){keys->x, top, keys->x + width, f->height}, ALIGN_LEFT, RGB_TEXT, name);
  keys->x += width + CHARACTER_WIDTH;
}

void chart_track_legend(const chart *c) {
  const plot *drawn = c->plot;
  legend keys = {c->picture};
  for (size_t i = 0; drawn->track_count > 1 && i < drawn->track_count && i < MAX_KEYS; i++)
    add_key(&keys, rgb_palette(i), track_title(c->picture, drawn->tracks[i]));
}

const char *track_title(picture *f, const char *slot) {
  if (!slot)
    return "pattern";
  return *slot && !slot[strspn(slot, "0123456789")] ? picture_format(f, "d%s", slot) : slot;
}

static bool is_numeric(const mark *m) { return m->kind == MARK_NUMBER || m->kind == MARK_PITCH; }

static double share_of(interval numbers, double number) {
  return numbers.end > numbers.begin ? (number - numbers.begin) / (numbers.end - numbers.begin)
                                     : 0.5;
}

const rgb *chart_value_colours(const plot *drawn) {
  rgb *colours = heap_new_array(drawn->count + 1, sizeof(rgb));
  interval numbers = {INFINITY, -INFINITY};
  for (size_t i = 0; i < drawn->count; i++)
    if (is_numeric(&drawn->marks[i]) && (drawn->track_count == 1 || drawn->marks[i].is_sample))
      numbers = (interval){fmin(numbers.begin, drawn->marks[i].number),
                           fmax(numbers.end, drawn->marks[i].number)};
  table words = {0};
  for (size_t i = 0; i < drawn->count; i++) {
    const mark *m = &drawn->marks[i];
    if (m->kind == MARK_COLOUR) {
      colours[i] = m->rgb;
    } else if (drawn->track_count > 1) { // a signal gets paler as its value falls
      colours[i] =
          rgb_mix(rgb_palette(m->track), RGB_WHITE,
                  m->is_sample && is_numeric(m) ? 0.7 * (1 - share_of(numbers, m->number)) : 0);
    } else if (is_numeric(m)) {
      colours[i] = rgb_ramp(share_of(numbers, m->number));
    } else {
      symbol word = symbol_of(m->word);
      if (!table_get(&words, word))
        table_put(&words, word, (void *)(words.count + 1));
      colours[i] = rgb_palette((size_t)table_get(&words, word) - 1);
    }
  }
  return colours;
}

void chart_value_legend(const chart *c, const rgb *colours) {
  const plot *drawn = c->plot;
  chart_track_legend(c);
  legend keys = {c->picture};
  table named = {0};
  const mark *least = NULL, *most = NULL;
  for (size_t i = 0; drawn->track_count == 1 && i < drawn->count; i++) {
    const mark *m = &drawn->marks[i];
    if (is_numeric(m)) {
      least = least && least->number <= m->number ? least : m;
      most = most && most->number >= m->number ? most : m;
    } else if (m->kind == MARK_WORD && named.count < MAX_KEYS &&
               !table_get(&named, symbol_of(m->word))) {
      table_put(&named, symbol_of(m->word), &named);
      add_key(&keys, colours[i], m->word);
    }
  }
  if (least)
    add_key(&keys, colours[least - drawn->marks], least->word);
  if (most != least)
    add_key(&keys, colours[most - drawn->marks], most->word);
}

void chart_end(const chart *c) { c->picture->height += picture_measure(c->picture, 20, 0); }
