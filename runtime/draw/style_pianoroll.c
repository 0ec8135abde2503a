// The piano roll: pitches on top, then plain numbers, then a row for each sound or word.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/ascii.h"
#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"

enum {
  MAX_KEYBOARD_RANGE = 128, // semitones; past that, only the pitches that are played get a row
  PITCH_RANGE_STEP = 6,
  MAX_HEIGHT = 4000,
};

typedef struct {
  const char *word; // NULL for a pitch
  int pitch;
  bool is_played;
} row;

typedef struct {
  chart chart;
  row *rows; // from the top down
  size_t pitch_rows, word_rows;
  bool is_playing; // it scrolls, and fills the height that it is given
  bool has_pitch_curve;
  bool is_folded;                   // pitches that are not played have no row
  double pitch_height, word_height; // of one row
  interval numbers;                 // empty if there are none
  double numbers_top, numbers_bottom, words_top;
} roll;

// A fragment makes no sound, unless it continues an event that began before the picture.
static bool is_shown(const plot *drawn, const mark *m) {
  bool has_ended = m->whole.begin < drawn->range.begin && m->sound_end <= drawn->range.begin;
  return m->is_sample || (!has_ended && (m->has_onset || m->part.begin <= drawn->range.begin));
}

static row row_of(const mark *m) {
  return (row){m->kind == MARK_PITCH ? NULL : m->word,
               (int)lrint(m->kind == MARK_PITCH ? m->number : 0), true};
}

static int compare_rows(const void *a, const void *b) {
  const row *left = a, *right = b;
  if (left->word && right->word)
    return ascii_compare_natural(right->word, left->word);
  return left->word || right->word ? !right->word - !left->word : right->pitch - left->pitch;
}

static void find_rows(roll *r, picture *f, const plot *drawn) {
  row *rows = picture_memory(f, (drawn->count + 1) * sizeof(row));
  size_t count = 0, kept = 0;
  r->numbers = (interval){INFINITY, -INFINITY};
  for (size_t i = 0; i < drawn->count; i++) {
    const mark *m = &drawn->marks[i];
    if (is_shown(drawn, m) && m->kind == MARK_NUMBER)
      r->numbers = (interval){fmin(r->numbers.begin, m->number), fmax(r->numbers.end, m->number)};
    else if (is_shown(drawn, m))
      rows[count++] = row_of(m);
    r->has_pitch_curve |= m->is_sample && m->kind == MARK_PITCH;
  }
  qsort(rows, count, sizeof(row), compare_rows);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || compare_rows(&rows[i], &rows[kept - 1]) != 0) {
      rows[kept++] = rows[i];
      *(rows[i].word ? &r->word_rows : &r->pitch_rows) += 1;
    }
  r->rows = rows;
}

// Gives every semitone a row, if there is room for that.
static void unfold(roll *r, picture *f) {
  int top = r->rows[0].pitch, bottom = r->rows[r->pitch_rows - 1].pitch;
  double room = picture_measure(f, MAX_KEYBOARD_RANGE,
                                f->max_height / LINE_HEIGHT - 1 - (double)r->word_rows);
  r->is_folded = top - bottom >= (r->has_pitch_curve || r->is_playing ? MAX_KEYBOARD_RANGE : room);
  if (r->is_folded)
    return;
  if (!f->is_for_terminal)
    top++, bottom--;
  if (r->is_playing) { // so that the rows seldom move
    top = PITCH_RANGE_STEP * (int)ceil((double)top / PITCH_RANGE_STEP);
    bottom = PITCH_RANGE_STEP * (int)floor((double)bottom / PITCH_RANGE_STEP);
  }
  size_t count = (size_t)(top - bottom) + 1;
  row *rows = picture_memory(f, (count + r->word_rows) * sizeof(row));
  for (size_t i = 0; i < count; i++)
    rows[i] = (row){.pitch = top - (int)i};
  for (size_t i = 0; !r->has_pitch_curve && i < r->pitch_rows; i++)
    rows[top - r->rows[i].pitch].is_played = true;
  memcpy(rows + count, r->rows + r->pitch_rows, r->word_rows * sizeof(row));
  r->rows = rows;
  r->pitch_rows = count;
}

