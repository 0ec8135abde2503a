// A picture is a list of plain shapes and labels. A back end draws it to a file (devices/picture)
// or to a terminal (canvas.h).
#pragma once

#include "runtime/base/log.h"
#include "runtime/draw/rgb.h"
#include "runtime/value/arena.h"

// The size of a character, in a picture's units. The origin is at the top left.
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

// The block character that fills a shape on a terminal without colour.
typedef enum { SHADE_OF_COLOUR, SHADE_LIGHT, SHADE_MEDIUM, SHADE_DARK, SHADE_SOLID } shade;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } alignment;
typedef enum { FONT_PLAIN, FONT_SMALL, FONT_BOLD, FONT_CODE } font;
typedef enum { SHOWN_ALWAYS, SHOWN_IN_FILES, SHOWN_IN_COLOUR, SHOWN_WITHOUT_COLOUR } visibility;

typedef struct {
  shape_kind kind;
  visibility visibility;
  area area; // a label is centred on its height, and is cut short or left out to fit its width
  rgb rgb;
  shade shade;
  double radius;       // of a box's corners
  bool is_hollow;      // only a box's outline is drawn
  size_t count;        // of `points`, or of `stops`
  const point *points; // of a curve or a polygon
  const rgb *stops;    // a box's gradient, evenly spaced from left to right; or NULL
  const char *text;
  alignment alignment;
  font font;
} shape;

// Starts as {width}, and perhaps more.
typedef struct {
  double width, height; // the style computes the height
  double max_height;    // the height that the style should try to stay within, or 0
  bool is_for_terminal; // there, half a character is the finest detail
  shape *shapes;        // later ones cover earlier ones
  size_t count, capacity;
  arena arena; // holds the points, stops and text of the shapes
} picture;

// Removes all shapes, and keeps their memory for reuse.
void picture_clear(picture *f);

// These give the new shape, which may be changed until the next is added.
shape *picture_add(picture *f, shape_kind kind, area where, rgb colour);
shape *picture_path(picture *f, shape_kind kind, const point *points, size_t count, rgb colour);

// Whatever in the text is not printable UTF-8 becomes a question mark.
shape *picture_label(picture *f, area where, alignment side, rgb colour, const char *text);

// Memory that lasts as long as the shapes.
void *picture_memory(picture *f, size_t size);
const char *picture_format(picture *f, const char *format, ...) PRINTF_LIKE(2, 3);

// Chooses between a size for files and a size for terminals.
static inline double picture_measure(const picture *f, double in_file, double on_terminal) {
  return f->is_for_terminal ? on_terminal : in_file;
}

static inline double picture_margin(const picture *f) { return picture_measure(f, 32, 0); }

// Reads the next character of a string, and sets the number of columns that it fills. A character
// that is not safe to show is replaced.
int32_t character_next(const char **text, int *columns);

// In a picture's units, at CHARACTER_WIDTH for each column.
double text_width(const char *text);
