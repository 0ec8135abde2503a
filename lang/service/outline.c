// A document's outline. Definitions come from checking it. Slots are found in the tokens, so that
// one stays in the outline while its code is being edited.
#include "lang/service/outline.h"

#include <stdlib.h>
#include <string.h>

#include "lang/service/probe.h"
#include "lang/syntax/blocks.h"
#include "runtime/base/utf8.h"
#include "runtime/value/heap.h"

enum { MAX_DETAIL_BYTES = 48 };

typedef struct {
  document *document;
  outline made;
} outline_job;

static void add_item(outline_job *job, outline_item item, place whole, place name) {
  item.whole = document_range(job->document, whole);
  item.name_range = document_range(job->document, name);
  HEAP_PUSH(job->made.items, job->made.count, item);
}

// Where `d1` or `p "drums"` stands, if a statement starts so at this token; else nowhere.
static place slot_name_at(const token *t, lexer ahead) {
  const char *text = token_start(t);
  size_t length = t->place.end - t->place.begin;
  token next = lexer_next(&ahead);
  if (t->kind != TOKEN_VARIABLE || next.kind == TOKEN_EQUALS || next.kind == TOKEN_HAS_TYPE)
    return (place){0};
  if (text[0] == 'd' && length > 1 && strspn(text + 1, "0123456789") == length - 1)
    return t->place;
  if (token_spells(t, "p") && (next.kind == TOKEN_STRING || next.kind == TOKEN_NUMBER))
    return place_spanning(t->place, next.place);
  return (place){0};
}

static void add_slot(outline_job *job, place name, uint32_t end) {
  if (!name.source)
    return;
  const char *code = name.source->text + name.end;
  code += strspn(code, " \t\n$");
  size_t length = 0;
  while (code + length < name.source->text + end && code[length] != '\n' &&
         (length < MAX_DETAIL_BYTES || continues_character(code[length])))
    length++;
  add_item(job, (outline_item){OUTLINE_SLOT, place_text(name), string_copy(code, length)},
           (place){name.source, name.begin, end}, name);
}

// A slot's code lasts until the next slot, or the end of the statement.
static void add_slots(outline_job *job, place statement) {
  place name = {0};
  token last = {TOKEN_SEMICOLON};
  lexer from = lexer_at(statement);
  for (token t = lexer_next(&from); t.kind != TOKEN_END; last = t, t = lexer_next(&from)) {
    bool starts_action = t.starts_line || last.kind == TOKEN_DO || last.kind == TOKEN_SEMICOLON ||
                         last.kind == TOKEN_LEFT_CURLY;
    place next = starts_action && t.place.begin >= name.end ? slot_name_at(&t, from) : (place){0};
    if (next.source) {
      add_slot(job, name, last.place.end);
      name = next;
    }
  }
  add_slot(job, name, last.place.end);
}

static void add_all_slots(void *data) {
  outline_job *job = data;
  places blocks = blocks_of_script(place_of_all(document_source(job->document)));
  for (size_t i = 0; i < blocks.count; i++) {
    places statements = block_statements(blocks.items[i]);
    for (size_t k = 0; k < statements.count; k++)
      add_slots(job, statements.items[k]);
  }
}

typedef struct {
  outline_job *job;
  bindings defined;
} definitions_job;

static void add_definitions(void *data) {
  const definitions_job *work = data;
  for (size_t i = 0; i < work->defined.count; i++) {
    const binding *each = work->defined.items[i];
    bool is_function = each->scheme && type_arity(each->scheme->type) > 0;
    add_item(work->job,
             (outline_item){is_function ? OUTLINE_FUNCTION : OUTLINE_VALUE, each->name,
                            binding_type_text(each)},
             each->place, binding_name_place(each));
  }
}

static int by_position(const void *a, const void *b) {
  size_t first = ((const outline_item *)a)->name_range.begin;
  size_t second = ((const outline_item *)b)->name_range.begin;
  return (first > second) - (first < second);
}

outline outline_of(document *d) {
  outline_job job = {d};
  document_try(d, add_all_slots, &job);
  document_try(d, add_definitions, &(definitions_job){&job, document_definitions(d)});
  if (job.made.count > 0)
    qsort(job.made.items, job.made.count, sizeof *job.made.items, by_position);
  return job.made;
}
