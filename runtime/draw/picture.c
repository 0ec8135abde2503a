// Adding shapes and labels to a picture.
#include "runtime/draw/picture.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

enum { MAX_LABEL_BYTES = 512 }; // bytes; more than fits across any picture

void picture_clear(picture *f) {
  f->count = 0;
  arena_reset(&f->arena);
}

void *picture_memory(picture *f, size_t size) {
  return arena_new(&f->arena, (size + 8) & ~(size_t)7);
}

const char *picture_format(picture *f, const char *format, ...) {
  char line[MAX_LABEL_BYTES];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  size_t size = strlen(line) + 1;
  return memcpy(picture_memory(f, size), line, size);
}

shape *picture_add(picture *f, shape_kind kind, area where, rgb colour) {
  guard_step();
  if (f->count == f->capacity) {
    shape *larger = heap_new_array(2 * f->count + 64, sizeof(shape));
    f->shapes = f->count ? memcpy(larger, f->shapes, f->count * sizeof(shape)) : larger;
    f->capacity = 2 * f->count + 64;
  }
  f->shapes[f->count] = (shape){.kind = kind, .area = where, .rgb = colour};
  return &f->shapes[f->count++];
}

shape *picture_path(picture *f, shape_kind kind, const point *points, size_t count, rgb colour) {
  shape *made = picture_add(f, kind, (area){0}, colour);
  made->points = points;
  made->count = count;
  return made;
}

int32_t character_next(const char **text, int *columns) {
  if (**text >= ' ' && **text <= '~') { // the live view measures its whole script in every frame
    *columns = 1;
    return *(*text)++;
  }
  int32_t character = 0;
  ptrdiff_t size =
      utf8proc_iterate((const uint8_t *)*text, (ptrdiff_t)strnlen(*text, 4), &character);
  *text += size > 0 ? size : 1;
  utf8proc_category_t kind = size > 0 ? utf8proc_category(character) : UTF8PROC_CATEGORY_CN;
  if (character == '\t' || character == '\n')
    character = ' ';
  else if (kind == UTF8PROC_CATEGORY_CN || kind >= UTF8PROC_CATEGORY_ZL)
    character = '?'; // unassigned, a separator, a control, a format or private
  *columns = utf8proc_charwidth(character);
  return character;
}

double text_width(const char *text) {
  double width = 0;
  for (int columns = 0; *text; width += columns * CHARACTER_WIDTH)
    character_next(&text, &columns);
  return width;
}

shape *picture_label(picture *f, area where, alignment side, rgb colour, const char *text) {
  const char *end = text + strnlen(text, MAX_LABEL_BYTES);
  uint8_t *safe = picture_memory(f, (size_t)(end - text) + 4), *at = safe;
  for (int columns = 0; text < end;)
    at += utf8proc_encode_char(character_next(&text, &columns), at);
  *at = 0;
  shape *made = picture_add(f, SHAPE_LABEL, where, colour);
  made->text = (const char *)safe;
  made->alignment = side;
  return made;
}
