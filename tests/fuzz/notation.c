// Fuzzes mini-notation: reads a string at every type of element, and asks what it builds.
#include "lang/notation/notation.h"
#include "lang/statement.h"
#include "lang/syntax/source.h"
#include "tests/fuzz/harness.h"

typedef struct {
  const char *bytes;
  size_t length;
  value string;
  place literal;
  const type *element;
} trial;

// As if the bytes stood between quotes in a script, so that errors have somewhere to point.
static void quote(void *data) {
  trial *t = data;
  buffer code = {0};
  buffer_add_string(&code, "\"");
  buffer_add(&code, t->bytes, t->length);
  buffer_add_string(&code, "\"");
  const source *script = source_from_bytes("<input>", code.bytes, code.length, FUZZ_SOURCE_LIMIT);
  place all = {script, 0, (uint32_t)script->length};
  const node *tree = statement_read(scope_new(NULL), all, &(statement_options){1});
  if (tree && tree->kind == NODE_STRING) {
    t->string = tree->literal;
    t->literal = tree->place;
  }
}

static void read_and_ask(void *data) {
  const trial *t = data;
  const pattern *read = notation_read(t->string.text, t->element, t->literal);
  const span spans[] = {
      {rational_whole(0), rational_whole(1)},
      {rational_of(-7, 3), rational_of(-1, 5)},
      {rational_of(5, 2), rational_of(5, 2)},
      {rational_whole(INT64_MAX - 1), rational_whole(INT64_MAX)},
  };
  query *q = query_new();
  q->max_events = 1 << 10;
  q->too_many = "too many events";
  for (size_t i = 0; i < sizeof spans / sizeof *spans; i++) {
    q->keeps_positions = i == 1;
    pattern_ask(read, q, &spans[i], i == 0 ? WANT_ONSETS : WANT_ALL);
    query_reset(q);
  }
}

void fuzz_one(const char *bytes, size_t length) {
  static const char *const names[] = {"Char",   "Bool",     "Int",  "Integer",
                                      "Double", "Rational", "Note", "ColourD"};
  trial t = {bytes, length};
  if (!fuzz_guarded(quote, &t) || !t.literal.source)
    return;
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    t.element = type_named(names[i]);
    fuzz_guarded(read_and_ask, &t);
  }
  t.element = type_string();
  fuzz_guarded(read_and_ask, &t);
  t.element = type_apply(type_apply(type_named("Map"), type_string()), type_named("Value"));
  t.literal = (place){0}; // as a string that is computed while playing
  fuzz_guarded(read_and_ask, &t);
}
