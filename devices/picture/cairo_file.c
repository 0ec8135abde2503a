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

enum { PIXELS_A_UNIT = 2 };

static void use_ink(cairo_t *pen, rgb colour, double opacity) {
  cairo_set_source_rgba(pen, rgb_channel(colour, 0) / 255.0, rgb_channel(colour, 1) / 255.0,
                        rgb_channel(colour, 2) / 255.0, opacity);
}

static void add_stop(cairo_pattern_t *gradient, double along, rgb colour) {
  cairo_pattern_add_color_stop_rgb(gradient, along, rgb_channel(colour, 0) / 255.0,
                                   rgb_channel(colour, 1) / 255.0, rgb_channel(colour, 2) / 255.0);
}

static void use_gradient(cairo_t *pen, cairo_pattern_t *gradient) {
  cairo_set_source(pen, gradient);
  cairo_pattern_destroy(gradient);
}

static void trace_box(cairo_t *pen, area box, double radius) {
  radius = fmin(radius, fmin(box.right - box.left, box.bottom - box.top) / 2);
  if (radius < 0.75) {
    cairo_rectangle(pen, box.left, box.top, box.right - box.left, box.bottom - box.top);
    return;
  }
  cairo_new_sub_path(pen);
  cairo_arc(pen, box.right - radius, box.top + radius, radius, -M_PI_2, 0);
  cairo_arc(pen, box.right - radius, box.bottom - radius, radius, 0, M_PI_2);
  cairo_arc(pen, box.left + radius, box.bottom - radius, radius, M_PI_2, M_PI);
  cairo_arc(pen, box.left + radius, box.top + radius, radius, M_PI, 3 * M_PI_2);
  cairo_close_path(pen);
}

// Boxes that meet between two pixels would let the paper show through as a seam.
static area on_pixels(area box) {
  area snapped = {round(box.left), round(box.top), round(box.right), round(box.bottom)};
  snapped.right = fmax(snapped.right, snapped.left + 1);
  snapped.bottom = fmax(snapped.bottom, snapped.top + 1);
  return snapped;
}

static void draw_box(cairo_t *pen, const shape *box) {
  area edges = on_pixels(box->area);
  if (box->is_hollow) {
    trace_box(pen, (area){edges.left + 0.5, edges.top + 0.5, edges.right - 0.5, edges.bottom - 0.5},
              box->radius);
    cairo_stroke(pen);
    return;
  }
  if (box->stops) {
    cairo_pattern_t *gradient = cairo_pattern_create_linear(edges.left, 0, edges.right, 0);
    for (size_t i = 0; i < box->count; i++)
      add_stop(gradient, ((double)i + 0.5) / (double)box->count, box->stops[i]);
    use_gradient(pen, gradient);
  }
  trace_box(pen, edges, box->radius);
  cairo_fill(pen);
}

// It is round, twisted, and darker at each end, where it dips under the thread that crosses it.
static void draw_yarn(cairo_t *pen, const shape *yarn) {
  area box = yarn->area;
  double length = box.right - box.left, width = box.bottom - box.top;
  cairo_save(pen);
  cairo_translate(pen, box.left, box.top);
  if (yarn->kind == SHAPE_WARP) {
    cairo_transform(pen, &(cairo_matrix_t){.yx = 1, .xy = 1});
    length = width;
    width = box.right - box.left;
  }
  cairo_pattern_t *along = cairo_pattern_create_linear(0, 0, length, 0);
  double dip = fmin(0.5, 0.7 * width / length);
  rgb shadow = rgb_mix(yarn->rgb, RGB_BLACK, 0.24);
  add_stop(along, 0, shadow);
  add_stop(along, dip, yarn->rgb);
  add_stop(along, 1 - dip, yarn->rgb);
  add_stop(along, 1, shadow);
  use_gradient(pen, along);
  trace_box(pen, (area){0, 0, length, width}, 0.36 * width);
  cairo_fill(pen);
  cairo_set_line_cap(pen, CAIRO_LINE_CAP_ROUND);
  use_ink(pen, RGB_WHITE, 0.15);
  cairo_set_line_width(pen, 0.3 * width);
  cairo_move_to(pen, 0.45 * width, 0.38 * width);
  cairo_line_to(pen, length - 0.45 * width, 0.38 * width);
  cairo_stroke(pen);
  double slant = yarn->kind == SHAPE_WARP ? -0.22 * width : 0.22 * width;
  for (int twist = 0; (0.8 + 0.36 * twist) * width < length; twist++) {
    cairo_move_to(pen, (0.42 + 0.36 * twist) * width - slant, 0.88 * width);
    cairo_rel_line_to(pen, 2 * slant, -0.76 * width);
  }
  use_ink(pen, RGB_BLACK, 0.14);
  cairo_set_line_width(pen, 0.07 * width);
  cairo_stroke(pen);
  cairo_restore(pen);
}

static void draw_rule(cairo_t *pen, const shape *rule) {
  trace_box(pen, on_pixels(rule->area), 0);
  cairo_fill(pen);
}

