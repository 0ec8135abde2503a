// A picture, laid out as plain shapes and labels, for a file (paper.h) or a terminal (cells.h).
#pragma once

#include "runtime/base/log.h"
#include "runtime/draw/rgb.h"
#include "runtime/value/arena.h"

// The size of a character, in the units of a figure. The origin is at the top left.
enum { CHARACTER_WIDTH = 8, LINE_HEIGHT = 16 };

typedef struct {
  double x, y;
} point;

typedef struct {
  double left, top, right, bottom;
} area;

typedef enum {
  SHAPE_BOX,
  SHAPE_WARP, // a length of yarn that runs down its area
  SHAPE_WEFT, // or across it
  SHAPE_RULE, // an area of no width or no height
  SHAPE_CURVE,
  SHAPE_POLYGON,
  SHAPE_LABEL,
} shape_kind;

// What stands for a fill where there is no colour.
typedef enum { TONE_OF_INK, TONE_LIGHT, TONE_MEDIUM, TONE_DARK, TONE_SOLID } tone;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } alignment;
typedef enum { FACE_PLAIN, FACE_SMALL, FACE_BOLD, FACE_CODE } face;
typedef enum { SHOWN_ALWAYS, SHOWN_ON_PAPER, SHOWN_IN_COLOUR, SHOWN_WITHOUT_COLOUR } audience;

typedef struct {
  shape_kind kind;
  audience audience;
  area area; // a label is centred on its height, and is cut short or left out to fit its width
  rgb rgb;
  tone tone;
  double radius;       // of a box's corners
  bool is_hollow;      // only a box's outline is drawn
  size_t count;        // of `points`, or of `stops`
  const point *points; // of a curve or a polygon
  const rgb *stops;    // a box's gradient, evenly spaced from left to right; or NULL
  const char *text;
  alignment alignment;
  face face;
} shape;

// Starts as {width}, and perhaps more.
typedef struct {
  double width, height; // a style works the height out
  double most_height;   // what a style should try to keep within, or 0
  bool is_coarse;       // it is for a terminal, where half a character is the finest detail
  shape *shapes;        // later ones cover earlier ones
  size_t count, capacity;
  arena arena; // for what they point to
} picture;

// Takes all shapes away, and keeps their memory for the next.
void picture_clear(picture *f);

// These give the new shape, which may be changed until the next is added.
shape *picture_add(picture *f, shape_kind kind, area where, rgb colour);
shape *picture_path(picture *f, shape_kind kind, const point *points, size_t count, rgb colour);

// Whatever in the text is not printable UTF-8 becomes a question mark.
shape *picture_label(picture *f, area where, alignment side, rgb colour, const char *text);

// Memory that lasts as long as the shapes.
void *picture_memory(picture *f, size_t size);
const char *picture_format(picture *f, const char *format, ...) PRINTF_LIKE(2, 3);

// One measure for paper, and another for a terminal.
static inline double picture_measure(const picture *f, double on_paper, double on_terminal) {
  return f->is_coarse ? on_terminal : on_paper;
}

static inline double picture_margin(const picture *f) { return picture_measure(f, 32, 0); }

// Takes one character off the front of a string, and gives one that is safe to show, with the
// number of columns that it fills.
int32_t character_take(const char **text, int *columns);

// In the units of a figure, at one column a character.
double text_width(const char *text);