static void share_height(roll *r) {
  picture *f = r->chart.picture;
  area *plot = &r->chart.plot_area;
  double pitches = (double)r->pitch_rows, words = (double)r->word_rows;
  double gap = picture_measure(f, 12, 0);
  double numbers =
      r->numbers.begin <= r->numbers.end ? picture_measure(f, 220, 9 * LINE_HEIGHT) : 0;
  r->pitch_height = picture_measure(f, floor(fmin(fmax(440 / pitches, 5), 18)), LINE_HEIGHT);
  r->word_height = picture_measure(f, words > 16 ? 16 : 26, LINE_HEIGHT);
  double room = f->max_height > 0 ? f->max_height - plot->top - LINE_HEIGHT : MAX_HEIGHT;
  if (r->is_playing)
    numbers = fmin(numbers, LINE_HEIGHT * floor(room / LINE_HEIGHT / (pitches + words ? 3 : 1)));
  room = fmax(room - numbers, 2 * LINE_HEIGHT);
  // Pitch rows shrink first, because a pitch can be read from its position but a sound needs its
  // label.
  if (words * r->word_height > room * (pitches ? 0.6 : 1))
    r->word_height = fmin(r->word_height / 2, room * (pitches ? 0.6 : 1) / words);
  room = LINE_HEIGHT * floor(fmax(room - words * r->word_height, 0) / LINE_HEIGHT);
  if (pitches * r->pitch_height > room)
    r->pitch_height = fmin(r->pitch_height / 2, room / pitches);
  double y =
      plot->top + picture_measure(f, pitches * r->pitch_height,
                                  LINE_HEIGHT * ceil(pitches * r->pitch_height / LINE_HEIGHT));
  r->numbers_top = y + (pitches && numbers ? gap : 0);
  r->numbers_bottom = r->numbers_top + numbers;
  r->words_top = r->numbers_bottom + (words && pitches + numbers ? gap : 0);
  plot->bottom = r->words_top + words * r->word_height;
  if (r->is_playing) {
    r->words_top = fmax(r->words_top, f->max_height - LINE_HEIGHT - words * r->word_height);
    plot->bottom = f->max_height - LINE_HEIGHT;
  } else if (plot->bottom == plot->top) {
    plot->bottom += 3 * LINE_HEIGHT;
  }
  plot->bottom = picture_measure(f, plot->bottom, LINE_HEIGHT * ceil(plot->bottom / LINE_HEIGHT));
}

static area row_area(const roll *r, size_t index) {
  bool is_pitch = index < r->pitch_rows;
  double height = is_pitch ? r->pitch_height : r->word_height;
  double top = is_pitch ? r->chart.plot_area.top + (double)index * height
                        : r->words_top + (double)(index - r->pitch_rows) * height;
  return (area){r->chart.plot_area.left, top, r->chart.plot_area.right, top + height};
}

static void add_rows(const roll *r) {
  static const int black_keys = 0x54a;
  picture *f = r->chart.picture;
  double free_from = 0;
  for (size_t i = 0; i < r->pitch_rows + r->word_rows; i++) {
    const row *each = &r->rows[i];
    area band = row_area(r, i);
    double height = band.bottom - band.top;
    int step = (each->pitch % 12 + 12) % 12;
    if (each->word ? (r->pitch_rows + r->word_rows - i) % 2 : black_keys >> step & 1)
      picture_add(f, SHAPE_BOX, band, RGB_BAND);
    bool is_c = !each->word && step == 0 && !r->is_folded;
    if (is_c)
      picture_add(f, SHAPE_RULE, (area){band.left, band.bottom, band.right, band.bottom},
                  RGB_HAIRLINE)
          ->visibility = SHOWN_IN_FILES;
    bool has_room = each->word || r->is_folded || height >= picture_measure(f, 10, LINE_HEIGHT) ||
                    r->pitch_rows < 12;
    if (band.top < free_from || !(is_c || (each->is_played && has_room)))
      continue;
    char name[PITCH_NAME_SIZE];
    chart_side_label(&r->chart, band.top, band.bottom, each->word || is_c ? RGB_TEXT : RGB_FAINT,
                     each->word ? each->word : pitch_name(name, each->pitch))
        ->font = height < 16 || !each->word ? FONT_SMALL : FONT_PLAIN;
    free_from = band.top + picture_measure(f, 10, 0);
  }
}

