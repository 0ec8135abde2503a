// The script in the live view, with its sounding steps highlighted and its error under its line.
#include "cli/view/listing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GUTTER = 5, TAB_STOP = 8, STRING_COLOUR = 0x3aa6a0 };

// A line of the text. Rows count from the top of the whole listing.
typedef struct {
  const char *begin, *end;
  int index, row, rows;
  int error_rows; // that follow it
} line;

// The rows of the canvas that the listing has.
typedef struct {
  const listing *listing;
  canvas *canvas;
  int top, rows;
} pane;

bool listing_shows_error(const listing *shown) {
  return shown->first_error && shown->text && shown->first_error->place.source == shown->text;
}

static int wrap_width(int columns) { return columns > GUTTER ? columns - GUTTER : 1; }

// As character_next, for a character that stands so many columns along its line.
static int32_t next_character(const char **at, int along, int *columns) {
  bool is_tab = **at == '\t';
  int32_t character = character_next(at, columns);
  if (is_tab)
    *columns = TAB_STOP - along % TAB_STOP;
  return character;
}

static int columns_before(const line *in, size_t offset) {
  int total = 0;
  for (const char *at = in->begin; at < in->end && (size_t)(at - in->begin) < offset;) {
    int columns = 0;
    next_character(&at, total, &columns);
    total += columns;
  }
  return total;
}

// Start from (line){0}. After the last line it gives false, and `row` is the height of them all.
static bool next_line(const listing *shown, int columns, line *at) {
  const char *text = shown->text ? shown->text->text : "";
  const char *end = shown->text ? text + shown->text->length : text;
  *at = (line){at->end ? at->end + 1 : text, .index = at->index + (at->end != NULL),
               .row = at->row + at->rows + at->error_rows};
  if (at->begin >= end)
    return false;
  at->end = at->begin + strcspn(at->begin, "\n");
  int width = columns_before(at, SIZE_MAX);
  at->rows = width ? 1 + (width - 1) / wrap_width(columns) : 1;
  const char *fault = listing_shows_error(shown) ? text + shown->first_error->place.begin : NULL;
  if (fault && fault >= at->begin && (fault <= at->end || at->end + 1 >= end))
    at->error_rows = shown->first_error->hint ? 2 : 1;
  return true;
}

int listing_height(const listing *shown, int columns) {
  line at = {0};
  while (next_line(shown, columns, &at))
    continue;
  return at.row;
}

// The canvas's row for a row of the listing, or -1 if it is not visible.
static int row_in(const pane *p, int row) {
  row -= p->listing->scrolled;
  return row >= 0 && row < p->rows ? p->top + row : -1;
}

// Just enough of the language to colour it, since the text may be one that cannot be parsed.
typedef struct {
  int comments; // how many `{-` are open
  bool is_in_line_comment, is_in_string;
  char before; // the last character, unless it was escaped
} reader;

static rgb read_colour(reader *r, const char *at) {
  reader was = *r;
  r->before = was.before == '\\' ? '\0' : *at;
  if (was.is_in_line_comment)
    return RGB_FAINT;
  if (was.is_in_string) {
    r->is_in_string = *at != '"' || was.before == '\\';
    return STRING_COLOUR;
  }
  r->comments += (at[0] == '{' && at[1] == '-') - (was.comments && was.before == '-' && *at == '}');
  if (was.comments || r->comments)
    return RGB_FAINT;
  r->is_in_line_comment = at[0] == '-' && at[1] == '-';
  r->is_in_string = *at == '"';
  return r->is_in_line_comment ? RGB_FAINT : r->is_in_string ? STRING_COLOUR : RGB_TEXT;
}

// Takes and gives the number of comments that are open.
static int draw_line(const pane *p, const line *drawn, int comments) {
  char digits[16];
  snprintf(digits, sizeof digits, "%*d", GUTTER - 2, drawn->index + p->listing->text->first_line);
  canvas_write(p->canvas, 0, row_in(p, drawn->row), (cell){0, RGB_FAINT, RGB_NONE}, digits);
  reader colouring = {comments};
  int width = wrap_width(p->canvas->columns), along = 0;
  for (const char *at = drawn->begin; at < drawn->end;) {
    cell style = {0, read_colour(&colouring, at), RGB_NONE};
    int columns = 0;
    style.character = next_character(&at, along, &columns);
    if (style.character != ' ')
      canvas_put(p->canvas, GUTTER + along % width, row_in(p, drawn->row + along / width), style,
                 columns);
    along += columns;
  }
  return colouring.comments;
}

// Gives the style of `like` to the bytes from `begin` up to `end` of a line.
static void restyle(const pane *p, const line *in, size_t begin, size_t end, cell like) {
  int width = wrap_width(p->canvas->columns), last = columns_before(in, end);
  for (int along = columns_before(in, begin); along < last; along++) {
    int row = row_in(p, in->row + along / width), column = GUTTER + along % width;
    if (row >= 0 && column < p->canvas->columns) {
      like.character = canvas_cell(p->canvas, column, row)->character;
      *canvas_cell(p->canvas, column, row) = like;
    }
  }
}

