// Preparing a mini-notation string for the lexer, and mapping its positions back to the source.
#include <utf8proc.h>

#include "lang/notation/tree.h"
#include "lang/syntax/literals.h"
#include "runtime/value/heap.h"

static unsigned char shape_of(int32_t character) {
  if (character > 0 && character < 0x80)
    return (unsigned char)character;
  utf8proc_category_t category = utf8proc_category(character);
  if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO)
    return SHAPE_LETTER;
  return category == UTF8PROC_CATEGORY_ZS ? ' ' : SHAPE_OTHER;
}

static uint32_t *offsets_new(size_t count) {
  return heap_new_bytes((count + 1) * sizeof(uint32_t));
}

static void find_shapes(notation_string *string) {
  const uint8_t *bytes = (const uint8_t *)string->text->bytes;
  size_t size = string->text->length;
  unsigned char *shapes = heap_new_bytes(size + 1);
  uint32_t *offsets = offsets_new(size), count = 0;
  for (size_t at = 0; at < size; count++) {
    int32_t character = 0;
    ptrdiff_t length = utf8proc_iterate(bytes + at, (ptrdiff_t)(size - at), &character);
    shapes[count] = length > 0 ? shape_of(character) : SHAPE_OTHER;
    offsets[count] = (uint32_t)at;
    at += length > 0 ? (size_t)length : 1;
  }
  shapes[count] = 0;
  offsets[count] = (uint32_t)size;
  string->shapes = shapes;
  string->text_offsets = offsets;
  string->length = count;
}

static uint32_t text_offset(const notation_string *string, uint32_t index) {
  return string->text_offsets ? string->text_offsets[index] : index;
}

static void find_source_offsets(notation_string *string) {
  const char *start = string->literal.source->text, *at = start + string->literal.begin;
  uint32_t *offsets = offsets_new(string->length);
  for (uint32_t i = 0; i < string->length;) {
    offsets[i] = (uint32_t)(at - start);
    int32_t character = 0;
    i += !literal_read_character(&at, &character) || character != NO_CHARACTER;
  }
  offsets[string->length] = string->literal.end;
  string->source_offsets = offsets;
}

notation_string notation_string_of(const text *string, place literal) {
  notation_string made = {.text = string,
                          .literal = literal.source ? literal_inside_quotes(literal) : literal,
                          .shapes = (const unsigned char *)string->bytes,
                          .length = (uint32_t)string->length};
  size_t ascii = 0;
  while (made.shapes[ascii] > 0 && made.shapes[ascii] < 0x80)
    ascii++;
  if (ascii < string->length)
    find_shapes(&made);
  if (made.literal.source && made.literal.end - made.literal.begin != made.length)
    find_source_offsets(&made);
  return made;
}

value notation_slice(const notation_string *string, uint32_t begin, uint32_t end) {
  uint32_t from = text_offset(string, begin);
  return text_new(string->text->bytes + from, text_offset(string, end) - from);
}

place notation_place(const notation_string *string, uint32_t begin, uint32_t end) {
  place literal = string->literal;
  if (!literal.source)
    return literal;
  if (string->source_offsets)
    return (place){literal.source, string->source_offsets[begin], string->source_offsets[end]};
  return (place){literal.source, literal.begin + begin, literal.begin + end};
}