static double number_y(const roll *r, double number) {
  double inset = LINE_HEIGHT / 2.0,
         share = (number - r->numbers.begin) / (r->numbers.end - r->numbers.begin);
  return r->numbers_bottom - inset - share * (r->numbers_bottom - r->numbers_top - 2 * inset);
}

static void add_number_axis(const roll *r, double step) {
  picture *f = r->chart.picture;
  for (int i = 0; i <= lrint((r->numbers.end - r->numbers.begin) / step); i++) {
    double number = step * (round(r->numbers.begin / step) + i), y = number_y(r, number);
    picture_add(f, SHAPE_RULE, (area){r->chart.plot_area.left, y, r->chart.plot_area.right, y},
                RGB_HAIRLINE)
        ->visibility = SHOWN_IN_FILES;
    chart_side_label(&r->chart, y, y, RGB_FAINT, picture_format(f, "%g", number))->font =
        FONT_SMALL;
  }
}

static area mark_area(const roll *r, const mark *m) {
  area box = {0};
  if (m->kind == MARK_NUMBER) {
    box = (area){.top = number_y(r, m->number) - 4, .bottom = number_y(r, m->number) + 4};
  } else {
    row key = row_of(m);
    const row *found =
        bsearch(&key, r->rows, r->pitch_rows + r->word_rows, sizeof key, compare_rows);
    box = row_area(r, (size_t)(found - r->rows));
    bool is_exact =
        !key.word && !r->is_folded && (m->is_sample || !r->chart.picture->is_for_terminal);
    double lift = is_exact ? (m->number - key.pitch) * r->pitch_height : 0;
    double inset =
        picture_measure(r->chart.picture, floor((box.bottom - box.top) / (key.word ? 6 : 12)), 0);
    box = (area){.top = box.top - lift + inset, .bottom = box.bottom - lift - inset};
  }
  box.left = chart_x(&r->chart, m->whole.begin);
  box.right = chart_x(&r->chart, m->sound_end);
  return box;
}

static void add_curve(const roll *r, const mark *first, rgb colour) {
  const mark *marks = r->chart.plot->marks;
  size_t count = plot_signal_length(r->chart.plot, first);
  point *points = picture_memory(r->chart.picture, (count + 1) * sizeof(point));
  const mark *m = first;
  for (size_t i = 0; i < count; i++, m = &marks[m->next]) {
    area box = mark_area(r, m);
    points[i] = (point){box.left, (box.top + box.bottom) / 2};
    points[i + 1] = (point){box.right, points[i].y};
  }
  picture_path(r->chart.picture, SHAPE_CURVE, points, count + 1, colour);
}

static void add_note(const roll *r, const mark *m, area box, double now, bool is_head) {
  picture *f = r->chart.picture;
  rgb colour = m->kind == MARK_COLOUR ? m->rgb : rgb_palette(m->track);
  bool is_sounding = m->whole.begin <= now && now < m->sound_end;
  if (is_sounding)
    colour = rgb_mix(colour, RGB_WHITE, 0.4);
  if (!is_head) {
    box.right -= box.right - box.left > 3 ? picture_measure(f, 1, 0) : 0;
    shape *body = picture_add(f, SHAPE_BOX, box, colour);
    body->radius = 2.5;
    body->shade = is_sounding ? SHADE_DARK : SHADE_MEDIUM;
  } else if (m->has_onset && m->whole.begin >= r->chart.plot->range.begin) {
    box.right = box.left + fmin((box.right - box.left) / 3, picture_measure(f, 3, 0));
    picture_add(f, SHAPE_BOX, box, rgb_mix(colour, RGB_WHITE, 0.55))->shade = SHADE_SOLID;
  }
}

typedef struct {
  const mark *mark;
  area box;
} note;

// The longest notes are drawn first, so that they hide no others.
static int compare_places(const note *a, const note *b) {
  interval left = {a->mark->whole.begin, a->mark->sound_end},
           right = {b->mark->whole.begin, b->mark->sound_end};
  double differences[] = {(right.end - right.begin) - (left.end - left.begin),
                          left.begin - right.begin, a->box.top - b->box.top};
  for (int i = 0; i < 3; i++)
    if (differences[i] != 0)
      return differences[i] < 0 ? -1 : 1;
  return 0;
}