// The pattern that plays may come from an earlier save, so its line is found by its text. If
// several visible lines have that text, the one nearest to its old position is taken.
static void highlight_step(const pane *p, const line *lines, int count, place step,
                           cell highlight) {
  const source *shown = p->listing->text;
  if (strcmp(step.source->name, shown->name) != 0)
    return;
  const char *text = step.source->text, *begin = text + step.begin,
             *end = begin + strcspn(begin, "\n");
  while (begin > text && begin[-1] != '\n')
    begin--;
  const line *best = NULL;
  ptrdiff_t least = step.source == shown ? 1 : PTRDIFF_MAX, start = begin - text;
  for (const line *each = lines; each < lines + count; each++) {
    ptrdiff_t distance = labs(each->begin - shown->text - start);
    if (distance < least && each->end - each->begin == end - begin &&
        memcmp(each->begin, begin, (size_t)(end - begin)) == 0) {
      best = each;
      least = distance;
    }
  }
  if (best)
    restyle(p, best, step.begin - (size_t)start, step.end - (size_t)start, highlight);
}

static void highlight_steps(const pane *p, const line *lines, int count,
                            const event_window *playing, double now) {
  for (size_t i = 0; i < playing->plot.count; i++) {
    const mark *m = &playing->plot.marks[i];
    if (!playing->steps[i] || now < m->whole.begin || now >= m->whole.end ||
        !playing->tracks[m->track].played)
      continue;
    rgb colour = rgb_palette(m->track);
    cell highlight = p->canvas->has_colour ? (cell){0, rgb_contrast(colour), colour, CELL_BOLD}
                                           : (cell){0, RGB_TEXT, RGB_NONE, CELL_REVERSE};
    for (size_t k = 0; k < playing->steps[i]->count; k++)
      highlight_step(p, lines, count, playing->steps[i]->places[k], highlight);
  }
}

static void draw_error(const pane *p, const line *in) {
  canvas *g = p->canvas;
  const failure *first_error = p->listing->first_error;
  size_t start = (size_t)(in->begin - p->listing->text->text);
  cell style = {0, ERROR_COLOUR, RGB_NONE, CELL_BOLD | CELL_UNDERLINE};
  restyle(p, in, first_error->place.begin - start, first_error->place.end - start, style);
  int column = GUTTER + columns_before(in, first_error->place.begin - start);
  bool has_caret = in->rows == 1 &&
                   column + 2 + text_width(first_error->message) / CHARACTER_WIDTH <= g->columns;
  int row = row_in(p, in->row + in->rows), hint_row = row_in(p, in->row + in->rows + 1);
  style.attributes = CELL_BOLD;
  column = canvas_write(g, has_caret ? column : GUTTER - 2, row, style, has_caret ? "^ " : "! ");
  canvas_write(g, column, row, style, first_error->message);
  style.attributes = 0;
  if (first_error->hint)
    canvas_write(g, canvas_write(g, GUTTER, hint_row, style, "hint: "), hint_row, style,
                 first_error->hint);
}

static void scroll_to_edit(listing *shown, int columns, int rows) {
  line edited = {0};
  for (line at = {0}; next_line(shown, columns, &at) && at.begin <= shown->edit;)
    edited = at;
  if (edited.row < shown->scrolled || edited.row + edited.rows > shown->scrolled + rows)
    shown->scrolled = edited.row - rows / 3;
  shown->edit = NULL;
}

// An error matters more than the latest edit, so it is scrolled to afterwards.
static void scroll(listing *shown, int columns, int rows) {
  if (shown->edit)
    scroll_to_edit(shown, columns, rows);
  line at = {0};
  while (next_line(shown, columns, &at)) {
    int end = at.row + at.rows + at.error_rows;
    if (at.error_rows && shown->follows_error &&
        (at.row < shown->scrolled || end > shown->scrolled + rows))
      shown->scrolled = end - rows + rows / 4;
  }
  shown->scrolled = shown->scrolled > at.row - rows ? at.row - rows : shown->scrolled;
  shown->scrolled = shown->scrolled < 0 ? 0 : shown->scrolled;
}

void listing_draw(listing *shown, canvas *g, int top, int rows, const event_window *playing,
                  double now) {
  line *lines = shown->text && rows > 0 ? calloc((size_t)rows, sizeof(line)) : NULL;
  if (!lines)
    return;
  scroll(shown, g->columns, rows);
  pane p = {shown, g, top, rows};
  int count = 0, comments = 0;
  for (line at = {0}; next_line(shown, g->columns, &at) && at.row < shown->scrolled + rows;) {
    comments = draw_line(&p, &at, comments); // also one out of sight, where a comment may open
    if (at.row + at.rows + at.error_rows <= shown->scrolled)
      continue;
    lines[count++] = at;
    if (at.error_rows)
      draw_error(&p, &at);
  }
  highlight_steps(&p, lines, count, playing, now);
  free(lines);
}
