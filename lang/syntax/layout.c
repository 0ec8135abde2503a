// Haskell's layout rule: feeding tokens to the parser with the braces and semicolons that their
// columns stand for.
//
// It differs from GHC only where GHC gives an error and the meaning is clear. Columns do not matter
// directly inside brackets. A line that starts with an operator continues a definition, or a
// statement that starts with a slot such as `d1`. A word that cannot start an item, such as `in`,
// gets no semicolon before it. A semicolon that ends a line inside braces also ends a `let` on that
// line.
#include <string.h>

#include "lang/syntax/surface.h"
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/heap.h"

// An open bracket, or a block.
typedef struct context {
  const token *opener; // the bracket, or the word before the block; NULL for bare declarations
  int column;          // of the block's items; 0 inside a bracket or a brace
  bool is_block;
  const token *item; // the start of the block's latest item
  size_t depth;      // in blocks; brackets have been counted already
  struct context *outer;
} context;

typedef struct {
  parser parser;
  tokens all;
  context *inner; // or NULL
  int nesting_limit;
} layout;

static bool is_laid_out(const context *c) { return c && c->column; }

static bool holds_definitions(const context *c) {
  return !c->opener || c->opener->kind == TOKEN_LET || c->opener->kind == TOKEN_WHERE;
}

static void enter(layout *l, context entered) {
  entered.outer = l->inner;
  entered.depth = (l->inner ? l->inner->depth : 0) + (entered.is_block && entered.opener);
  tokens_check_nesting(entered.opener, entered.depth, l->nesting_limit);
  l->inner = heap_copy(&entered, sizeof entered);
}

// Ends the inner block just before `next`, if the grammar allows.
static bool try_to_close(layout *l, const token *next) {
  if (!parser_offer(&l->parser, TOKEN_CLOSE, next > l->all.items ? next - 1 : next))
    return false;
  l->inner = l->inner->outer;
  return true;
}

// A token that the grammar has no place for ends a block, as `in` does in `let x = 1 in x`.
static void feed(layout *l, int kind, const token *t) {
  while (!parser_offer(&l->parser, kind, t))
    if (!is_laid_out(l->inner) || !try_to_close(l, t))
      syntax_fail_at_token(l->all, t, false);
}

static bool never_starts_item(int kind) {
  return kind == TOKEN_THEN || kind == TOKEN_ELSE || kind == TOKEN_OF || kind == TOKEN_IN ||
         kind == TOKEN_WHERE || kind == TOKEN_COMMA || token_opener_of(kind);
}

static bool is_slot(const token *t) {
  if (t->kind != TOKEN_VARIABLE)
    return false;
  size_t digits = strspn(t->name + 1, "0123456789");
  return (t->name[0] == 'd' && digits && !t->name[1 + digits]) || t->name == SYMBOL("once");
}

// Whether a line that is not indented still continues the latest item of the block. In GHC, such an
// operator ends the `do` and applies to all of it. After `d1`, a pattern operator then either has
// the same meaning as here, or is a type error.
static bool continues_item(const context *block, const token *first) {
  if (holds_definitions(block))
    return token_is_operator(first->kind) || first->kind == TOKEN_BAR ||
           first->kind == TOKEN_EQUALS;
  return block->opener->kind == TOKEN_DO && is_slot(block->item) && first->kind == TOKEN_OPERATOR &&
         (first->name == SYMBOL("$") || strchr("#|", first->name[0]));
}

static void start_line(layout *l, const token *first) {
  while (is_laid_out(l->inner) && first->column <= l->inner->column) {
    if (continues_item(l->inner, first))
      return;
    if (first->column == l->inner->column || !l->inner->opener) {
      if (never_starts_item(first->kind))
        return;
      if (!parser_offer(&l->parser, TOKEN_SEMICOLON, first))
        syntax_fail_at_token(l->all, first, true);
      l->inner->item = first;
      return;
    }
    if (!try_to_close(l, first))
      syntax_fail_at_token(l->all, first, true);
    // The `;` in `do { let x = 1;` went to the `let`, and the `do` needs one too.
    if (first[-1].kind == TOKEN_SEMICOLON && l->inner && l->inner->is_block && !l->inner->column &&
        token_begins_statement(first->kind))
      feed(l, TOKEN_SEMICOLON, first - 1);
  }
}