static int compare_notes(const void *a, const void *b) {
  const note *left = a, *right = b;
  int order = compare_places(left, right);
  return order ? order : (int)left->mark->track - (int)right->mark->track;
}

// Notes in unison share their row.
static void add_notes(const roll *r, const note *notes, size_t count, double now, bool is_head) {
  for (size_t first = 0, end = 0; first < count; first = end) {
    for (end = first + 1; end < count && compare_places(&notes[first], &notes[end]) == 0;)
      end++;
    bool is_shared = notes[first].mark->track != notes[end - 1].mark->track;
    area box = notes[first].box;
    double height = (box.bottom - box.top) / (is_shared ? (double)(end - first) : 1);
    for (size_t i = first; i < (is_shared ? end : first + 1); i++, box.top += height)
      add_note(r, notes[i].mark, (area){box.left, box.top, box.right, box.top + height}, now,
               is_head);
  }
}

static void add_marks(const roll *r, double now) {
  const plot *drawn = r->chart.plot;
  note *notes = picture_memory(r->chart.picture, drawn->count * sizeof(note));
  size_t curves = 0, count = 0;
  for (size_t i = 0; i < drawn->count; i++) {
    const mark *m = &drawn->marks[i];
    bool is_curve = m->is_sample && (m->kind == MARK_NUMBER || m->kind == MARK_PITCH);
    if (is_curve && !m->is_continued) {
      curves += m->part.begin == drawn->range.begin;
      add_curve(r, m, rgb_palette(drawn->track_count > 1 || !curves ? m->track : curves - 1));
    } else if (!is_curve && is_shown(drawn, m) && m->whole.begin < drawn->range.end) {
      notes[count++] = (note){m, mark_area(r, m)};
    }
  }
  qsort(notes, count, sizeof(note), compare_notes);
  add_notes(r, notes, count, now, false);
  // Where gaps cannot separate the notes, each gets a lighter head: on a terminal, and when notes
  // sound for longer than their wholes.
  bool has_heads = r->chart.picture->is_for_terminal;
  for (size_t i = 0; i < count; i++)
    has_heads |= notes[i].mark->sound_end > notes[i].mark->whole.end;
  if (has_heads)
    add_notes(r, notes, count, now, true);
}

// `now` is NAN in a still picture.
static chart lay_out(picture *f, const plot *drawn, double now) {
  roll r = {.is_playing = !isnan(now)};
  find_rows(&r, f, drawn);
  if (r.pitch_rows)
    unfold(&r, f);
  // While it scrolls, sounds come and go, and the plot must not move with their names.
  double gutter = (r.is_playing ? 9 : 5) * CHARACTER_WIDTH;
  for (size_t i = 0; !r.is_playing && i < r.word_rows; i++)
    gutter = fmax(gutter, text_width(r.rows[r.pitch_rows + i].word));
  r.chart = chart_begin(f, drawn, gutter + CHARACTER_WIDTH);
  share_height(&r);
  add_rows(&r);
  double step = r.numbers.begin <= r.numbers.end ? chart_round_range(&r.numbers) : 0;
  if (r.numbers_top < r.numbers_bottom)
    add_number_axis(&r, step);
  chart_time_axis(&r.chart, true);
  add_marks(&r, now);
  return r.chart;
}

void style_pianoroll(picture *f, const plot *drawn) {
  chart c = lay_out(f, drawn, NAN);
  size_t first_key = f->count;
  chart_track_legend(&c);
  for (size_t i = first_key; i < f->count; i++)
    f->shapes[i].visibility = SHOWN_IN_COLOUR; // without colour, all slots look alike
  chart_end(&c);
}

void pianoroll_playing(picture *f, const plot *drawn, double now) {
  chart c = lay_out(f, drawn, now);
  double x = chart_x(&c, now);
  picture_add(f, SHAPE_RULE, (area){x, c.plot_area.top, x, c.plot_area.bottom}, RGB_TEXT);
}
