// Guessing a mistake from the tokens around an error. These are the habits that people bring from
// other languages and from ordinary writing, which can show up as any kind of error.
#include "lang/advice/repairs.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lang/check/lookup.h"
#include "lang/explain/hints.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/token.h"
#include "runtime/value/buffer.h"

// How far after an unknown name its definition is searched for, in bytes.
enum { MAX_SEARCH_LENGTH = 1 << 16 };

// The tokens around an error. `line` up to `line_end` are those of its line.
typedef struct {
  const scope *in;
  place block;
  const token *first, *at, *line, *line_end;
} context;

static const char *spelling(const token *t) { return place_text(t->place); }

static bool is_among(const token *t, const char *words) {
  return t->kind != TOKEN_END && hint_is_among(spelling(t), words);
}

static bool is_name(const token *t) {
  return t->kind == TOKEN_VARIABLE || t->kind == TOKEN_CONSTRUCTOR;
}

static const binding *binding_of(const context *c, const token *t) {
  return scope_value(c->in, NULL, symbol_of(spelling(t)));
}

static bool is_unknown(const context *c, const token *t) { return is_name(t) && !binding_of(c, t); }

static place rest_of_line(const context *c, const token *from) {
  return place_spanning(from->place, c->line_end[-1].place);
}

// Whether the tokens from `from` to the end of the line are words and punctuation, and not code.
static bool is_prose(const context *c, const token *from) {
  size_t unknown = 0;
  for (const token *t = from; t < c->line_end; t++) {
    if (!isalnum((unsigned char)*token_start(t)) && !is_among(t, ", . : ! ? - ..."))
      return false;
    unknown += is_unknown(c, t);
  }
  return unknown > 0;
}

// Replaces the line from `mark` on.
static const hint *as_comment(const context *c, const token *mark, const token *words) {
  return hint_fix(rest_of_line(c, mark), "a comment starts with --, as in: ", "-- %s",
                  place_text(rest_of_line(c, words)));
}

// `# my beat`, `; my beat`. But `# timbre 0.3` is a control that a blank line has cut off.
static const hint *for_comment_mark(const context *c) {
  const token *words = c->line + 1;
  if (words >= c->line_end || !is_among(c->line, "# ## ### // ; % *") || !is_prose(c, words))
    return NULL;
  bool has_number = words + 1 < c->line_end && words[1].kind == TOKEN_NUMBER;
  return is_among(c->line, "#") && has_number ? NULL : as_comment(c, c->line, words);
}

// A line of words, or words after code as in `s "bd" # my kick`.
static const hint *for_prose(const context *c) {
  if (c->at > c->line && is_among(c->at - 1, "#") && is_name(c->at + 1) && is_prose(c, c->at))
    return as_comment(c, c->at - 1, c->at);
  ptrdiff_t count = c->line_end - c->line;
  bool is_sentence = is_name(c->line) && count >= (is_unknown(c, c->line) ? 2 : 3) &&
                     (count > 2 || c->line[1].kind != TOKEN_NUMBER);
  return is_sentence && is_prose(c, c->line) ? as_comment(c, c->line, c->line) : NULL;
}

// `bd sn` or 'bd sn'
static const hint *for_quotes(const context *c) {
  const char *start = token_start(c->at);
  const char *end = *start == '`' || *start == '\'' ? strchr(start + 1, *start) : NULL;
  if (!end)
    return NULL;
  place quoted = c->at->place;
  quoted.end = quoted.begin + (uint32_t)(end + 1 - start);
  return hint_fix(quoted, "mini-notation goes between double quotes: ", "\"%.*s\"",
                  (int)(end - start - 1), start + 1);
}

static const hint *for_notation(const context *c) {
  return c->at->kind == TOKEN_STRING ? repair_notation(c->at->place) : NULL;
}

// `2k`, `80%`, `250ms`
static const hint *for_unit(const context *c) {
  static const struct {
    const char *names;
    double factor;
  } units[] = {{"k K khz kHz", 1000}, {"%", 0.01}, {"ms", 0.001}, {"hz Hz s sec x", 1}};
  for (const token *t = c->line; t + 1 < c->line_end; t++) {
    if (t->kind != TOKEN_NUMBER || t->place.end != t[1].place.begin || t[2].kind == TOKEN_NUMBER)
      continue;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
      if (is_among(t + 1, units[i].names))
        return hint_fix(place_spanning(t->place, t[1].place), "a number has no unit; write ",
                        "%.9g", strtod(spelling(t), NULL) * units[i].factor);
  }
  return NULL;
}

