// Feeds mini-notation's tokens to the grammar. On the way it matches brackets, and works out from
// them and from the operators what type of word comes next.
#include <ctype.h>
#include <string.h>

#include "grammar/notation.h"
#include "grammar/notation_lexer.h"
#include "grammar/notation_parser.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// The inside of one bracket, or the whole string.
typedef struct level {
  struct level *outer;
  const item *opener;
  int depth;
  word_kind words;
  bool is_operand; // Tidal allows no rest here
  bool counting;   // after a polymeter's `%`, for as long as the words can be read as counts
  int quotes;      // how many the current step has had
} level;

typedef struct {
  const notation_string *string;
  dialect rules;
  int nesting_limit;
  level *level;
  const item *previous;
  uint32_t at;
  uint32_t counted; // `line` and `column` are this character's
  int line, column;
} tokens;

static int shape_at(const tokens *t, uint32_t index) { return t->string->shapes[index]; }

static uint32_t skip_spaces(const tokens *t, uint32_t at) {
  while (shape_at(t, at) < 0x80 && isspace(shape_at(t, at)))
    at++;
  return at;
}

// Tidal reads the spaces after a `?` or a note's octave as part of it.
static bool includes_trailing_spaces(const tokens *t, const item *token) {
  if (token->kind != ITEM_WORD || !words_take_chords(token->words))
    return token->kind == ITEM_DEGRADE;
  int first = shape_at(t, token->begin);
  if (first == '-' || first == '+')
    first = shape_at(t, token->begin + 1);
  return !isdigit(first) && isdigit(shape_at(t, token->end - 1));
}

static void count_up_to(tokens *t, uint32_t index) {
  enum { TAB = 8 };
  for (; t->counted < index; t->counted++) {
    int shape = shape_at(t, t->counted);
    t->line += shape == '\n';
    t->column = shape == '\n' ? 1 : t->column + (shape == '\t' ? TAB - (t->column - 1) % TAB : 1);
  }
}

static const position *position_of(tokens *t, const item *word) {
  position *made = heap_new(sizeof *made);
  count_up_to(t, word->begin);
  made->begin_column = t->column;
  made->begin_line = t->line;
  count_up_to(t, includes_trailing_spaces(t, word) ? skip_spaces(t, word->end) : word->end);
  made->end_column = t->column;
  made->end_line = t->line;
  made->place = notation_place(t->string, word->begin, word->end);
  return made;
}

// The operator whose operand comes next, if any.
static const item *waiting_operator(const tokens *t) {
  item_kind kind = t->previous->kind;
  bool waits = kind == ITEM_FAST || kind == ITEM_SLOW || kind == ITEM_CHORD ||
               (kind == ITEM_COUNTS && t->rules == DIALECT_CHAINED);
  return waits ? t->previous : NULL;
}

static word_kind expected_words(const tokens *t) {
  const item *waiting = waiting_operator(t);
  if (waiting && waiting->kind == ITEM_CHORD)
    return t->level->quotes == 1 ? WORDS_CHORD : WORDS_VOICING;
  return waiting || t->level->counting ? WORDS_RATIONAL : t->level->words;
}

static bool ends_counts(const item *token) {
  bool modifies =
      token->kind == ITEM_FAST || token->kind == ITEM_SLOW || token->kind == ITEM_EUCLID;
  return token->kind == ITEM_REST || token->kind == ITEM_CHORD || token->kind == ITEM_PUNCTUATION ||
         (modifies && token->spaced);
}

static int lex(tokens *t, item *token) {
  const item *waiting = waiting_operator(t);
  token->words = expected_words(t);
  if (notation_lex_word(t->string, token->words, token))
    return NOTATION_WORD;
  int code = notation_lex_symbol(t->string, token);
  if (t->level->counting && !waiting && (code == 0 || ends_counts(token))) {
    t->level->counting = false;
    return lex(t, token);
  }
  if (code == 0 && t->previous == t->level->opener && t->previous->kind == ITEM_EUCLID &&
      isalpha(shape_at(t, token->begin)))
    notation_fail_syntax(t->string, NULL, token, t->previous);
  if (code == 0 || (token->kind == ITEM_CHORD && !words_take_chords(t->level->words)))
    notation_fail_word(t->string, token->begin, token->words, waiting);
  return code;
}