static void draw_path(cairo_t *pen, const shape *path) {
  for (size_t i = 0; i < path->count; i++)
    cairo_line_to(pen, path->points[i].x, path->points[i].y);
  if (path->kind == SHAPE_POLYGON) {
    cairo_close_path(pen);
    cairo_fill_preserve(pen); // the stroke then closes the seam with its neighbour
  }
  cairo_set_line_width(pen, path->kind == SHAPE_POLYGON ? 0.5 : rgb_is_own(path->rgb) ? 2.25 : 1);
  cairo_stroke(pen);
}

static double width_of(cairo_t *pen, const char *text) {
  cairo_text_extents_t extents;
  cairo_text_extents(pen, text, &extents);
  return extents.x_advance;
}

// NULL if too little of it would be left to be of use.
static const char *cut_to_fit(cairo_t *pen, const char *text, double room) {
  const char *fitting = width_of(pen, text) <= room ? text : NULL, *end = text;
  for (int kept = 1, columns = 0; fitting != text && *end; kept++) {
    character_take(&end, &columns);
    const char *longer = string_format("%.*s…", (int)(end - text), text);
    if (width_of(pen, longer) > room)
      break;
    fitting = kept >= 3 ? longer : NULL;
  }
  return fitting;
}

static void draw_label(cairo_t *pen, const shape *label) {
  static const double sizes[] = {
      [FACE_PLAIN] = 13, [FACE_SMALL] = 10.5, [FACE_BOLD] = 13, [FACE_CODE] = 15};
  double room = label->area.right - label->area.left;
  if (room < 5)
    return;
  cairo_select_font_face(
      pen, label->face == FACE_CODE ? "DejaVu Sans Mono" : "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
      label->face == FACE_BOLD ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  // Smaller type is better than less of the text.
  double size = sizes[label->face];
  cairo_set_font_size(pen, size);
  size = fmax(0.75 * size, fmin(size, floor(2 * size * room / width_of(pen, label->text)) / 2));
  cairo_set_font_size(pen, size);
  const char *text = cut_to_fit(pen, label->text, room);
  if (!text)
    return;
  cairo_move_to(pen, label->area.left + (room - width_of(pen, text)) * label->alignment / 2,
                (label->area.top + label->area.bottom) / 2 + 0.35 * size);
  cairo_show_text(pen, text);
  cairo_new_path(pen);
}

// Fontconfig, which finds the fonts, leaks a little as it reads its settings.
static void draw_label_unwatched(cairo_t *pen, const shape *label) {
#ifdef __SANITIZE_ADDRESS__
  __lsan_disable();
#endif
  draw_label(pen, label);
#ifdef __SANITIZE_ADDRESS__
  __lsan_enable();
#endif
}

static cairo_status_t draw_figure(cairo_surface_t *surface, const picture *f) {
  static void (*const draw[])(cairo_t *, const shape *) = {
      [SHAPE_BOX] = draw_box,
      [SHAPE_WARP] = draw_yarn,
      [SHAPE_WEFT] = draw_yarn,
      [SHAPE_RULE] = draw_rule,
      [SHAPE_CURVE] = draw_path,
      [SHAPE_POLYGON] = draw_path,
      [SHAPE_LABEL] = draw_label_unwatched,
  };
  cairo_t *pen = cairo_create(surface);
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_set_font_options(pen, options);
  cairo_font_options_destroy(options);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
  use_ink(pen, RGB_WHITE, 1);
  cairo_paint(pen);
  for (const shape *each = f->shapes; each < f->shapes + f->count; each++) {
    if (each->audience == SHOWN_WITHOUT_COLOUR)
      continue;
    use_ink(pen, each->rgb, 1);
    cairo_set_line_width(pen, 1);
    draw[each->kind](pen, each);
  }
  cairo_status_t status = cairo_status(pen);
  cairo_destroy(pen);
  return status;
}

static cairo_surface_t *open_surface(picture_file_type format, const char *path, double width,
                                     double height) {
  cairo_surface_t *surface = NULL;
  if (format == PICTURE_SVG) {
    surface = cairo_svg_surface_create(path, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  } else if (format == PICTURE_PDF) {
    surface = cairo_pdf_surface_create(path, width, height);
    // With no date in it, the same picture is the same bytes.
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
  } else {
    surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width * PIXELS_A_UNIT,
                                         (int)height * PIXELS_A_UNIT);
    cairo_surface_set_device_scale(surface, PIXELS_A_UNIT, PIXELS_A_UNIT);
  }
  return surface;
}

bool picture_write(const picture *f, const char *path) {
  atomic_file file;
  if (!atomic_file_begin(&file, path))
    return false;
  picture_file_type format = picture_file_type_of(path);
  cairo_surface_t *surface =
      open_surface(format, file.paths.temporary, ceil(f->width), ceil(f->height));
  cairo_status_t status = draw_figure(surface, f);
  if (!status && format == PICTURE_PNG)
    status = cairo_surface_write_to_png(surface, file.paths.temporary);
  cairo_surface_finish(surface);
  status = status ? status : cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (!status)
    return atomic_file_commit(&file);
  log_error("cannot write %s: %s", path, cairo_status_to_string(status));
  atomic_file_abandon(&file);
  return false;
}

#else

bool picture_write(const picture *f, const char *path) {
  (void)f;
  log_error("cannot write %s: this build of tidalc was made without cairo", path);
  return false;
}

#endif
