// The terminal back end. Fills are sampled twice in a cell, for the half blocks; curves use the
// dots of Braille; rules and labels take whole cells.
#include "runtime/draw/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

enum { HALF_HEIGHT = LINE_HEIGHT / 2, DOT_SIZE = 4, BRAILLE = 0x2800 };

typedef struct halves {
  rgb colours[2];
  shade shades[2]; // SHADE_OF_COLOUR where nothing is filled
  bool has_label;
} halves;

typedef struct {
  canvas *canvas;
  int first_row, rows;
} viewport;

void canvas_resize(canvas *g, int columns, int rows) {
  size_t count = (size_t)columns * (size_t)rows;
  if (count > g->capacity) {
    g->cells = heap_new_bytes(count * sizeof(cell));
    g->halves = heap_new_bytes(count * sizeof(halves));
    g->capacity = count;
  }
  g->columns = columns;
  g->rows = rows;
  for (size_t i = 0; i < count; i++) {
    g->cells[i] = (cell){' ', RGB_TEXT, RGB_NONE};
    g->halves[i] = (halves){0};
  }
}

int canvas_put(canvas *g, int column, int row, cell like, int columns) {
  bool fits = row >= 0 && row < g->rows && column >= 0 && column + columns <= g->columns;
  for (int i = 0; fits && i < columns; i++) {
    cell *at = canvas_cell(g, column + i, row);
    *at = (cell){i ? 0 : like.character, like.foreground,
                 like.background == RGB_NONE ? at->background : like.background, like.attributes};
  }
  return column + columns;
}

int canvas_write(canvas *g, int column, int row, cell like, const char *text) {
  for (int columns = 0; *text && column < g->columns;) {
    like.character = character_next(&text, &columns);
    column = canvas_put(g, column, row, like, columns);
  }
  return column;
}

// The index of one of the picture's cells, or -1 if it is outside the canvas.
static int locate(const viewport *on, int column, int row) {
  bool is_inside = column >= 0 && column < on->canvas->columns && row >= 0 && row < on->rows;
  return is_inside ? (on->first_row + row) * on->canvas->columns + column : -1;
}

static cell blend_halves(const halves *of, bool has_colour) {
  static const int32_t blocks[] = {' ', 0x2591, 0x2592, 0x2593, 0x2588}, upper = 0x2580,
                       lower = 0x2584;
  if (!of->shades[0] || !of->shades[1])
    return (cell){of->shades[0] ? upper : lower, of->colours[!of->shades[0]], RGB_NONE};
  if (has_colour)
    return (cell){of->colours[0] == of->colours[1] ? ' ' : upper, of->colours[0], of->colours[1]};
  int difference = (int)of->shades[0] - (int)of->shades[1];
  return (cell){difference > 1    ? upper
                : difference < -1 ? lower
                                  : blocks[of->shades[0]],
                RGB_TEXT, RGB_NONE};
}

// The palette's colours are about equally light, so they are given the shades in rotation.
static shade shade_of(rgb colour) {
  static const shade turns[] = {SHADE_SOLID, SHADE_MEDIUM, SHADE_DARK, SHADE_LIGHT};
  for (size_t i = 0; i < PALETTE_SIZE; i++)
    if (rgb_palette(i) == colour)
      return turns[i % 4];
  return SHADE_SOLID - (shade)(3.99 * rgb_lightness(colour));
}

static void fill_half(const viewport *on, int column, int half, rgb colour, shade fill) {
  int index = half < 0 ? -1 : locate(on, column, half / 2);
  if (index < 0 || !rgb_is_literal(colour))
    return;
  halves *both = &on->canvas->halves[index];
  both->colours[half % 2] = colour;
  both->shades[half % 2] = fill ? fill : shade_of(colour);
  both->has_label = false;
  on->canvas->cells[index] = blend_halves(both, on->canvas->has_colour);
}

