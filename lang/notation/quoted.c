// A mini-notation string as the lexer sees it, and the way back from there to the source.
#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "lang/notation/tree.h"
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

// Past the gaps and empty escapes of a literal, which stand for no character.
static const char *skip_gaps(const char *raw, const char *end) {
  while (raw < end && raw[0] == '\\' && (raw[1] == '&' || isspace((unsigned char)raw[1]))) {
    const char *last = raw[1] == '&' ? raw + 1 : memchr(raw + 1, '\\', (size_t)(end - raw - 1));
    raw = last ? last + 1 : end;
  }
  return raw;
}

// `raw` is just past the backslash.
static size_t escape_length(const char *raw) {
  if (isdigit((unsigned char)raw[0]))
    return strspn(raw, "0123456789");
  if (raw[0] == 'x' || raw[0] == 'o')
    return 1 + strspn(raw + 1, raw[0] == 'x' ? "0123456789abcdefABCDEF" : "01234567");
  // Of the named escapes, notation has a use for spaces alone, which all have two letters.
  return raw[0] == '^' || isupper((unsigned char)raw[0]) ? 2 : 1;
}

static uint32_t text_offset(const notation_string *string, uint32_t index) {
  return string->text_offsets ? string->text_offsets[index] : index;
}

static void find_source_offsets(notation_string *string) {
  const char *start = string->literal.source->text;
  const char *raw = start + string->literal.begin, *end = start + string->literal.end;
  uint32_t *offsets = offsets_new(string->length);
  for (uint32_t i = 0; i < string->length; i++) {
    raw = skip_gaps(raw, end);
    offsets[i] = (uint32_t)(raw - start);
    size_t length = raw[0] == '\\' ? 1 + escape_length(raw + 1)
                                   : text_offset(string, i + 1) - text_offset(string, i);
    raw = length < (size_t)(end - raw) ? raw + length : end;
  }
  offsets[string->length] = (uint32_t)(end - start);
  string->source_offsets = offsets;
}

// A pasted curly quote is several bytes long.
static place inside_quotes(place literal) {
  if (!literal.source || literal.end - literal.begin < 2)
    return (place){0};
  const unsigned char *bytes = (const unsigned char *)literal.source->text;
  do
    literal.begin++;
  while ((bytes[literal.begin] & 0xc0) == 0x80);
  do
    literal.end--;
  while ((bytes[literal.end] & 0xc0) == 0x80);
  return literal.begin <= literal.end ? literal : (place){0};
}

notation_string notation_string_of(const text *string, place literal) {
  notation_string made = {.text = string,
                          .literal = inside_quotes(literal),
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
