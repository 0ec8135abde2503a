// The back end for terminals: a grid of characters, into which pictures are drawn.
#pragma once

#include "runtime/draw/picture.h"
#include "runtime/value/buffer.h"

enum { CELL_BOLD = 1, CELL_REVERSE = 2, CELL_UNDERLINE = 4 };

typedef struct {
  int32_t character; // 0 for the second column of a wide one
  rgb foreground, background;
  int attributes;
} cell;

// Starts as {0}, or with `has_colour`.
typedef struct {
  bool has_colour;
  int columns, rows;
  cell *cells;
  struct halves *halves; // what a picture has filled so far
  size_t capacity;
} canvas;

// Leaves it blank.
void canvas_resize(canvas *g, int columns, int rows);

static inline cell *canvas_cell(const canvas *g, int column, int row) {
  return &g->cells[row * g->columns + column];
}

// Writes as much of the text as fits, with the colours and attributes of `like`, and gives the
// column after it. A background of RGB_NONE keeps the existing one.
int canvas_write(canvas *g, int column, int row, cell like, const char *text);

// The same for one character from character_next.
int canvas_put(canvas *g, int column, int row, cell like, int columns);

// Draws a picture, with its top on that row.
void canvas_draw(canvas *g, const picture *f, int first_row);

// Adds a picture to `out` as lines of text, with a terminal's colour codes if they are wanted.
void picture_print(const picture *f, bool has_colour, buffer *out);
