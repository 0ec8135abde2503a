// Cutting text into blocks and statements. This works on tokens, so that nothing in a string or a
// comment misleads it.
#include "lang/syntax/blocks.h"

#include <ctype.h>
#include <string.h>

#include "lang/syntax/token.h"
#include "runtime/value/heap.h"

static const char *skip_spaces(const char *at, const char *end) {
  while (at < end && isspace((unsigned char)*at))
    at++;
  return at;
}

static place trimmed(place where) {
  const char *text = where.source->text;
  where.begin = (uint32_t)(skip_spaces(text + where.begin, text + where.end) - text);
  while (where.end > where.begin && isspace((unsigned char)text[where.end - 1]))
    where.end--;
  return where;
}

static place line_from(const source *script, uint32_t begin) {
  return (place){script, begin, begin + (uint32_t)strcspn(script->text + begin, "\n")};
}

static bool holds_only(place where, const char *wanted) {
  where = trimmed(where);
  return where.end - where.begin == strlen(wanted) &&
         memcmp(where.source->text + where.begin, wanted, strlen(wanted)) == 0;
}

bool block_is_command(place block) {
  block = trimmed(block);
  const char *text = block.source->text + block.begin;
  return block.end - block.begin >= 2 && text[0] == ':' &&
         (isalpha((unsigned char)text[1]) || strchr("!?}", text[1]));
}

// ---- Scripts ----

// An opening bracket whose partner has not come yet.
typedef struct bracket {
  int kind;
  size_t piece; // the index of the piece that it stands in
  struct bracket *outer;
} bracket;

// The text is cut at every blank line, and pieces are joined again when a bracket closes in a
// later one than it opened in. One that never closes thus joins nothing.
typedef struct {
  place *pieces;
  size_t count, capacity; // joining lowers the count, which HEAP_PUSH does not expect
  bool is_piece_open;
  bracket *open;
  bool lacks_wrapper_end; // no `:}` is left
} splitter;

static void add_piece(splitter *c, place piece) {
  if (c->count == c->capacity)
    HEAP_PUSH(c->pieces, c->capacity, piece);
  c->pieces[c->count++] = piece;
}

static void follow_brackets(splitter *c, const token *t) {
  int wanted = token_opener_of(t->kind);
  if (token_opens(t->kind))
    c->open = heap_copy(&(bracket){t->kind, c->count - 1, c->open}, sizeof(bracket));
  if (!wanted || !c->open)
    return;
  // One mistake among the brackets should not cut a long list into many broken blocks.
  if (c->open->kind != wanted && c->open->outer && c->open->outer->kind == wanted)
    c->open = c->open->outer;
  if (c->open->kind != wanted)
    return;
  c->count = c->open->piece + 1;
  c->pieces[c->count - 1].end = t->place.end;
  c->open = c->open->outer;
}

// Adds what `:{` and `:}` hold, and returns where the text goes on.
static uint32_t add_wrapped(splitter *c, place opener) {
  const source *script = opener.source;
  for (place line = opener; !c->lacks_wrapper_end && line.end < script->length;) {
    line = line_from(script, line.end + 1);
    if (!holds_only(line, ":}"))
      continue;
    place inside = trimmed((place){script, opener.end, line.begin});
    lexer contents = lexer_at(inside);
    token first = lexer_next(&contents);
    inside.begin = first.place.begin;
    if (first.kind != TOKEN_END)
      add_piece(c, inside);
    return line.end;
  }
  c->lacks_wrapper_end = true;
  add_piece(c, trimmed(opener));
  return opener.end;
}

// Takes the line at a token if it is `:{` or a command, and moves the lexer on.
static bool take_command(splitter *c, lexer *from, const token *t, bool starts_block) {
  if (!t->starts_line || *token_start(t) != ':')
    return false;
  place line = line_from(from->source, t->place.begin);
  // Further in, `:xs` may be the rest of a list.
  if (holds_only(line, ":{"))
    line.end = add_wrapped(c, line);
  else if (block_is_command(line) && (starts_block || t->column == 1))
    add_piece(c, trimmed(line));
  else
    return false;
  from->cursor = from->source->text + line.end;
  c->is_piece_open = false;
  c->open = NULL;
  return true;
}

