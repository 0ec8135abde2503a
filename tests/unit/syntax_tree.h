// For the tests of reading: a context with Tidal's fixities, and trees as s-expressions.
#pragma once

#include <string.h>

#include "lang/syntax/source.h"
#include "lang/syntax/syntax.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "tests/unit/unit.h"

static inline fixity usual_fixity(void *data, symbol qualifier, symbol name) {
  (void)data, (void)qualifier;
  static const struct {
    const char *names;
    fixity fixity;
  } known[] = {
      {" $ ", {ASSOCIATES_RIGHT, 0}},        {" >> >>= ", {ASSOCIATES_LEFT, 1}},
      {" || ", {ASSOCIATES_RIGHT, 2}},       {" && ", {ASSOCIATES_RIGHT, 3}},
      {" <$> <*> ", {ASSOCIATES_LEFT, 4}},   {" == /= < > <= >= ", {ASSOCIATES_NOT, 4}},
      {" ++ ", {ASSOCIATES_RIGHT, 5}},       {" + - ", {ASSOCIATES_LEFT, 6}},
      {" * / % mod ", {ASSOCIATES_LEFT, 7}}, {" ^ ** ", {ASSOCIATES_RIGHT, 8}},
      {" . ", {ASSOCIATES_RIGHT, 9}},        {" >=> <=< =<< ", {ASSOCIATES_RIGHT, 1}},
  };
  const char *word = string_format(" %s ", name);
  for (size_t i = 0; i < sizeof known / sizeof known[0]; i++)
    if (strstr(known[i].names, word))
      return known[i].fixity;
  return (fixity){ASSOCIATES_LEFT, 9};
}

static const syntax_context usual_context = {usual_fixity, NULL, 1000};

static inline source *source_of(const char *text) {
  return source_from_bytes("<input>", text, strlen(text), 0);
}

typedef struct {
  place block;
  const node *tree;
  failure failed;
} reading;

static inline void read_block(void *data) {
  reading *r = data;
  r->tree = syntax_read_statement(r->block, &usual_context);
}

static inline bool try_reading(reading *r) {
  return guard_run(&(guard_limits){0}, read_block, r, &r->failed);
}

static inline void add_name(buffer *out, const node *n) {
  // A name that the parser made up has a space in it, and ends in a number.
  const char *made_up = strchr(n->name, ' ') ? strrchr(n->name, '.') + 1 : NULL;
  buffer_printf(out, "%s%s%s%s", n->is_implicit || made_up ? "%" : "",
                n->qualifier ? n->qualifier : "", n->qualifier ? ":" : "",
                made_up ? made_up : n->name);
}

static inline bool add_leaf(buffer *out, const node *n) {
  if (n->kind == NODE_NUMBER)
    buffer_printf(out, "%s%s", rational_format(to_rational(n->literal)), n->is_decimal ? "d" : "");
  else if (n->kind == NODE_CHARACTER)
    buffer_printf(out, "'%d'", (int)n->literal.integer);
  else if (n->kind == NODE_STRING)
    buffer_printf(out, "\"%s\"", n->literal.text->bytes);
  else if (n->kind == NODE_WILDCARD)
    buffer_add_string(out, "_");
  else if (n->kind == NODE_VARIABLE || n->kind == NODE_CONSTRUCTOR || n->kind == NODE_TYPE_NAME ||
           n->kind == NODE_TYPE_VARIABLE)
    add_name(out, n);
  else
    return false;
  return true;
}

// (label name left right items...), where an application has no label.
static inline void add_tree(buffer *out, const node *n) {
  static const char *const labels[NODE_SURFACE] = {[NODE_LIST] = "list",
                                                   [NODE_TUPLE] = "tuple",
                                                   [NODE_ANNOTATION] = "::",
                                                   [NODE_RECORD] = "record",
                                                   [NODE_FIELD] = "field",
                                                   [NODE_SECTION] = "section",
                                                   [NODE_FUNCTION] = "fn",
                                                   [NODE_CASE] = "case",
                                                   [NODE_IF] = "if",
                                                   [NODE_LET] = "let",
                                                   [NODE_AS] = "as",
                                                   [NODE_CLAUSE] = "clause",
                                                   [NODE_GUARDS] = "guards",
                                                   [NODE_GUARDED] = "when",
                                                   [NODE_BIND] = "<-",
                                                   [NODE_TYPE_CONTEXT] = "=>",
                                                   [NODE_DEFINITION] = "=",
                                                   [NODE_DESTRUCTURE] = "match",
                                                   [NODE_SIGNATURE] = "sig",
                                                   [NODE_FIXITY] = "fixity",
                                                   [NODE_DATA] = "data",
                                                   [NODE_VARIANT] = "variant",
                                                   [NODE_TYPE_SYNONYM] = "type",
                                                   [NODE_IMPORT] = "import",
                                                   [NODE_INSTANCE] = "instance",
                                                   [NODE_DECLARATIONS] = "group"};
  if (add_leaf(out, n))
    return;
  bool is_call = n->kind == NODE_APPLY || n->kind == NODE_TYPE_APPLY;
  bool ends_in_left = n->kind == NODE_LET || n->kind == NODE_CLAUSE || n->kind == NODE_GUARDED ||
                      n->kind == NODE_TYPE_CONTEXT;
  buffer_printf(out, "(%s", is_call ? "" : n->kind < NODE_SURFACE ? labels[n->kind] : "SURFACE");
  if (n->name) {
    buffer_add_string(out, " ");
    add_name(out, n);
  }
  if (n->kind == NODE_FIXITY)
    buffer_printf(out, " %c%d", "lrn"[n->fixity.associativity], n -> fixity.precedence);
  if (n->is_qualified)
    buffer_add_string(out, " qualified");
  for (size_t i = 0; i < n->count + 3; i++) {
    const node *part = i == 0             ? (ends_in_left ? NULL : n->left)
                       : i == 1           ? n->right
                       : i < n->count + 2 ? n->items[i - 2]
                                          : (ends_in_left ? n->left : NULL);
    if (!part)
      continue;
    buffer_add_string(out, is_call && i == 0 ? "" : " ");
    add_tree(out, part);
  }
  buffer_add_string(out, ")");
}

static inline const char *tree_text(const node *tree) {
  buffer out = {0};
  if (tree)
    add_tree(&out, tree);
  return buffer_string(&out);
}

// The tree for a block, or "LINE:COLUMN: message; hint".
static inline const char *reading_of(place block) {
  reading r = {block};
  if (try_reading(&r))
    return tree_text(r.tree);
  coordinates at = place_coordinates(r.failed.place);
  return string_format("%d:%d: %s%s%s", at.line, at.column, r.failed.message,
                       r.failed.hint ? "; " : "", r.failed.hint ? r.failed.hint : "");
}

#define assert_reads(text, expected)                                                               \
  assert_string_equal(reading_of(place_of_all(source_of(text))), expected)
