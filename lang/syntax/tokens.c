// Reading a block's tokens for the parser, and finding the faults that need no grammar: those of
// quotes, comments and brackets.
#include <ctype.h>
#include <string.h>

#include "lang/syntax/hint.h"
#include "lang/syntax/syntax_errors.h"
#include "lang/syntax/token.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

static void intern(token *t) {
  const char *text = t->place.source->text;
  t->name = t->kind == TOKEN_MINUS
                ? SYMBOL("-")
                : symbol_of_bytes(text + t->name_begin, t->place.end - t->name_begin);
  if (t->name_begin > t->place.begin)
    t->qualifier = symbol_of_bytes(token_start(t), t->name_begin - 1 - t->place.begin);
}

static token backticked(lexer *from, token opener) {
  token name = lexer_next(from), closer = lexer_next(from);
  if ((name.kind != TOKEN_VARIABLE && name.kind != TOKEN_CONSTRUCTOR) ||
      closer.kind != TOKEN_BACKTICK)
    guard_fail_at(opener.place, "as in: 7 `mod` 2",
                  "backticks come in pairs, with one function's name between them");
  intern(&name);
  opener.kind = TOKEN_OPERATOR;
  opener.place.end = closer.place.end;
  opener.name = name.name;
  opener.qualifier = name.qualifier;
  opener.is_constructor = name.is_constructor;
  return opener;
}

// Two mistakes that Haskell reads as operators, though nobody means them so.
static void check_operator(const token *op) {
  const char *name = op->name, *after = op->place.source->text + op->place.end;
  size_t dashes = strspn(name, "-");
  if (dashes >= 2 && name[dashes] != '>' && (op->starts_line || strchr("#$", name[dashes])))
    guard_fail_at(op->place, string_format("put a space after the dashes: -- %s", name + dashes),
                  "`%s` is read as an operator, not as the start of a comment", name);
  const char *point = name + (strchr("-+*/#$", name[0]) != NULL);
  if (strcmp(point, ".") == 0 && isdigit((unsigned char)*after)) {
    place number = {op->place.source, op->place.end - 1,
                    op->place.end + (uint32_t)strspn(after, "0123456789")};
    if (number.begin > 0 && isdigit((unsigned char)after[-2]))
      guard_fail_at(number, NULL, "a number can have only one point");
    hint_fail(number, hint_fix(number, "write ", "0%s", place_text(number)),
              "a number needs a digit before its point");
  }
}

void tokens_check_nesting(const token *opener, size_t depth, int nesting_limit) {
  if (nesting_limit <= 0 || depth <= (size_t)nesting_limit)
    return;
  guard_note(&opener->place);
  guard_exceed("this is nested more than %d deep, which is the limit (--nesting-limit)",
               nesting_limit);
}

static void check_brackets(tokens all, int nesting_limit) {
  const token **open = heap_new_bytes((all.count + 1) * sizeof(const token *));
  size_t depth = 0;
  for (const token *t = all.items; t->kind != TOKEN_END; t++) {
    int wanted = token_opener_of(t->kind);
    if (token_opens(t->kind)) {
      open[depth++] = t;
      tokens_check_nesting(t, depth, nesting_limit);
    } else if (wanted && depth && open[depth - 1]->kind == wanted) {
      depth--;
    } else if (wanted) {
      for (size_t i = 0; i < depth; i++)
        if (open[i]->kind == wanted)
          syntax_fail_unclosed(open[depth - 1], t);
      syntax_fail_unopened(t, depth ? open[depth - 1] : NULL);
    }
  }
  if (depth)
    syntax_fail_unclosed(open[depth - 1], NULL);
}

tokens tokens_lex(place block) {
  tokens all = {0};
  lexer from = lexer_at(block);
  do {
    token next = lexer_next(&from);
    HEAP_PUSH(all.items, all.count, next);
  } while (all.items[all.count - 1].kind != TOKEN_END);
  all.count--;
  return all;
}

tokens tokens_read(place block, int nesting_limit) {
  tokens all = {0};
  lexer from = lexer_at(block);
  for (;;) {
    token next = lexer_next(&from);
    if (next.kind == TOKEN_STRAY || next.kind == TOKEN_UNCLOSED_COMMENT ||
        next.kind == TOKEN_UNCLOSED_STRING)
      syntax_fail_unreadable(&next);
    if (next.kind == TOKEN_BACKTICK)
      next = backticked(&from, next);
    else if (next.kind == TOKEN_VARIABLE || next.kind == TOKEN_CONSTRUCTOR ||
             token_is_operator(next.kind))
      intern(&next);
    if (next.kind == TOKEN_OPERATOR)
      check_operator(&next);
    HEAP_PUSH(all.items, all.count, next);
    if (next.kind == TOKEN_END)
      break;
  }
  all.count--;
  check_brackets(all, nesting_limit);
  return all;
}

bool tokens_are_declarations(const token *first, const token *end) {
  first += first < end && first->kind == TOKEN_LEFT_CURLY;
  if (first < end && token_declares(first->kind))
    return true;
  ptrdiff_t depth = 0;
  for (const token *t = first; t < end; t++) {
    depth += token_opens(t->kind) - (token_opener_of(t->kind) != 0);
    if (depth > 0)
      continue;
    // After any of these, an `=` belongs to something inside the statement.
    if (t->kind == TOKEN_LET || t->kind == TOKEN_DO || t->kind == TOKEN_CASE ||
        t->kind == TOKEN_WHERE || t->kind == TOKEN_IF)
      return false;
    if (t->kind == TOKEN_EQUALS)
      return true;
    if (t->kind == TOKEN_BAR)
      for (const token *later = t; later < end; later++)
        if (later->kind == TOKEN_EQUALS || later + 1 == end)
          return later->kind == TOKEN_EQUALS;
  }
  return false;
}
