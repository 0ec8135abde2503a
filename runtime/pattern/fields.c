// Splitting words into controls.
#include "runtime/pattern/fields.h"

#include <ctype.h>
#include <string.h>

#include "runtime/pattern/build.h"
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

bool field_read(value_kind kind, const char *bytes, size_t length, value *out) {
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

enum { FIELD_COUNT = 2, REMEMBERED = 16 };

typedef struct {
  const text *word;
  const controls *split;
} memory;

// A pattern repeats a few words for ever, so their controls are kept. Two words that hash alike
// can both stay, since each may use two neighbouring slots.
typedef struct {
  field fields[FIELD_COUNT];
  const memory *_Atomic recent[REMEMBERED + 1];
} splitter;

static const controls *split(const field *fields, const text *word) {
  controls *made = controls_new(NULL, FIELD_COUNT);
  const char *piece = word->bytes;
  for (int i = 0; i < FIELD_COUNT; i++) {
    piece += strspn(piece, ":");
    size_t length = strcspn(piece, ":");
    value item;
    if (length > 0 && field_read(fields[i].kind, piece, length, &item))
      made->entries[made->count++] = (control){fields[i].key, item};
    piece += length;
  }
  return made;
}

static value split_remembering(const void *data, arena *from, value item) {
  (void)from;
  splitter *self = (splitter *)data;
  const text *word = to_text(item);
  size_t slot = (uintptr_t)word * UINT64_C(0x9e3779b97f4a7c15) >> 60;
  for (size_t i = slot; i <= slot + 1; i++) {
    const memory *known = self->recent[i];
    if (known && known->word == word)
      return from_controls(known->split);
  }
  memory found = {word, split(self->fields, word)};
  self->recent[self->recent[slot] ? slot + 1 : slot] = heap_copy(&found, sizeof found);
  return from_controls(found.split);
}

const pattern *pattern_fields(field first, field second, const pattern *words) {
  splitter *made = heap_new(sizeof *made);
  made->fields[0] = first;
  made->fields[1] = second;
  return pattern_map(split_remembering, made, words);
}

const pattern *pattern_sound(const pattern *words) {
  return pattern_fields((field){SYMBOL("s"), KIND_TEXT}, (field){SYMBOL("n"), KIND_DOUBLE}, words);
}