// `# gain = 0.8`, `# gain: 0.8`
static const hint *for_assignment(const context *c) {
  for (const token *t = c->line + 1; t->kind != TOKEN_END && t[1].kind != TOKEN_END; t++)
    if (token_is_operator(t[-1].kind) && t->kind == TOKEN_VARIABLE && is_among(t + 1, "= :") &&
        t[2].kind != TOKEN_END)
      return hint_fix(place_spanning(t->place, t[2].place),
                      string_format("remove the %s sign: ", spelling(t + 1)), "%s %s", spelling(t),
                      spelling(t + 2));
  return NULL;
}

// `speed 1,5`
static const hint *for_decimal_comma(const context *c) {
  const token *t = c->at;
  if (t->kind != TOKEN_COMMA || t == c->first || t[-1].kind != TOKEN_NUMBER ||
      t[1].kind != TOKEN_NUMBER)
    return NULL;
  return hint_fix(place_spanning(t[-1].place, t[1].place),
                  "a decimal is written with a point: ", "%s.%s", spelling(t - 1), spelling(t + 1));
}

static const hint *for_semicolon(const context *c) {
  if (c->at->kind != TOKEN_SEMICOLON)
    return NULL;
  if (c->at + 1 == c->line_end)
    return hint_edit(c->at->place, "", "a line needs no `;` at its end; remove it");
  place line = rest_of_line(c, c->line);
  return hint_fix(line, "write ", "do { %s }", place_text(line));
}

// `setcpm 30`, `bpm 120`, `setcps 120bpm`
static const hint *for_tempo(const context *c) {
  const token *name = c->line, *number = name + 1 + (name[1].kind == TOKEN_LEFT_ROUND);
  if (number >= c->line_end)
    return NULL;
  bool has_unit = number->kind == TOKEN_NUMBER && is_among(number + 1, "bpm BPM");
  bool is_cycles = is_among(name, "setcpm setCpm cpm");
  if (!has_unit &&
      !(is_unknown(c, name) && (is_cycles || is_among(name, "bpm BPM tempo settempo setTempo"))))
    return NULL;
  const char *amount = has_unit || (number->kind == TOKEN_NUMBER && c->line_end - number <= 2)
                           ? spelling(number)
                           : place_text(rest_of_line(c, name + 1));
  return hint_fix(rest_of_line(c, name), "the tempo is in cycles a second: ",
                  is_cycles ? "setcps (%s/60)" : "setcps (%s/60/4)", amount);
}

// A word that people type alone, in the hope that it is a command.
static const hint *for_command(const context *c) {
  if (c->line_end - c->line != 1 || c->line != c->first)
    return NULL;
  if (is_among(c->at, "stop stopAll stopall clear pause off shush quiet"))
    return hint_fix(c->at->place, "to stop all the patterns, write ", "hush");
  if (is_among(c->at, "play start go"))
    return hint_advice("a pattern plays when you give it to a slot, as in d1 $ s \"bd sn\"");
  if (is_among(c->at, "quit exit bye q"))
    return hint_advice("to leave, type :quit");
  return is_among(c->at, "help") ? hint_advice("type :help") : NULL;
}

// An action on an indented line, which makes it an argument of the line above.
static const hint *for_indentation(const context *c) {
  const binding *named = c->at == c->line && c->at > c->first ? binding_of(c, c->at) : NULL;
  if (!named || !named->scheme || !type_is(type_result(named->scheme->type), "IO"))
    return NULL;
  const token *above = c->at - 1;
  while (above > c->first && (!above->starts_line || above->column > c->at->column))
    above--;
  if (above->column >= c->at->column)
    return NULL;
  place indent = {c->block.source, c->at->place.begin, c->at->place.begin};
  while (strchr(" \t", indent.source->text[indent.begin - 1]))
    indent.begin--;
  return hint_edit(indent, string_format("%*s", above->column - 1, ""),
                   "this line is indented, so it continues the one above; start it in column %d",
                   above->column);
}