// Whether a paragraph starts like `d1 $`, after one that seems complete.
static bool starts_new_statement(const lexer *ahead, const token *first, int kind_before) {
  return first->column == 1 && first->kind == TOKEN_VARIABLE && token_ends_operand(kind_before) &&
         *skip_spaces(ahead->cursor, ahead->limit) == '$';
}

typedef enum { BY_PARAGRAPHS, BY_PARAGRAPHS_AND_SLOTS, BY_LINES } cut_rule;

static places cut(place text, cut_rule rule) {
  splitter c = {0};
  lexer from = lexer_at(text);
  int kind_before = TOKEN_END;
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from)) {
    bool starts_block =
        !c.is_piece_open || (rule == BY_LINES ? t.starts_line : t.follows_blank_line);
    if (take_command(&c, &from, &t, starts_block))
      continue;
    if (starts_block) {
      add_piece(&c, t.place);
      if (rule == BY_LINES ||
          (rule == BY_PARAGRAPHS_AND_SLOTS && starts_new_statement(&from, &t, kind_before)))
        c.open = NULL;
    }
    c.is_piece_open = true;
    c.pieces[c.count - 1].end = t.place.end;
    follow_brackets(&c, &t);
    kind_before = t.kind;
  }
  return (places){c.pieces, c.count};
}

places blocks_of_script(place script) { return cut(script, BY_PARAGRAPHS); }

places blocks_of_lines(place script) { return cut(script, BY_LINES); }

places block_apart(place block) {
  // What `:{ :}` holds together stays together.
  return cut(block, BY_PARAGRAPHS).count == 1 ? cut(block, BY_PARAGRAPHS_AND_SLOTS) : (places){0};
}

// ---- Statements ----

static bool can_end_statement(int kind) {
  return token_ends_operand(kind) || kind == TOKEN_UNCLOSED_STRING || kind == TOKEN_STRAY ||
         kind == TOKEN_SEMICOLON;
}

static bool same_text(const token *a, const token *b) {
  size_t length = a->place.end - a->place.begin;
  return length == b->place.end - b->place.begin &&
         memcmp(token_start(a), token_start(b), length) == 0;
}

// Whether the statement from `second` to `end` goes on defining what the one from `first` began:
// a definition after its signature, or a function's next clause.
static bool continues_definition(const token *first, const token *second, const token *end) {
  if (second - first < 2 || first[1].kind == TOKEN_EQUALS || !tokens_are_declarations(second, end))
    return false;
  if (first->kind == TOKEN_LEFT_ROUND)
    return second - first > 3 && first[3].kind == TOKEN_HAS_TYPE;
  return first->kind == TOKEN_VARIABLE && same_text(first, second) &&
         (first[1].kind == TOKEN_HAS_TYPE || tokens_are_declarations(first, second));
}

// The first token of the statement after the one that starts at `first`, or else the last token.
static const token *next_statement(const token *first, int margin) {
  ptrdiff_t depth = token_opens(first->kind);
  bool is_in_do = false;
  const token *t = first + 1;
  for (; t->kind != TOKEN_END; t++) {
    bool is_at_margin = t->starts_line && t->column <= margin && depth <= 0;
    is_in_do |= is_at_margin && t[-1].kind == TOKEN_DO;
    if (is_at_margin && !is_in_do && token_begins_statement(t->kind) &&
        can_end_statement(t[-1].kind))
      break;
    depth += token_opens(t->kind) - (depth > 0 && token_opener_of(t->kind));
  }
  return t;
}

places block_statements(place block) {
  tokens all = tokens_lex(block);
  places found = {0};
  for (const token *earlier = NULL, *first = all.items; first->kind != TOKEN_END;) {
    const token *end = next_statement(first, all.items[0].column);
    place statement = place_spanning(first->place, end[-1].place);
    if (earlier && continues_definition(earlier, first, end))
      found.items[found.count - 1].end = statement.end;
    else
      HEAP_PUSH(found.items, found.count, statement);
    earlier = first;
    first = end;
  }
  return found;
}
