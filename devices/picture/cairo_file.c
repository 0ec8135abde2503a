// The back end for files: SVG, PNG and PDF, through cairo.
#include "devices/picture/cairo_file.h"

#include <math.h>
#include <string.h>

#include "devices/common/atomic_file.h"
#include "runtime/base/ascii.h"
#include "runtime/value/buffer.h"

picture_file_type picture_file_type_of(const char *path) {
  static const char *const endings[] = {
      [PICTURE_SVG] = ".svg", [PICTURE_PNG] = ".png", [PICTURE_PDF] = ".pdf"};
  const char *ending = strrchr(path, '.');
  for (picture_file_type each = PICTURE_SVG; ending && each <= PICTURE_PDF; each++)
    if (ascii_equal(ending, endings[each]))
      return each;
  return PICTURE_UNKNOWN;
}

#if HAVE_CAIRO

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <cairo.h>

#if defined(__has_feature) && !defined(__SANITIZE_ADDRESS__)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1 // NOLINT(bugprone-reserved-identifier): as GCC defines it
#endif
#endif
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(cairo_arc) F(cairo_close_path) F(cairo_create) F(cairo_destroy) F(cairo_fill) \
  F(cairo_fill_preserve) F(cairo_font_options_create) F(cairo_font_options_destroy) \
  F(cairo_font_options_set_antialias) F(cairo_font_options_set_hint_metrics) \
  F(cairo_font_options_set_hint_style) F(cairo_image_surface_create) F(cairo_line_to) \
  F(cairo_move_to) F(cairo_new_path) F(cairo_new_sub_path) F(cairo_paint) \
  F(cairo_pattern_add_color_stop_rgb) F(cairo_pattern_create_linear) F(cairo_pattern_destroy) \
  F(cairo_pdf_surface_create_for_stream) F(cairo_pdf_surface_set_metadata) F(cairo_rectangle) \
  F(cairo_rel_line_to) F(cairo_restore) F(cairo_save) F(cairo_select_font_face) \
  F(cairo_set_font_options) F(cairo_set_font_size) F(cairo_set_line_cap) F(cairo_set_line_join) \
  F(cairo_set_line_width) F(cairo_set_source) F(cairo_set_source_rgba) F(cairo_show_text) \
  F(cairo_status) F(cairo_status_to_string) F(cairo_stroke) F(cairo_surface_destroy) \
  F(cairo_surface_finish) F(cairo_surface_set_device_scale) F(cairo_surface_status) \
  F(cairo_surface_write_to_png_stream) F(cairo_svg_surface_create_for_stream) \
  F(cairo_svg_surface_set_document_unit) F(cairo_text_extents) F(cairo_transform) \
  F(cairo_translate)
// clang-format on
SHARED_LIBRARY(cairo, CAIRO_LIBRARY, FUNCTIONS);

enum { PIXELS_PER_UNIT = 2 };

static void use_colour(cairo_t *cr, rgb colour, double opacity) {
  cairo.cairo_set_source_rgba(cr, rgb_channel(colour, 0) / 255.0, rgb_channel(colour, 1) / 255.0,
                              rgb_channel(colour, 2) / 255.0, opacity);
}

static void add_stop(cairo_pattern_t *gradient, double along, rgb colour) {
  cairo.cairo_pattern_add_color_stop_rgb(gradient, along, rgb_channel(colour, 0) / 255.0,
                                         rgb_channel(colour, 1) / 255.0,
                                         rgb_channel(colour, 2) / 255.0);
}

static void use_gradient(cairo_t *cr, cairo_pattern_t *gradient) {
  cairo.cairo_set_source(cr, gradient);
  cairo.cairo_pattern_destroy(gradient);
}

static void trace_box(cairo_t *cr, area box, double radius) {
  radius = fmin(radius, fmin(box.right - box.left, box.bottom - box.top) / 2);
  if (radius < 0.75) {
    cairo.cairo_rectangle(cr, box.left, box.top, box.right - box.left, box.bottom - box.top);
    return;
  }
  cairo.cairo_new_sub_path(cr);
  cairo.cairo_arc(cr, box.right - radius, box.top + radius, radius, -M_PI_2, 0);
  cairo.cairo_arc(cr, box.right - radius, box.bottom - radius, radius, 0, M_PI_2);
  cairo.cairo_arc(cr, box.left + radius, box.bottom - radius, radius, M_PI_2, M_PI);
  cairo.cairo_arc(cr, box.left + radius, box.top + radius, radius, M_PI, 3 * M_PI_2);
  cairo.cairo_close_path(cr);
}

// If two boxes met inside a pixel, the background would show between them.
static area on_pixels(area box) {
  area snapped = {round(box.left), round(box.top), round(box.right), round(box.bottom)};
  snapped.right = fmax(snapped.right, snapped.left + 1);
  snapped.bottom = fmax(snapped.bottom, snapped.top + 1);
  return snapped;
}

