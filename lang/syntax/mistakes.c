// Messages for parse errors. The parser reports only the token that it could not accept, so the
// likely mistake is found here, from the tokens around it. Each `check_` function raises an error
// if it recognises its mistake, and otherwise returns.
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

typedef struct {
  const token *first; // of the block
  const token *at;
  const token *before; // of kind TOKEN_END if there is none
  bool is_offside;
} mistake;

static bool is_word(const token *t) { return *token_start(t) >= 'a' && *token_start(t) <= 'z'; }

static bool is_reserved_word(const token *t) {
  return t->kind != TOKEN_END && is_word(t) && !t->name;
}

// Whether this token ends the construct before it.
static bool is_ending(const mistake *m) {
  int kind = m->at->kind;
  return m->is_offside || kind == TOKEN_END || token_opener_of(kind) || kind == TOKEN_COMMA ||
         kind == TOKEN_SEMICOLON || kind == TOKEN_THEN || kind == TOKEN_ELSE || kind == TOKEN_IN ||
         kind == TOKEN_OF || kind == TOKEN_WHERE;
}

// The token before `t`, passing over whole brackets; NULL at the start of the block.
static const token *previous(const mistake *m, const token *t) {
  ptrdiff_t depth = t < m->at && token_opener_of(t->kind);
  while (t > m->first) {
    t--;
    if (depth == 0)
      return t;
    depth += (token_opener_of(t->kind) != 0) - token_opens(t->kind);
  }
  return NULL;
}

// The bracket that is open at the mistake, or NULL.
static const token *open_bracket(const mistake *m) {
  const token *t = previous(m, m->at);
  while (t && !token_opens(t->kind))
    t = previous(m, t);
  return t;
}

// The nearest `word` within the same brackets that no `partner` has followed, or NULL.
static const token *unmatched(const mistake *m, int word, int partner) {
  ptrdiff_t partners = 0;
  for (const token *t = previous(m, m->at); t && !token_opens(t->kind); t = previous(m, t)) {
    partners += t->kind == partner;
    if (t->kind == word && partners-- == 0)
      return t;
  }
  return NULL;
}

static void check_unsupported(const mistake *m) {
  const token *t = m->at;
  const char *what = NULL;
  if (t->kind == TOKEN_CLASS && t[1].kind != TOKEN_EQUALS && (t->starts_line || t == m->first))
    what = "declaring a `class`";
  else if (t->kind == TOKEN_FOREIGN && t[1].kind != TOKEN_EQUALS)
    what = "`foreign`";
  else if (t->kind == TOKEN_BAR && m->before->kind == TOKEN_IF)
    what = "`if` with guards (MultiWayIf)";
  else if (t->kind == TOKEN_DOTS && t[1].kind == TOKEN_RIGHT_CURLY)
    what = "`{..}` (RecordWildCards)";
  else if (t->kind == TOKEN_WHERE && m->first->kind == TOKEN_DATA)
    what = "`data ... where` (GADTs)";
  if (what)
    guard_fail_at(t->place, NULL, "%s is not supported", what);
}

static void check_reserved_word(const mistake *m) {
  const token *word = NULL;
  if (m->at->kind == TOKEN_EQUALS && is_reserved_word(m->before) && m->before->kind != TOKEN_LET)
    word = m->before;
  else if (is_reserved_word(m->at) &&
           (m->at[1].kind == TOKEN_EQUALS || (token_declares(m->at->kind) && !m->at->starts_line)))
    word = m->at;
  if (word)
    guard_fail_at(word->place, "choose another name",
                  "%s is a reserved word, so it cannot be used as a name", token_quote(word));
}

static void check_commas(const mistake *m) {
  const token *t = m->at, *before = m->before;
  if (t->kind == TOKEN_COMMA && before->kind == TOKEN_COMMA)
    guard_fail_at(t->place, "remove one of them", "there is nothing between these two commas");
  if (t->kind == TOKEN_COMMA && token_opens(before->kind))
    guard_fail_at(t->place, "remove it", "there is nothing before this comma");
  if (before->kind == TOKEN_COMMA && token_opener_of(t->kind))
    guard_fail_at(before->place, "remove it", "there is nothing after this comma");
  const token *bracket = t->kind == TOKEN_SEMICOLON && !m->is_offside ? open_bracket(m) : NULL;
  if (bracket && bracket->kind == TOKEN_LEFT_SQUARE)
    guard_fail_at(t->place, "change it to a comma",
                  "a `;` cannot stand between the items of a list");
  if (t->kind == TOKEN_COMMA && t == m->first)
    guard_fail_at(t->place, "if it belongs to the list above, check that list's brackets",
                  "a block cannot start with a comma");
  if (t->kind == TOKEN_COMMA && token_ends_operand(before->kind) && !open_bracket(m))
    guard_fail_at(t->place,
                  before->kind == TOKEN_NUMBER && t[1].kind == TOKEN_NUMBER
                      ? "a decimal is written with a point, as in 0.5"
                      : "to play things together, list them: stack [a, b]",
                  "this comma is not inside any brackets");
}