// Starts the block that follows `word`, and returns the first token that is yet to be fed.
static const token *open_block(layout *l, const token *word, const token *first) {
  feed(l, TOKEN_OPEN, word ? word : first);
  if (first->kind == TOKEN_LEFT_CURLY) {
    enter(l, (context){.opener = first, .is_block = true});
    return first + 1;
  }
  // As in GHCi, the body of a `do` may stand level with the block around it.
  int least = l->inner ? l->inner->column + (word && word->kind != TOKEN_DO) : 0;
  if (first->kind != TOKEN_END && first->column >= least) {
    enter(l, (context){.opener = word, .column = first->column, .is_block = true, .item = first});
    return first;
  }
  feed(l, TOKEN_CLOSE, word ? word : first);
  if (first->kind != TOKEN_END)
    start_line(l, first);
  return first;
}

static void close_blocks(layout *l, const token *next) {
  while (is_laid_out(l->inner))
    if (!try_to_close(l, next))
      syntax_fail_at_token(l->all, next, false);
}

static void close_bracket(layout *l, const token *closer) {
  close_blocks(l, closer);
  bool is_block = l->inner && l->inner->is_block;
  feed(l, is_block ? TOKEN_CLOSE : closer->kind, closer);
  l->inner = l->inner ? l->inner->outer : NULL;
}

static bool opens_block(const layout *l, const token *t) {
  return t->kind == TOKEN_DO || t->kind == TOKEN_LET || t->kind == TOKEN_WHERE ||
         t->kind == TOKEN_OF ||
         (t->kind == TOKEN_CASE && t > l->all.items && t[-1].kind == TOKEN_LAMBDA);
}

// Every variable in a type is quantified anyway.
static const token *past_forall(const token *type) {
  if (type->kind != TOKEN_VARIABLE || type->name != SYMBOL("forall"))
    return type;
  const token *t = type;
  while (t->kind == TOKEN_VARIABLE)
    t++;
  return t->name == SYMBOL(".") ? t + 1 : type;
}

static const token *past_module_header(const token *first) {
  if (first->kind == TOKEN_MODULE)
    for (const token *t = first; t->kind != TOKEN_END; t++)
      if (t->kind == TOKEN_WHERE)
        return t + 1;
  return first;
}

node *layout_parse(tokens all, int goal, int nesting_limit) {
  layout l = {.all = all, .nesting_limit = nesting_limit};
  parser_start(&l.parser);
  const token *t = all.items;
  feed(&l, goal, t);
  if (goal == TOKEN_WANT_TYPE)
    t = past_forall(t);
  if (goal == TOKEN_WANT_DECLARATIONS)
    t = open_block(&l, NULL, past_module_header(t));
  for (bool starts_block = true; t->kind != TOKEN_END;) {
    if (t->starts_line && !starts_block)
      start_line(&l, t);
    if (token_opener_of(t->kind))
      close_bracket(&l, t);
    else if (t->kind != TOKEN_SEMICOLON || (t[1].kind != TOKEN_THEN && t[1].kind != TOKEN_ELSE))
      feed(&l, t->kind, t);
    if (token_opens(t->kind))
      enter(&l, (context){.opener = t});
    starts_block = opens_block(&l, t);
    if (starts_block)
      t = open_block(&l, t, t + 1);
    else
      t = t->kind == TOKEN_HAS_TYPE ? past_forall(t + 1) : t + 1;
  }
  close_blocks(&l, t);
  feed(&l, TOKEN_END, t);
  return l.parser.result;
}
