// Choosing a hint by trying it. The edit is made in a copy of the block, and the copy is checked
// and compiled, but not run.
//
// A block may have other mistakes too, so an edit also passes if the error that remains is plainly
// a different one: an unknown name, an error that was there without the edit, or an error in a
// later statement, list item or control.
#include "lang/review.h"

#include <string.h>

#include "lang/advice/repairs.h"
#include "lang/check/lookup.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/token.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// For one error. A very large block gets only its first few hints tried.
enum { MAX_TRIAL_BYTES = 1 << 19 };
enum { MAX_UNKNOWN_NAMES = 8 };

typedef struct {
  const scope *in;
  place block;
  int nesting_limit;
  size_t bytes_tried;
} reviewer;

typedef struct {
  const reviewer *reviewer;
  scope *scope;
  place code;
} trial;

static void try_statement(void *data) {
  const trial *t = data;
  statement_options options = {t->reviewer->nesting_limit, &(table){0}};
  node *tree = statement_read(t->scope, t->code, &options);
  if (tree)
    scope_merge(t->scope, statement_prepare(t->scope, tree, &options).defined);
}

// As a script's block is read: as one statement, or else as several.
static bool is_accepted(reviewer *r, const scope *in, place code, failure *failed) {
  r->bytes_tried += code.end - code.begin;
  trial t = {r, scope_new(in), code};
  if (guard_run(NULL, try_statement, &t, failed))
    return true;
  places statements = block_statements(code);
  for (size_t i = 0; statements.count > 1 && i < statements.count; i++) {
    t.code = statements.items[i];
    if (!guard_run(NULL, try_statement, &t, failed))
      return false;
  }
  return statements.count > 1;
}

static bool overlaps(place a, place b) { return a.begin < b.end && b.begin < a.end; }

// The same, but unknown names outside `edited` may have any type.
static bool is_accepted_but_for_names(reviewer *r, place code, place edited, failure *failed) {
  scope *in = scope_new(r->in);
  for (int unknown = 0; !is_accepted(r, in, code, failed); unknown++) {
    place at = failed->place;
    if (unknown == MAX_UNKNOWN_NAMES || at.source != code.source || overlaps(at, edited))
      return false;
    lexer from = lexer_at(at);
    token first = lexer_next(&from);
    symbol name = symbol_of(place_text(at));
    if (first.kind != TOKEN_VARIABLE || first.place.end != at.end || scope_value(in, NULL, name))
      return false;
    table_put(&in->values, name, binding_broken(name, at));
  }
  return true;
}

static uint32_t line_start(const source *of, uint32_t offset) {
  while (offset > 0 && of->text[offset - 1] != '\n')
    offset--;
  return offset;
}

// Whether a line between the edit and the error starts another statement, list item or control.
static bool is_in_later_part(place edited, place error) {
  const char *text = edited.source->text;
  size_t indent = strspn(text + line_start(edited.source, edited.begin), " \t");
  for (uint32_t i = edited.end; error.source == edited.source && i < error.begin; i++) {
    if (text[i] != '\n')
      continue;
    size_t depth = strspn(text + i + 1, " \t");
    char first = text[i + 1 + depth];
    if (first == ',' || first == '#' || (depth <= indent && first >= 'a' && first <= 'z'))
      return true;
  }
  return false;
}

// A copy of the block with the edit made, starting in the same column.
static place edited_block(place block, const hint *edit, place *edited) {
  const char *text = block.source->text;
  buffer out = {0};
  for (uint32_t i = line_start(block.source, block.begin); i < block.begin; i++)
    buffer_add_string(&out, text[i] == '\t' ? "\t" : " ");
  buffer_add(&out, text + block.begin, edit->replaced.begin - block.begin);
  uint32_t begin = (uint32_t)out.length;
  buffer_add_string(&out, edit->code);
  uint32_t end = (uint32_t)out.length;
  buffer_add(&out, text + edit->replaced.end, block.end - edit->replaced.end);
  source copy = {block.source->name, buffer_string(&out), out.length, 1};
  *edited = (place){heap_copy(&copy, sizeof copy), begin, end};
  return place_of_all(edited->source);
}

// Whether a `#` or a `$` stands between two places.
static bool are_apart(place a, place b) {
  place gap =
      a.begin < b.begin ? (place){a.source, a.end, b.begin} : (place){a.source, b.end, a.begin};
  return a.source == b.source && gap.begin < gap.end && strpbrk(place_text(gap), "#$");
}

// Whether the edit corrects the name at the start of a half-written statement, such as `evry 3`.
// Then the error that remains is about the whole statement: it lacks arguments.
static bool is_half_written(const reviewer *r, const hint *edit, place edited, place error) {
  if (edit->replaced.begin != r->block.begin || error.begin != edited.begin)
    return false;
  const binding *named = scope_value(r->in, NULL, symbol_of(edit->code));
  const type *result = named && named->scheme ? type_result(named->scheme->type) : NULL;
  const char *after = error.source->text + error.end;
  return (type_is(result, "Pattern") || type_is(result, "IO")) && !after[strspn(after, " \n")];
}

static bool works(reviewer *r, const hint *edit, const failure *original) {
  place old = edit->replaced, edited;
  if (old.source != r->block.source || old.begin < r->block.begin || old.end > r->block.end ||
      old.begin > old.end || r->bytes_tried > MAX_TRIAL_BYTES)
    return false;
  place code = edited_block(r->block, edit, &edited);
  failure remaining, earlier;
  if (is_accepted_but_for_names(r, code, edited, &remaining) ||
      is_half_written(r, edit, edited, remaining.place))
    return true;
  if (overlaps(remaining.place, edited) || strcmp(remaining.message, original->message) == 0)
    return false;
  // An unknown name is reported first, so it can hide a type error that was already there.
  return is_in_later_part(edited, remaining.place) ||
         (are_apart(edited, remaining.place) &&
          !is_accepted_but_for_names(r, r->block, (place){0}, &earlier) &&
          strcmp(earlier.message, remaining.message) == 0);
}

static void choose_hint(reviewer *r, const hint *hints, failure *about) {
  while (hints && hints->code && !works(r, hints, about))
    hints = hints->next;
  *about = hint_failure(about->place, hints, about->message);
}

void review_error(const scope *in, place block, int nesting_limit, failure *failed) {
  failure original = *failed;
  *failed = hint_failure(original.place, NULL, original.message); // in case a limit is reached
  choose_hint(&(reviewer){in, block, nesting_limit}, repairs_for(in, block, &original), failed);
}

void review_statement(const scope *in, const statement *accepted, int nesting_limit,
                      warning_context *context) {
  warnings found = {0};
  for (size_t i = 0; i < accepted->definitions.count; i++)
    warn_about_definition(context, in, accepted->definitions.items[i], &found);
  if (accepted->expression)
    warn_about_statement(context, accepted->expression,
                         accepted->kind == STATEMENT_VALUE ? accepted->type : NULL, &found);
  reviewer r = {in, accepted->text, nesting_limit};
  for (size_t i = 0; i < found.count; i++) {
    failure *warning = &found.items[i].about;
    choose_hint(&r, warning->hints, warning);
    (found.items[i].is_note ? failure_note : failure_warn)(warning);
  }
}