static void check_operators(const mistake *m) {
  const token *t = m->at, *before = m->before;
  if (before->name == SYMBOL(".") && before > m->first && before[-1].kind == TOKEN_NUMBER &&
      before[-1].place.end == before->place.begin)
    guard_fail_at(place_spanning(before[-1].place, before->place),
                  string_format("write %s.0, or leave the point out", place_text(before[-1].place)),
                  "a number needs a digit after its point");
  if (before->name == SYMBOL(">") && (is_ending(m) || token_is_operator(t->kind)))
    guard_fail_at(before->place, "mini-notation goes inside quotes: n \"<0 1>\"",
                  "`>` has nothing after it");
  if (t == m->first && t->name == SYMBOL("$:"))
    guard_fail_at(t->place, "in Tidal, a pattern is played with d1 $ s \"bd sn\"",
                  "`$:` is Strudel's, and means nothing here");
  if (t == m->first && (t->name == SYMBOL("//") || t->name == SYMBOL("/*")))
    guard_fail_at(t->place, "a comment starts with --, or stands between {- and -}",
                  "%s does not start a comment", token_quote(t));
  if (token_is_operator(before->kind) && m->is_offside && !token_is_operator(t->kind))
    guard_fail_at(before->place, "if the next line belongs to it, indent that line further",
                  "%s has nothing after it", token_quote(before));
  if (token_is_operator(before->kind) && token_is_operator(t->kind))
    guard_fail_at(t->place, "remove one of them, or put what is missing between them",
                  "there is nothing between %s and %s", token_quote(before), token_quote(t));
  if (token_is_operator(before->kind) && is_ending(m))
    syntax_fail_unfinished(before->place);
  if (t->kind != TOKEN_OPERATOR || token_ends_operand(before->kind))
    return;
  if (t == m->first && t->name == SYMBOL(":") && t[1].kind == TOKEN_VARIABLE)
    guard_fail_at(t->place, "put it on a line of its own, with nothing above it",
                  "a command must come first in its block");
  if (t == m->first)
    guard_fail_at(t->place,
                  "a blank line ends a block: if this continues the code above, remove the blank "
                  "line, or put -- on it",
                  "this block starts with %s, which needs something before it", token_quote(t));
  guard_fail_at(t->place, "remove it, or put what is missing before it", "%s has nothing before it",
                token_quote(t));
}

static void check_unfinished(const mistake *m) {
  if (!is_ending(m) || m->before->kind == TOKEN_END)
    return;
  if (!token_ends_operand(m->before->kind) && m->before->kind != TOKEN_SEMICOLON)
    guard_fail_at(m->before->place,
                  m->is_offside ? "if the next line belongs to it, indent that line further"
                                : "put what is missing after it",
                  "%s has nothing after it", token_quote(m->before));
  static const struct {
    int word, partner;
    const char *lack, *hint;
  } pairs[] = {
      {TOKEN_IF, TOKEN_THEN, "then", "as in: if x > 1 then s \"bd\" else silence"},
      {TOKEN_IF, TOKEN_ELSE, "else", "say what happens otherwise, as in: else silence"},
      {TOKEN_LAMBDA, TOKEN_ARROW, "->", "as in: \\x -> fast 2 x"},
      {TOKEN_CASE, TOKEN_OF, "of", "as in: case x of { 0 -> \"bd\"; _ -> \"sn\" }"},
      {TOKEN_LET, TOKEN_IN, "in", "say where its names are used, as in: let x = 2 in fast x"},
  };
  for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++) {
    const token *word = unmatched(m, pairs[i].word, pairs[i].partner);
    if (!word || m->at->kind == pairs[i].partner)
      continue;
    const token *lead = word > m->first ? word - 1 : NULL;
    // A `let` that is a statement needs no `in`, and `\case` no `of`.
    if (word->kind == TOKEN_LET &&
        !(lead &&
          (token_is_operator(lead->kind) || token_opens(lead->kind) || lead->kind == TOKEN_EQUALS)))
      continue;
    if (word->kind == TOKEN_CASE && lead && lead->kind == TOKEN_LAMBDA)
      continue;
    guard_fail_at(word->place, pairs[i].hint, "this %s has no `%s`", token_quote(word),
                  pairs[i].lack);
  }
}

// The first token of the line, or of the definition, in which `t` stands.
static const token *start_of_definition(const mistake *m, const token *t) {
  while (t > m->first && !t->starts_line && t[-1].kind != TOKEN_LET && t[-1].kind != TOKEN_WHERE)
    t--;
  return t;
}