// Even the smallest box fills half a cell.
static void fill_box(const viewport *on, const shape *box) {
  int left = (int)floor(box->area.left / CHARACTER_WIDTH + 0.499);
  int top = (int)floor(box->area.top / HALF_HEIGHT + 0.499);
  int right = (int)fmax(floor(box->area.right / CHARACTER_WIDTH + 0.499), left + 1);
  int bottom = (int)fmax(floor(box->area.bottom / HALF_HEIGHT + 0.499), top + 1);
  for (int column = left; column < right; column++) {
    guard_step();
    rgb colour = box->stops
                     ? box->stops[(2 * (column - left) + 1) * box->count / 2 / (right - left)]
                     : box->rgb;
    for (int half = top; half < bottom; half++)
      fill_half(on, column, half, colour, box->shade);
  }
}

// Fills by the even-odd rule, along the middle of each half row.
static void fill_polygon(const viewport *on, const shape *polygon) {
  bool *flips = calloc((size_t)on->canvas->columns + 1, sizeof *flips);
  for (int half = 0; flips && half < 2 * on->rows; half++) {
    double y = (half + 0.5) * HALF_HEIGHT;
    bool is_crossed = false, is_inside = false;
    for (size_t i = 0; i < polygon->count; i++) {
      point a = polygon->points[i], b = polygon->points[(i + 1) % polygon->count];
      if ((a.y <= y) == (b.y <= y))
        continue;
      double x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
      flips[lrint(fmin(fmax(x / CHARACTER_WIDTH, 0), on->canvas->columns))] ^= true;
      is_crossed = true;
    }
    for (int column = 0; is_crossed && column <= on->canvas->columns; column++) {
      is_inside ^= flips[column];
      flips[column] = false;
      if (is_inside)
        fill_half(on, column, half, polygon->rgb, polygon->shade);
    }
  }
  free(flips);
}

static void draw_rule(const viewport *on, const shape *rule) {
  area where = rule->area;
  bool is_upright = where.left == where.right;
  int32_t line = !is_upright                 ? 0x2500
                 : rule->rgb == RGB_HAIRLINE ? 0x250a
                 : rule->rgb == RGB_TEXT     ? 0x2503
                                             : 0x2502;
  int left = (int)floor(where.left / CHARACTER_WIDTH + 0.499), top = (int)(where.top / LINE_HEIGHT);
  int right = is_upright ? left + 1 : (int)lrint(where.right / CHARACTER_WIDTH);
  int bottom = is_upright ? (int)ceil(where.bottom / LINE_HEIGHT) : top + 1;
  for (int row = top; row < bottom; row++)
    for (int column = left; column < right; column++) {
      int index = locate(on, column, row);
      if (index >= 0 && !on->canvas->halves[index].shades[0] &&
          !on->canvas->halves[index].shades[1])
        on->canvas->cells[index] = (cell){line, rule->rgb, RGB_NONE};
    }
}

static void draw_dot(const viewport *on, point at, rgb colour) {
  static const int bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
  int x = (int)(at.x / DOT_SIZE), y = (int)(at.y / DOT_SIZE);
  int index = x < 0 || y < 0 ? -1 : locate(on, x / 2, y / 4);
  if (index < 0)
    return;
  cell *dots = &on->canvas->cells[index];
  int32_t before = (dots->character & ~0xff) == BRAILLE ? dots->character : BRAILLE;
  *dots = (cell){before | bits[y % 4][x % 2], colour, dots->background};
}

static void draw_curve(const viewport *on, const shape *curve) {
  for (size_t i = 1; i < curve->count; i++) {
    guard_step();
    point a = curve->points[i - 1], b = curve->points[i];
    int steps = 1 + (int)(hypot(b.x - a.x, b.y - a.y) / DOT_SIZE);
    for (int k = 0; k < steps; k++)
      draw_dot(on, (point){a.x + (b.x - a.x) * k / steps, a.y + (b.y - a.y) * k / steps},
               curve->rgb);
  }
}