static void draw_box(cairo_t *cr, const shape *box) {
  area edges = on_pixels(box->area);
  if (box->is_hollow) {
    trace_box(cr, (area){edges.left + 0.5, edges.top + 0.5, edges.right - 0.5, edges.bottom - 0.5},
              box->radius);
    cairo.cairo_stroke(cr);
    return;
  }
  if (box->stops) {
    cairo_pattern_t *gradient = cairo.cairo_pattern_create_linear(edges.left, 0, edges.right, 0);
    for (size_t i = 0; i < box->count; i++)
      add_stop(gradient, ((double)i + 0.5) / (double)box->count, box->stops[i]);
    use_gradient(cr, gradient);
  }
  trace_box(cr, edges, box->radius);
  cairo.cairo_fill(cr);
}

// Yarn is drawn round and twisted, and darker at each end, where it goes under another thread.
static void draw_yarn(cairo_t *cr, const shape *yarn) {
  area box = yarn->area;
  double length = box.right - box.left, width = box.bottom - box.top;
  cairo.cairo_save(cr);
  cairo.cairo_translate(cr, box.left, box.top);
  if (yarn->kind == SHAPE_WARP) {
    cairo.cairo_transform(cr, &(cairo_matrix_t){.yx = 1, .xy = 1});
    length = width;
    width = box.right - box.left;
  }
  cairo_pattern_t *along = cairo.cairo_pattern_create_linear(0, 0, length, 0);
  double dip = fmin(0.5, 0.7 * width / length);
  rgb shadow = rgb_mix(yarn->rgb, RGB_BLACK, 0.24);
  add_stop(along, 0, shadow);
  add_stop(along, dip, yarn->rgb);
  add_stop(along, 1 - dip, yarn->rgb);
  add_stop(along, 1, shadow);
  use_gradient(cr, along);
  trace_box(cr, (area){0, 0, length, width}, 0.36 * width);
  cairo.cairo_fill(cr);
  cairo.cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  use_colour(cr, RGB_WHITE, 0.15);
  cairo.cairo_set_line_width(cr, 0.3 * width);
  cairo.cairo_move_to(cr, 0.45 * width, 0.38 * width);
  cairo.cairo_line_to(cr, length - 0.45 * width, 0.38 * width);
  cairo.cairo_stroke(cr);
  double slant = yarn->kind == SHAPE_WARP ? -0.22 * width : 0.22 * width;
  for (int twist = 0; (0.8 + 0.36 * twist) * width < length; twist++) {
    cairo.cairo_move_to(cr, (0.42 + 0.36 * twist) * width - slant, 0.88 * width);
    cairo.cairo_rel_line_to(cr, 2 * slant, -0.76 * width);
  }
  use_colour(cr, RGB_BLACK, 0.14);
  cairo.cairo_set_line_width(cr, 0.07 * width);
  cairo.cairo_stroke(cr);
  cairo.cairo_restore(cr);
}

static void draw_rule(cairo_t *cr, const shape *rule) {
  trace_box(cr, on_pixels(rule->area), 0);
  cairo.cairo_fill(cr);
}

static void draw_path(cairo_t *cr, const shape *path) {
  for (size_t i = 0; i < path->count; i++)
    cairo.cairo_line_to(cr, path->points[i].x, path->points[i].y);
  if (path->kind == SHAPE_POLYGON) {
    cairo.cairo_close_path(cr);
    cairo.cairo_fill_preserve(cr); // the stroke then closes the seam with its neighbour
  }
  cairo.cairo_set_line_width(cr, path->kind == SHAPE_POLYGON ? 0.5
                                 : rgb_is_literal(path->rgb) ? 2.25
                                                             : 1);
  cairo.cairo_stroke(cr);
}

static double width_of(cairo_t *cr, const char *text) {
  cairo_text_extents_t extents;
  cairo.cairo_text_extents(cr, text, &extents);
  return extents.x_advance;
}

// NULL if too little of it would be left to be of use.
static const char *cut_to_fit(cairo_t *cr, const char *text, double room) {
  const char *fitting = width_of(cr, text) <= room ? text : NULL, *end = text;
  for (int kept = 1, columns = 0; fitting != text && *end; kept++) {
    character_next(&end, &columns);
    const char *longer = string_format("%.*s…", (int)(end - text), text);
    if (width_of(cr, longer) > room)
      break;
    fitting = kept >= 3 ? longer : NULL;
  }
  return fitting;
}

