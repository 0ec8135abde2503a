// The script in the live view, with its sounding steps lit and its error in place.
#include "cli/view/listing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GUTTER = 5, STRING_INK = 0x3aa6a0 };

// A line of the text, on a row of the grid.
typedef struct {
  const char *begin, *end;
  int row;
} line;

static int count_lines(const char *text, size_t length) {
  int lines = 0;
  for (size_t i = 0; i < length; i++)
    lines += text[i] == '\n';
  return lines;
}

static bool has_trouble_in_place(const listing *shown) {
  return shown->trouble && shown->text && shown->trouble->place.source == shown->text;
}

int listing_height(const listing *shown) {
  if (!shown->text || shown->text->length == 0)
    return 0;
  return count_lines(shown->text->text, shown->text->length - 1) + 1 +
         (has_trouble_in_place(shown) ? 1 + (shown->trouble->hint != NULL) : 0);
}

void listing_seek_trouble(listing *shown, int rows) {
  if (!has_trouble_in_place(shown))
    return;
  int at = count_lines(shown->text->text, shown->trouble->place.begin);
  if (at < shown->first_line || at + 3 > shown->first_line + rows)
    shown->first_line = at - rows / 3;
}

static int column_of(const line *in, size_t offset) {
  int column = GUTTER;
  for (const char *at = in->begin; at < in->begin + offset && at < in->end;) {
    int columns = 0;
    character_take(&at, &columns);
    column += columns;
  }
  return column;
}

static void draw_line(grid *g, const line *drawn, int number) {
  char digits[16];
  snprintf(digits, sizeof digits, "%*d", GUTTER - 2, number);
  grid_write(g, 0, drawn->row, (cell){0, INK_FAINT, INK_NONE}, digits);
  bool in_string = false, in_comment = false;
  int column = GUTTER;
  for (const char *at = drawn->begin; at < drawn->end && column < g->columns;) {
    in_comment |= !in_string && at[0] == '-' && at[1] == '-';
    bool is_quote = *at == '"';
    cell look = {0,
                 in_comment              ? INK_FAINT
                 : in_string || is_quote ? STRING_INK
                                         : INK_TEXT,
                 INK_NONE};
    in_string ^= is_quote;
    int columns = 0;
    look.character = character_take(&at, &columns);
    column = grid_put(g, column, drawn->row, look, columns);
  }
}

// Gives the look of `like` to the bytes from `begin` up to `end` of a line.
static void restyle(grid *g, const line *in, size_t begin, size_t end, cell like) {
  int first = column_of(in, begin), last = column_of(in, end);
  for (int column = first; (column == first || column < last) && column < g->columns; column++) {
    like.character = grid_cell(g, column, in->row)->character;
    *grid_cell(g, column, in->row) = like;
  }
}

// What plays may stem from an earlier save, so a line is known by its text: of the like ones that
// are shown, the nearest.
static const line *find_line(const listing *shown, const line *lines, int count, place step,
                             size_t *offset) {
  const char *text = step.source->text, *begin = text + step.begin;
  while (begin > text && begin[-1] != '\n')
    begin--;
  *offset = (size_t)(text + step.begin - begin);
  size_t length = *offset + strcspn(text + step.begin, "\n");
  const line *best = NULL;
  long least =
      step.source == shown->text ? 1 : (long)shown->text->length + (long)step.source->length;
  for (const line *each = lines; each < lines + count; each++) {
    long distance = labs((each->begin - shown->text->text) - (begin - text));
    if (distance < least && (size_t)(each->end - each->begin) == length &&
        memcmp(each->begin, begin, length) == 0) {
      best = each;
      least = distance;
    }
  }
  return best;
}

static void light_steps(const listing *shown, grid *g, const line *lines, int count,
                        const reel *playing, double now) {
  for (size_t i = 0; i < playing->sketch.count; i++) {
    const mark *m = &playing->sketch.marks[i];
    if (!playing->steps[i] || now < m->whole.begin || now >= m->whole.end ||
        !playing->tracks[m->voice].played)
      continue;
    ink colour = ink_palette(m->voice);
    cell lit = g->has_colour ? (cell){0, ink_contrast(colour), colour, CELL_BOLD}
                             : (cell){0, INK_TEXT, INK_NONE, CELL_REVERSE};
    for (size_t k = 0; k < playing->steps[i]->count; k++) {
      place step = playing->steps[i]->places[k];
      size_t offset = 0;
      const line *in = strcmp(step.source->name, shown->text->name) == 0
                           ? find_line(shown, lines, count, step, &offset)
                           : NULL;
      if (in)
        restyle(g, in, offset, offset + step.end - step.begin, lit);
    }
  }
}

// Gives the next free row.
static int draw_trouble(const listing *shown, grid *g, const line *in, int end_row) {
  const failure *trouble = shown->trouble;
  size_t start = (size_t)(in->begin - shown->text->text);
  restyle(g, in, trouble->place.begin - start, trouble->place.end - start,
          (cell){0, TROUBLE_INK, INK_NONE, CELL_BOLD | CELL_UNDERLINE});
  int row = in->row + 1, column = column_of(in, trouble->place.begin - start);
  int last_start = g->columns - 2 - (int)(text_width(trouble->message) / CHARACTER_WIDTH);
  bool has_caret = column <= last_start;
  column = has_caret ? column : GUTTER;
  cell look = {0, TROUBLE_INK, INK_NONE, CELL_BOLD};
  if (row < end_row)
    grid_write(g, grid_write(g, column, row, look, has_caret ? "^ " : "! "), row, look,
               trouble->message);
  look.marks = 0;
  if (trouble->hint && ++row < end_row)
    grid_write(g, grid_write(g, GUTTER + 2, row, look, "hint: "), row, look, trouble->hint);
  return row + 1;
}

void listing_draw(listing *shown, grid *g, int top, int rows, const reel *playing, double now) {
  int last_first = listing_height(shown) - rows;
  shown->first_line = shown->first_line > last_first ? last_first : shown->first_line;
  shown->first_line = shown->first_line < 0 ? 0 : shown->first_line;
  line *lines = shown->text && rows > 0 ? calloc((size_t)rows, sizeof(line)) : NULL;
  if (!lines)
    return;
  const char *text = shown->text->text, *end = text + shown->text->length;
  const char *fault = has_trouble_in_place(shown) ? text + shown->trouble->place.begin : NULL;
  int count = 0;
  for (int number = 0, row = top; text < end && row < top + rows; number++) {
    line next = {text, strchrnul(text, '\n'), row};
    text = next.end + 1;
    if (number < shown->first_line)
      continue;
    lines[count++] = next;
    draw_line(g, &next, number + shown->text->first_line);
    bool is_faulty = fault && fault >= next.begin && (fault <= next.end || text >= end);
    row = is_faulty ? draw_trouble(shown, g, &next, top + rows) : row + 1;
  }
  light_steps(shown, g, lines, count, playing, now);
  free(lines);
}