// A label that would cover another label is left out.
static void draw_label(const viewport *on, const shape *label) {
  int left = (int)floor(label->area.left / CHARACTER_WIDTH + 0.499);
  int room = (int)floor(label->area.right / CHARACTER_WIDTH + 0.499) - left;
  int row = (int)floor((label->area.top + label->area.bottom) / 2 / LINE_HEIGHT);
  int length = (int)(text_width(label->text) / CHARACTER_WIDTH);
  bool is_cut = length > room;
  if (is_cut && room < 4)
    return;
  length = is_cut ? room : length;
  left += (room - length) * (int)label->alignment / 2;
  for (int column = left; column < left + length; column++)
    if (locate(on, column, row) < 0 || on->canvas->halves[locate(on, column, row)].has_label)
      return;
  cell like = {0, label->rgb, RGB_NONE, label->font >= FONT_BOLD ? CELL_BOLD : 0};
  const char *text = label->text;
  for (int column = left, columns = 0; column < left + length;) {
    like.character = character_next(&text, &columns);
    if (is_cut && column + columns >= left + length)
      like.character = 0x2026, columns = 1, length = column + 1 - left;
    on->canvas->halves[locate(on, column, row)].has_label = columns > 0;
    column = canvas_put(on->canvas, column, on->first_row + row, like, columns);
  }
}

static int rows_of(const picture *f) { return (int)ceil(f->height / LINE_HEIGHT); }

void canvas_draw(canvas *g, const picture *f, int first_row) {
  static void (*const draw[])(const viewport *, const shape *) = {
      [SHAPE_BOX] = fill_box,     [SHAPE_WARP] = fill_box,    [SHAPE_WEFT] = fill_box,
      [SHAPE_RULE] = draw_rule,   [SHAPE_CURVE] = draw_curve, [SHAPE_POLYGON] = fill_polygon,
      [SHAPE_LABEL] = draw_label,
  };
  viewport on = {g, first_row, (int)fmin(rows_of(f), g->rows - first_row)};
  for (const shape *each = f->shapes; each < f->shapes + f->count; each++) {
    guard_step();
    if (each->visibility == SHOWN_ALWAYS ||
        each->visibility == (g->has_colour ? SHOWN_IN_COLOUR : SHOWN_WITHOUT_COLOUR))
      draw[each->kind](&on, each);
  }
}

// `layer` is 38 for the foreground and 48 for the background.
static void print_colour(buffer *out, int layer, rgb colour) {
  const char *depth = getenv("COLORTERM");
  if (depth && (strcmp(depth, "truecolor") == 0 || strcmp(depth, "24bit") == 0))
    buffer_printf(out, ";%d;2;%d;%d;%d", layer, rgb_channel(colour, 0), rgb_channel(colour, 1),
                  rgb_channel(colour, 2));
  else
    buffer_printf(out, ";%d;5;%d", layer, rgb_among_256(colour));
}

static void print_style(buffer *out, const cell *of) {
  buffer_add_string(out, of->attributes & CELL_BOLD ? "\033[0;1" : "\033[0");
  if (rgb_is_literal(of->foreground))
    print_colour(out, 38, of->foreground);
  else if (of->foreground != RGB_TEXT)
    buffer_add_string(out, ";2");
  if (rgb_is_literal(of->background))
    print_colour(out, 48, of->background);
  buffer_add_string(out, "m");
}

void picture_print(const picture *f, bool has_colour, buffer *out) {
  canvas g = {.has_colour = has_colour};
  canvas_resize(&g, (int)(f->width / CHARACTER_WIDTH), rows_of(f));
  canvas_draw(&g, f, 0);
  for (int row = 0; row < g.rows; row++) {
    const cell *first = canvas_cell(&g, 0, row), *end = first + g.columns;
    while (end > first && end[-1].character == ' ' && end[-1].background == RGB_NONE)
      end--;
    for (const cell *at = first; at < end; at++) {
      if (has_colour &&
          (at == first || at->foreground != at[-1].foreground ||
           at->background != at[-1].background || at->attributes != at[-1].attributes))
        print_style(out, at);
      if (at->character)
        buffer_add_character(out, at->character);
    }
    buffer_add_string(out, has_colour ? "\033[m\n" : "\n");
  }
}