static void draw_label(cairo_t *cr, const shape *label) {
  static const double sizes[] = {
      [FONT_PLAIN] = 13, [FONT_SMALL] = 10.5, [FONT_BOLD] = 13, [FONT_CODE] = 15};
  double room = label->area.right - label->area.left;
  if (room < 5)
    return;
  cairo.cairo_select_font_face(
      cr, label->font == FONT_CODE ? "DejaVu Sans Mono" : "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
      label->font == FONT_BOLD ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  // The font shrinks by up to a quarter before the text is cut.
  double size = sizes[label->font];
  cairo.cairo_set_font_size(cr, size);
  size = fmax(0.75 * size, fmin(size, floor(2 * size * room / width_of(cr, label->text)) / 2));
  cairo.cairo_set_font_size(cr, size);
  const char *text = cut_to_fit(cr, label->text, room);
  if (!text)
    return;
  cairo.cairo_move_to(cr, label->area.left + (room - width_of(cr, text)) * label->alignment / 2,
                      (label->area.top + label->area.bottom) / 2 + 0.35 * size);
  cairo.cairo_show_text(cr, text);
  cairo.cairo_new_path(cr);
}

// Fontconfig, which finds the fonts, leaks a little as it reads its settings.
static void draw_label_without_leak_check(cairo_t *cr, const shape *label) {
#ifdef __SANITIZE_ADDRESS__
  __lsan_disable();
#endif
  draw_label(cr, label);
#ifdef __SANITIZE_ADDRESS__
  __lsan_enable();
#endif
}

static cairo_status_t draw_shapes(cairo_surface_t *surface, const picture *f) {
  static void (*const draw[])(cairo_t *, const shape *) = {
      [SHAPE_BOX] = draw_box,
      [SHAPE_WARP] = draw_yarn,
      [SHAPE_WEFT] = draw_yarn,
      [SHAPE_RULE] = draw_rule,
      [SHAPE_CURVE] = draw_path,
      [SHAPE_POLYGON] = draw_path,
      [SHAPE_LABEL] = draw_label_without_leak_check,
  };
  cairo_t *cr = cairo.cairo_create(surface);
  cairo_font_options_t *options = cairo.cairo_font_options_create();
  cairo.cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo.cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo.cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo.cairo_set_font_options(cr, options);
  cairo.cairo_font_options_destroy(options);
  cairo.cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  use_colour(cr, RGB_WHITE, 1);
  cairo.cairo_paint(cr);
  for (const shape *each = f->shapes; each < f->shapes + f->count; each++) {
    if (each->visibility == SHOWN_WITHOUT_COLOUR)
      continue;
    use_colour(cr, each->rgb, 1);
    cairo.cairo_set_line_width(cr, 1);
    draw[each->kind](cr, each);
  }
  cairo_status_t status = cairo.cairo_status(cr);
  cairo.cairo_destroy(cr);
  return status;
}

static cairo_status_t add_bytes(void *out, const unsigned char *bytes, unsigned length) {
  buffer_add(out, (const char *)bytes, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *open_surface(picture_file_type format, buffer *out, double width,
                                     double height) {
  cairo_surface_t *surface = NULL;
  if (format == PICTURE_SVG) {
    surface = cairo.cairo_svg_surface_create_for_stream(add_bytes, out, width, height);
    cairo.cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  } else if (format == PICTURE_PDF) {
    surface = cairo.cairo_pdf_surface_create_for_stream(add_bytes, out, width, height);
    // With no date in it, the same picture is the same bytes.
    cairo.cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
  } else {
    surface = cairo.cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width * PIXELS_PER_UNIT,
                                               (int)height * PIXELS_PER_UNIT);
    cairo.cairo_surface_set_device_scale(surface, PIXELS_PER_UNIT, PIXELS_PER_UNIT);
  }
  return surface;
}

// The file is made in memory, because cairo does not report every failed write.
bool picture_write(const picture *f, const char *path) {
  const char *problem = shared_library_load(&cairo.library);
  if (problem) {
    log_error("cannot write %s: %s", path, problem);
    return false;
  }
  buffer out = {0};
  picture_file_type format = picture_file_type_of(path);
  cairo_surface_t *surface = open_surface(format, &out, ceil(f->width), ceil(f->height));
  cairo_status_t status = draw_shapes(surface, f);
  if (!status && format == PICTURE_PNG)
    status = cairo.cairo_surface_write_to_png_stream(surface, add_bytes, &out);
  cairo.cairo_surface_finish(surface);
  status = status ? status : cairo.cairo_surface_status(surface);
  cairo.cairo_surface_destroy(surface);
  if (!status)
    return atomic_file_write(path, out.bytes, out.length);
  log_error("cannot write %s: %s", path, cairo.cairo_status_to_string(status));
  return false;
}

#else

bool picture_write(const picture *f, const char *path) {
  (void)f;
  log_error("cannot write %s: this build of tidalc was made without cairo", path);
  return false;
}

#endif
