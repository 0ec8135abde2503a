// Checking the statement at a cursor, even if it is half typed.
//
// The statement is copied and repaired: an open string and open brackets are closed, an operator at
// the end gets an operand, and each unknown name gets a placeholder that fits any type. If the copy
// does not parse, the same is tried with only the text up to the cursor.
//
// The tree is then resolved and checked. The checker writes what it learns on the tree, so an error
// loses only what comes after it. It passes the expected type inwards, so a hole's type variable is
// bound to the type that is wanted there. Types that are left open get no defaults, because the
// code that is still to be typed may decide them.
#include "lang/service/probe.h"

#include <string.h>

#include "lang/check/checker.h"
#include "lang/check/lookup.h"
#include "lang/check/resolve.h"
#include "lang/reference/documentation.h"
#include "lang/statement.h"
#include "lang/syntax/blocks.h"
#include "runtime/value/heap.h"

#define HOLE "hole'at'cursor"
#define FILLER "missing'operand"

typedef struct {
  document *document;
  place word; // at the cursor
  bool has_hole;
  place statement;
  uint32_t end; // the copy stops here
  node *tree;
  binding_groups groups;
  probe result;
} probe_job;

token token_before(const source *text, uint32_t at) {
  lexer from = lexer_at(place_of_all(text));
  token last = {TOKEN_END};
  for (token t = lexer_next(&from); t.kind != TOKEN_END && t.place.begin < at;
       t = lexer_next(&from))
    last = t;
  return last;
}

bool token_spells(const token *t, const char *text) {
  size_t length = t->place.end - t->place.begin;
  return length > 0 && strlen(text) == length && memcmp(token_start(t), text, length) == 0;
}

place command_path(place line) {
  const char *text = line.source->text + line.begin;
  size_t length = strcspn(text, " \t\n");
  bool takes_path = (length >= 2 && strncmp(text, ":load", length) == 0) ||
                    (length >= 3 && strncmp(text, ":script", length) == 0);
  line.begin += (uint32_t)(length + strspn(text + length, " \t\""));
  return takes_path && text[length] == ' ' && line.begin <= line.end ? line : (place){0};
}

const char *binding_type_text(const binding *named) {
  // The library's own spelling keeps names such as Time, which inference has expanded.
  const library_entry *entry = named->is_library ? library_entry_of_value(named->name) : NULL;
  if (entry)
    return documentation_type(entry);
  if (named->scheme)
    return class_format_qualified(&named->scheme->context, named->scheme->type);
  return named->type ? type_format(named->type) : "";
}

place binding_name_place(const binding *named) {
  lexer from = lexer_at(named->place);
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from))
    if (token_spells(&t, named->name))
      return t.place;
  return named->place;
}

// ---- Repairing ----

static source *source_of_buffer(const source *like, const buffer *text) {
  return heap_copy(&(source){like->name, buffer_string(text), text->length, like->first_line},
                   sizeof(source));
}

static void add_placeholder(scope *in, const token *t) {
  bool is_name = t->kind == TOKEN_VARIABLE || t->kind == TOKEN_CONSTRUCTOR ||
                 (t->kind == TOKEN_OPERATOR && !t->is_constructor);
  if (!is_name || t->name_begin != t->place.begin)
    return;
  symbol name = symbol_of(place_text(t->place));
  if (!scope_value(in, NULL, name))
    table_put(&in->values, name, binding_new(BINDING_BROKEN, name, (place){0}));
}

// Appends what the statement at the end of `text` lacks, and gives placeholders to `in`.
static void repair(buffer *text, const source *like, uint32_t begin, scope *in) {
  buffer closers = {0};
  token last = {TOKEN_END};
  lexer from = lexer_at((place){source_of_buffer(like, text), begin, (uint32_t)text->length});
  for (token t = lexer_next(&from); t.kind != TOKEN_END; last = t, t = lexer_next(&from)) {
    add_placeholder(in, &t);
    if (token_opens(t.kind))
      buffer_add_string(&closers, t.kind == TOKEN_LEFT_ROUND    ? ")"
                                  : t.kind == TOKEN_LEFT_SQUARE ? "]"
                                                                : "}");
    else if (token_opener_of(t.kind) && closers.length > 0)
      closers.length--;
  }
  text->length = last.kind == TOKEN_END ? text->length : last.place.end;
  if (last.kind == TOKEN_UNCLOSED_STRING)
    buffer_add_string(text, "\"");
  else if (!token_ends_operand(last.kind))
    buffer_add_string(text, " " FILLER);
  while (closers.length > 0)
    buffer_add(text, &closers.bytes[--closers.length], 1);
  buffer_add_string(text, "\n");
}

static void parse(void *data) {
  probe_job *job = data;
  const source *original = job->word.source;
  buffer text = {0};
  buffer_add(&text, original->text, job->has_hole ? job->word.begin : job->end);
  if (job->has_hole) {
    buffer_add_string(&text, HOLE " ");
    buffer_add(&text, original->text + job->word.end, job->end - job->word.end);
  }
  scope *in = scope_new(job->result.scope);
  binding *hole = binding_new(BINDING_PARAMETER, SYMBOL(HOLE), (place){0});
  hole->type = job->result.wanted;
  table_put(&in->values, hole->name, hole);
  table_put(&in->values, SYMBOL(FILLER), binding_new(BINDING_BROKEN, SYMBOL(FILLER), (place){0}));
  repair(&text, original, job->statement.begin, in);
  job->result.source = source_of_buffer(original, &text);
  int nesting_limit = document_settings_of(job->document)->session->settings.nesting_limit;
  job->tree =
      statement_read(in, (place){job->result.source, job->statement.begin, (uint32_t)text.length},
                     &(statement_options){nesting_limit});
  if (job->tree && job->tree->kind == NODE_DECLARATIONS)
    job->groups = resolve_declarations(in, job->tree);
  else if (job->tree)
    resolve_expression(in, job->tree->kind == NODE_BIND ? job->tree->right : job->tree);
}