// `let Drums = ...`
static const hint *for_capital(const context *c) {
  const token *name = c->line + (c->line->kind == TOKEN_LET);
  if (name != c->at || name->kind != TOKEN_CONSTRUCTOR || !is_unknown(c, name))
    return NULL;
  const token *after = name + 1;
  while (after->kind == TOKEN_VARIABLE)
    after++;
  const char *written = spelling(name);
  return after->kind == TOKEN_EQUALS
             ? hint_fix(name->place, "a name of your own starts in lower case: ", "%c%s",
                        tolower((unsigned char)*written), written + 1)
             : NULL;
}

// Whether a line of text starts a definition of the name.
static bool defines(const char *line, const char *name) {
  line += strspn(line, " \t");
  line += strncmp(line, "let ", 4) == 0 ? 3 + strspn(line + 3, " ") : 0;
  size_t length = strlen(name);
  if (strncmp(line, name, length) != 0 || (line[length] != ' ' && line[length] != '='))
    return false;
  for (line += length; isalnum((unsigned char)*line) || *line == ' ' || *line == '_';)
    line++;
  return line[0] == '=' && line[1] != '=';
}

static const hint *for_later_definition(const context *c) {
  if (c->at->kind != TOKEN_VARIABLE || !is_unknown(c, c->at))
    return NULL;
  const source *file = c->block.source;
  const char *name = spelling(c->at), *start = file->text + c->block.end;
  for (const char *end = strchr(start, '\n'); end && end - start < MAX_SEARCH_LENGTH;
       end = strchr(end + 1, '\n')) {
    place line = {file, (uint32_t)(end + 1 - file->text)};
    if (defines(end + 1, name))
      return hint_advice("`%s` is defined later, on line %d; move that definition above this", name,
                         place_coordinates(line).line);
  }
  return NULL;
}

// `d1 £ ...`: a key that is near `$` or `#` on some keyboard.
static const hint *for_operator(const context *c) {
  bool is_foreign = (unsigned char)*token_start(c->at) >= 0x80;
  if (c->at->kind != TOKEN_OPERATOR || !is_foreign || binding_of(c, c->at))
    return NULL;
  return hint_or(hint_edit(c->at->place, "$", "did you mean `$`?"),
                 hint_edit(c->at->place, "#", "did you mean `#`?"));
}

static const hint *for_strudel(const context *c) {
  static const char advice[] = "that is JavaScript, as in Strudel; in Tidal, write: ";
  places statements = block_statements(c->block);
  size_t index = 0;
  while (index + 1 < statements.count && statements.items[index + 1].begin <= c->at->place.begin)
    index++;
  place statement = statements.items[index];
  const char *code = strudel_translate(c->in, statement);
  if (!code)
    return NULL;
  const char *played = string_format("d1 $ %s", code);
  return hint_or(hint_edit(statement, played, "%s%s", advice, played),
                 hint_edit(statement, code, "%s%s", advice, code));
}

// False if the error is not at a token of the block.
static bool find_tokens(context *c, place error) {
  c->first = c->at = tokens_lex(c->block).items;
  while (c->at->kind != TOKEN_END && c->at->place.end <= error.begin)
    c->at++;
  if (error.source != c->block.source || error.begin < c->block.begin || c->at->kind == TOKEN_END)
    return false;
  for (c->line = c->at; c->line > c->first && !c->line->starts_line;)
    c->line--;
  for (c->line_end = c->at + 1; c->line_end->kind != TOKEN_END && !c->line_end->starts_line;)
    c->line_end++;
  return true;
}

const hint *repairs_for(const scope *in, place block, const failure *failed) {
  static const hint *(*const guesses[])(const context *) = {
      for_comment_mark,  for_command,    for_tempo,       for_later_definition,
      for_capital,       for_quotes,     for_strudel,     for_notation,
      for_unit,          for_assignment, for_indentation, for_operator,
      for_decimal_comma, for_semicolon};
  const hint *own =
      failed->hints || !failed->hint ? failed->hints : hint_advice("%s", failed->hint);
  context c = {in, block};
  if (!find_tokens(&c, failed->place))
    return own;
  const hint *found = NULL;
  for (size_t i = 0; i < sizeof guesses / sizeof *guesses; i++)
    found = hint_or(found, guesses[i](&c));
  // Making a line a comment always works, so it comes after the edits but before mere advice.
  for (; own && own->code; own = own->next)
    found = hint_or(found, hint_edit(own->replaced, own->code, "%s", own->text));
  return hint_or(found, hint_or(for_prose(&c), own));
}
