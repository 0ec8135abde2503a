// Tokens, and the lexer that finds them (grammar/language_lexer.re). It never fails: text that
// makes no sense becomes a token too, so that a broken script can still be cut into blocks.
#pragma once

#include "grammar/language.h"
#include "runtime/value/place.h"
#include "runtime/value/symbol.h"

enum { TOKEN_END = 0 };

typedef struct {
  int kind;
  int column; // from 1, with tab stops of 8
  place place;
  uint32_t name_begin; // past any qualifier
  bool starts_line, follows_blank_line;
  bool is_constructor;
  symbol name, qualifier; // set by tokens_read, not by the lexer
} token;

typedef struct {
  const source *source;
  const char *cursor, *limit;
  const char *measured; // `column` is that of this byte
  int column;
  bool is_line_fresh;
  const struct comment_opener *unclosed; // those ahead that are known never to close, in order
} lexer;

lexer lexer_at(place text);
token lexer_next(lexer *from);

static inline const char *token_start(const token *t) {
  return t->place.source->text + t->place.begin;
}

static inline bool token_opens(int kind) {
  return kind == TOKEN_LEFT_ROUND || kind == TOKEN_LEFT_SQUARE || kind == TOKEN_LEFT_CURLY;
}

// The kind of bracket that this kind closes, or 0.
static inline int token_opener_of(int kind) {
  return kind == TOKEN_RIGHT_ROUND    ? TOKEN_LEFT_ROUND
         : kind == TOKEN_RIGHT_SQUARE ? TOKEN_LEFT_SQUARE
         : kind == TOKEN_RIGHT_CURLY  ? TOKEN_LEFT_CURLY
                                      : 0;
}

static inline bool token_is_operator(int kind) {
  return kind == TOKEN_OPERATOR || kind == TOKEN_MINUS || kind == TOKEN_BACKTICK;
}

static inline bool token_is_operand(int kind) {
  return kind == TOKEN_VARIABLE || kind == TOKEN_CONSTRUCTOR || kind == TOKEN_NUMBER ||
         kind == TOKEN_CHARACTER || kind == TOKEN_STRING || kind == TOKEN_UNDERSCORE;
}

static inline bool token_ends_operand(int kind) {
  return token_is_operand(kind) || token_opener_of(kind);
}

// Whether only a declaration starts so.
static inline bool token_declares(int kind) {
  return kind == TOKEN_IMPORT || kind == TOKEN_DATA || kind == TOKEN_TYPE || kind == TOKEN_INFIX ||
         kind == TOKEN_CLASS || kind == TOKEN_INSTANCE || kind == TOKEN_DEFAULT ||
         kind == TOKEN_DERIVING || kind == TOKEN_MODULE || kind == TOKEN_FOREIGN;
}

static inline bool token_begins_statement(int kind) {
  return token_is_operand(kind) || kind == TOKEN_LEFT_ROUND || kind == TOKEN_LEFT_SQUARE ||
         kind == TOKEN_LET || kind == TOKEN_DO || kind == TOKEN_IF || kind == TOKEN_CASE ||
         (token_declares(kind) && kind != TOKEN_DERIVING);
}

// A block's tokens, which one of kind TOKEN_END follows.
typedef struct {
  token *items;
  size_t count;
} tokens;

// The tokens as the lexer gives them. It never fails.
tokens tokens_lex(place block);

// Reads them for the parser (tokens.c): names are interned, a name in backticks is one operator,
// and the brackets match. Anything else fails the guard. A nesting limit of 0 is none.
tokens tokens_read(place block, int nesting_limit);

// Whether the tokens from `first` up to `end` are bare declarations rather than a statement.
bool tokens_are_declarations(const token *first, const token *end);

// Fails the guard if `depth` is past the limit.
void tokens_check_nesting(const token *opener, size_t depth, int nesting_limit);