static void check(void *data) {
  probe_job *job = data;
  node *tree = job->tree;
  if (tree->kind == NODE_DECLARATIONS) {
    check_definitions(&(checker){0}, &job->groups);
    return;
  }
  // A word that is a whole statement most likely starts an action.
  bool is_action = tree->kind == NODE_BIND || tree->name == SYMBOL(HOLE);
  check_expression(&(checker){.level = 1}, tree->kind == NODE_BIND ? tree->right : tree,
                   is_action ? type_apply(type_named("IO"), type_variable(1)) : type_variable(1),
                   NULL);
}

// ---- Looking at the tree ----

static uint32_t size_of(place where) { return where.end - where.begin; }

// Desugared code does not always nest as its places do, so this visits every node.
static void find_smallest(probe_job *job, const node *tree, const ancestry *parent) {
  if (!tree || tree->is_implicit)
    return;
  guard_descend();
  const ancestry *self = heap_copy(&(ancestry){tree, parent}, sizeof *self), *best = job->result.at;
  if (tree->place.begin <= job->word.begin && job->word.begin < tree->place.end &&
      (!best || size_of(tree->place) <= size_of(best->node->place)))
    job->result.at = self;
  find_smallest(job, tree->left, self);
  find_smallest(job, tree->right, self);
  for (size_t i = 0; i < tree->count; i++)
    find_smallest(job, tree->items[i], self);
}

static void add_local(bindings *locals, binding *named) {
  if (named->name && named->name != SYMBOL(HOLE) && !strchr(named->name, ' '))
    HEAP_PUSH(locals->items, locals->count, named);
}

static void add_defined(bindings *locals, const binding_groups *groups) {
  for (size_t g = 0; g < groups->count; g++)
    for (size_t i = 0; i < groups->items[g].count; i++)
      add_local(locals, groups->items[g].items[i]);
}

static void add_pattern_variables(bindings *locals, const node *pattern) {
  guard_descend();
  if ((pattern->kind == NODE_VARIABLE || pattern->kind == NODE_AS) && pattern->meaning)
    add_local(locals, pattern->meaning->binding);
  if (pattern->left)
    add_pattern_variables(locals, pattern->left);
  for (size_t i = 0; i < pattern->count; i++)
    add_pattern_variables(locals, pattern->items[i]);
}

static void look_around(void *data) {
  probe_job *job = data;
  bindings *locals = &job->result.locals;
  find_smallest(job, job->tree, NULL);
  for (const ancestry *each = job->result.at; each; each = each->parent) {
    const node *outer = each->node;
    if (outer->kind == NODE_LET && outer->meaning)
      add_defined(locals, &outer->meaning->groups);
    for (size_t i = 0; i < outer->count; i++) {
      if (outer->kind == NODE_CLAUSE)
        add_pattern_variables(locals, outer->items[i]);
      else if (outer->kind == NODE_GUARDED && outer->items[i]->kind == NODE_BIND)
        add_pattern_variables(locals, outer->items[i]->left);
    }
  }
  add_defined(locals, &job->groups);
}

const binding *probe_next_call(const ancestry **from, size_t *argument_index) {
  while (*from && (*from)->parent) {
    const node *child = (*from)->node, *call = (*from)->parent->node, *callee = call;
    *from = (*from)->parent;
    size_t index = 0;
    while (index < call->count && call->items[index] != child)
      index++;
    if (call->kind != NODE_APPLY || index == call->count)
      continue;
    for (; callee->left->kind == NODE_APPLY; callee = callee->left)
      index += callee->left->count;
    *argument_index = index;
    if (!callee->is_infix && !callee->left->is_implicit && callee->left->name &&
        callee->left->meaning && callee->left->meaning->binding)
      return callee->left->meaning->binding;
  }
  return NULL;
}

// ---- The whole probe ----

static void find_statement(void *data) {
  probe_job *job = data;
  place block = job->statement;
  places all = block_statements(block);
  for (size_t i = 0; i < all.count; i++) {
    if (all.items[i].begin > job->word.begin)
      break;
    job->statement = all.items[i];
  }
  if (job->statement.end < job->word.end)
    job->statement.end = job->word.end;
}

static probe run_probe(document *d, place word, bool has_hole) {
  probe_job job = {d, word, has_hole, document_block_near(d, word.end)};
  if (!job.statement.source || job.statement.begin > word.begin)
    job.statement = word;
  else if (block_is_command(job.statement)) // its argument may be an expression
    job.statement.begin += (uint32_t)strcspn(word.source->text + job.statement.begin, " \t\n");
  else
    document_try(d, find_statement, &job);
  job.result = (probe){document_scope_at(d, job.statement.begin), .wanted = type_variable(0)};
  if (job.statement.begin > word.begin)
    return job.result;
  job.end = job.statement.end;
  bool is_resolved = document_try(d, parse, &job);
  if (!is_resolved) {
    job.end = word.end;
    is_resolved = document_try(d, parse, &job);
  }
  if (is_resolved && job.tree)
    document_try(d, check, &job);
  document_try(d, look_around, &job);
  return job.result;
}

probe probe_at(document *d, uint32_t at) {
  const source *text = document_source(d);
  token whole = token_before(text, at + 1);
  return run_probe(d, (place){text, at, whole.place.end > at ? whole.place.end : at}, false);
}

probe probe_hole(document *d, place word) { return run_probe(d, word, true); }
