// Splitting words such as "bd:3" into controls, at their colons.
#include <ctype.h>
#include <string.h>

#include "runtime/pattern/build.h"
#include "runtime/pattern/cache.h"
#include "runtime/value/heap.h"

// Whether this is a number as Haskell writes it, rather than ".5" or "5.".
static bool is_number(const char *bytes, size_t length, const char *signs) {
  size_t first = length > 0 && bytes[0] == '-';
  if (first == length || !isdigit((unsigned char)bytes[first]) ||
      !isdigit((unsigned char)bytes[length - 1]))
    return false;
  for (size_t i = first; i < length; i++)
    if (!isdigit((unsigned char)bytes[i]) && !strchr(signs, bytes[i]))
      return false;
  return true;
}

bool word_field_read(value_kind kind, const char *bytes, size_t length, value *out) {
  if (kind == KIND_TEXT) {
    *out = text_new(bytes, length);
    return true;
  }
  rational number;
  if (!is_number(bytes, length, kind == KIND_INT ? "" : ".eE+-") ||
      !rational_parse(bytes, length, &number))
    return false;
  *out = number_from_rational(kind, number);
  return true;
}

enum { FIELD_COUNT = 2 };

static value split(const void *data, const value *word) {
  const word_field *fields = data;
  controls *made = controls_new(NULL, FIELD_COUNT);
  const char *field = to_text(*word)->bytes;
  for (int i = 0; i < FIELD_COUNT; i++) {
    field += strspn(field, ":");
    size_t length = strcspn(field, ":");
    value item;
    if (length > 0 && word_field_read(fields[i].kind, field, length, &item))
      made->entries[made->count++] = (control){fields[i].key, item};
    field += length;
  }
  return from_controls(made);
}

const pattern *pattern_fields(word_field first, word_field second, const pattern *words) {
  word_field both[FIELD_COUNT] = {first, second};
  return pattern_map(result_cache_get_one,
                     result_cache_new(split, heap_copy(both, sizeof both), 1, true), words);
}

const pattern *pattern_sound(const pattern *words) {
  return pattern_fields((word_field){SYMBOL("s"), KIND_TEXT},
                        (word_field){SYMBOL("n"), KIND_DOUBLE}, words);
}