static void check_alignment(const mistake *m) {
  const token *earlier = m->at->kind == TOKEN_EQUALS ? unmatched(m, TOKEN_EQUALS, TOKEN_IN) : NULL;
  const token *inner_do = earlier ? unmatched(m, TOKEN_DO, TOKEN_END) : NULL;
  if (!earlier || (inner_do && inner_do > earlier))
    return;
  const token *above = start_of_definition(m, earlier), *name = start_of_definition(m, m->at);
  if (name > earlier && name->starts_line && name->kind == TOKEN_VARIABLE &&
      name->column > above->column)
    guard_fail_at(name->place,
                  string_format("start it in the same column as %s", token_quote(above)),
                  "this definition is too far right, so it continues the one above");
}

static void check_misplaced(const mistake *m) {
  static const struct {
    int kind;
    const char *what, *hint;
  } known[] = {
      {TOKEN_THEN, "has no `if` before it", NULL},
      {TOKEN_ELSE, "has no `if` and `then` before it", NULL},
      {TOKEN_OF, "has no `case` before it", NULL},
      {TOKEN_IN, "has no `let` before it", "a blank line between the two would end the block"},
      {TOKEN_WHERE, "can only follow a definition", "use `let`, as in: let x = \"bd\" in d1 $ s x"},
      {TOKEN_SEMICOLON, "separates statements only inside a `do`",
       "remove it, or write: do { first; second }"},
      {TOKEN_EQUALS, "does not follow a name that is being defined",
       "a definition starts with `let`, level with any others; to compare, use `==`"},
      {TOKEN_BAR, "is not an operator by itself",
       "perhaps `#` or `|+` was meant; a random choice goes inside the quotes: \"bd | sn\""},
      {TOKEN_ARROW, "has no `\\` or `case` before it",
       "a function is written \\x -> ..., with a space before the \\; to shift in time, use `~>`"},
      {TOKEN_LEFT_ARROW, "can only follow a name at the start of a statement",
       "to shift in time, use `<~`"},
      {TOKEN_DOTS, "belongs in a range", "as in: [1 .. 8], or: [0, 2 .. 8]"},
      {TOKEN_AT, "means nothing here", "in mini-notation it goes inside the quotes: \"bd@3 sn\""},
      {TOKEN_LEFT_CURLY, "means nothing here",
       "in mini-notation it goes inside the quotes; code is grouped with ( )"},
  };
  for (size_t i = 0; i < sizeof known / sizeof known[0]; i++)
    if (known[i].kind == m->at->kind)
      guard_fail_at(m->at->place, known[i].hint, "this %s %s", token_quote(m->at), known[i].what);
}

static void check_surroundings(const mistake *m) {
  const token *t = m->at, *bracket = open_bracket(m);
  if (bracket && bracket->kind == TOKEN_LEFT_CURLY && bracket > m->first &&
      token_ends_operand(bracket[-1].kind) && (t == bracket + 1 || t == bracket + 2))
    guard_fail_at(bracket->place, "code is grouped with ( ), and mini-notation goes inside quotes",
                  "curly brackets here should hold settings, such as {oPort = 57120}");
  if (!token_ends_operand(m->before->kind) || t->kind == TOKEN_END)
    return;
  if (t->starts_line && m->first->kind == TOKEN_LET && !bracket)
    guard_fail_at(t->place,
                  "line it up with the names above, or put a blank line before it if it is new",
                  "this line is too far left to belong to the `let` above it");
  if (t->starts_line && unmatched(m, TOKEN_DO, TOKEN_END) && t->kind != TOKEN_LET)
    guard_fail_at(t->place, "start all of its statements in the same column",
                  "this line does not line up with the `do` above it");
  if (t->starts_line && (t->kind == TOKEN_LET || t->kind == TOKEN_DO || token_declares(t->kind)))
    guard_fail_at(t->place, "put a blank line before it, or line it up with the rest of its `do`",
                  "%s starts something new, but this line continues the one above", token_quote(t));
  if (t->kind == TOKEN_LAMBDA || t->kind == TOKEN_DO || t->kind == TOKEN_IF ||
      t->kind == TOKEN_CASE || t->kind == TOKEN_LET)
    guard_fail_at(t->place, "put `$` before it, or brackets round it",
                  "an argument cannot start with %s", token_quote(t));
}

void syntax_fail_at_token(tokens all, const token *t, bool is_offside) {
  mistake m = {all.items, t, t > all.items ? t - 1 : all.items + all.count, is_offside};
  check_unsupported(&m);
  check_reserved_word(&m);
  check_commas(&m);
  check_operators(&m);
  check_unfinished(&m);
  check_alignment(&m);
  if (!is_offside)
    check_misplaced(&m);
  check_surroundings(&m);
  if (is_ending(&m))
    guard_fail_at(m.before->place, NULL, "something is missing here");
  guard_fail_at(t->place, NULL, "%s was not expected here", token_quote(t));
}