static void open_level(tokens *t, const item *opener) {
  if (t->level->depth >= t->nesting_limit)
    guard_raise(
        (failure){FAILURE_LIMIT, notation_place(t->string, opener->begin, opener->end),
                  string_format("brackets are nested deeper than the limit of %d (--nesting-limit)",
                                t->nesting_limit),
                  NULL});
  bool is_euclid = opener->kind == ITEM_EUCLID;
  level inner = {.outer = t->level,
                 .opener = opener,
                 .depth = t->level->depth + 1,
                 .words = is_euclid ? WORDS_INT : opener->words,
                 .is_operand = t->level->is_operand || t->level->counting || is_euclid ||
                               waiting_operator(t)};
  t->level = heap_copy(&inner, sizeof inner);
}

static int closer_of(const tokens *t, const item *opener) {
  return strchr("[]<>{}()", shape_at(t, opener->begin))[1];
}

static _Noreturn void fail_unclosed(const tokens *t, const item *opener) {
  notation_fail(t->string, opener, "this ", " is never closed",
                string_format("add a `%c` where the group ends", closer_of(t, opener)));
}

static void check_closer(const tokens *t, const item *closer) {
  int shape = shape_at(t, closer->begin);
  const item *opener = t->level->opener;
  if (!opener)
    notation_fail(t->string, closer, "this ", " closes nothing",
                  "take it out, or add the opening bracket");
  if (closer_of(t, opener) != shape)
    notation_fail(t->string, opener, "this ",
                  string_format(" is never closed: a `%c` comes first", shape),
                  string_format("it needs a `%c`", closer_of(t, opener)));
}

// Whether a quote here goes on with the step before, rather than starting a chord with no root.
static bool continues_step(const tokens *t, const item *quote) {
  item_kind before = t->previous->kind;
  return !quote->spaced && (before <= ITEM_CONTROL || before == ITEM_DEGRADE ||
                            (before == ITEM_PUNCTUATION && t->previous->end > 0 &&
                             strchr("]>})", shape_at(t, t->previous->begin))));
}

// Updates what is expected next, once the grammar has taken a token.
static void follow(tokens *t, int code, item *token) {
  level *here = t->level;
  bool is_operand = waiting_operator(t) != NULL;
  if (token->kind == ITEM_WORD)
    token->position = position_of(t, token);
  if (token->kind == ITEM_REST && t->rules == DIALECT_TIDAL && (is_operand || here->is_operand))
    notation_fail(t->string, token, "", " cannot stand here", NULL);
  if (item_is_step(token) && !is_operand)
    here->quotes = 0;
  if (token->kind == ITEM_CHORD)
    here->quotes = continues_step(t, token) ? here->quotes + 1 : 1;
  if (token->kind == ITEM_COUNTS)
    here->counting = t->rules == DIALECT_TIDAL;
  if (code == NOTATION_OPEN_GROUP || code == NOTATION_OPEN_METER || code == NOTATION_OPEN_EUCLID)
    open_level(t, token);
  if (code == NOTATION_CLOSE)
    t->level = here->outer;
  t->previous = token;
  t->at = token->end;
  // Up to Tidal 1.7, a chord could end with a quote.
  if (t->rules == DIALECT_CHAINED && token->kind == ITEM_WORD && here->quotes > 0 &&
      shape_at(t, t->at) == '\'' && strchr(" ]>},|*/(!@?", shape_at(t, t->at + 1)))
    t->at++;
}

const item *notation_parse(const notation_string *string, word_kind words, dialect rules,
                           int nesting_limit) {
  static const item start = {.kind = ITEM_PUNCTUATION};
  level outermost = {.words = words};
  tokens t = {string, rules, nesting_limit, &outermost, &start, .line = 1, .column = 1};
  void *parser = notation_parser_new();
  notation_outcome outcome = {0};
  while (!outcome.tree) {
    item *token = heap_new(sizeof *token);
    token->begin = token->end = skip_spaces(&t, t.at);
    token->spaced = token->begin > t.at &&
                    (rules == DIALECT_CHAINED || !includes_trailing_spaces(&t, t.previous));
    int code = token->begin < string->length ? lex(&t, token) : 0;
    if (code == 0 && t.level->opener)
      fail_unclosed(&t, t.level->opener);
    if (code == NOTATION_CLOSE)
      check_closer(&t, token);
    notation_parser(parser, code, token, &outcome);
    if (outcome.refused)
      notation_fail_syntax(string, waiting_operator(&t), token, t.level->opener);
    if (code != 0)
      follow(&t, code, token);
  }
  outcome.tree->words = words;
  return outcome.tree;
}
