// Syntax errors that need no grammar: of quotes, comments, brackets and names.
#include "lang/syntax/syntax_errors.h"

#include <string.h>
#include <utf8proc.h>

#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

enum { MAX_EXCERPT_LENGTH = 60 };
enum { FULL_WIDTH = 0xfee0 }; // the offset from an ASCII character to its full-width form

const char *syntax_excerpt(place where) {
  const char *text = where.source->text + where.begin;
  size_t length = where.end - where.begin, shown = 0;
  while (shown < length && shown < MAX_EXCERPT_LENGTH && text[shown] != '\n')
    shown += (size_t)utf8proc_utf8class[(unsigned char)text[shown]];
  return string_format("%.*s%s", (int)shown, text, shown < length ? " ..." : "");
}

const char *syntax_quote(place where) {
  const char *text = syntax_excerpt(where);
  return *text == '`' ? text : string_format("`%s`", text);
}

void syntax_fail_unreadable(const token *t) {
  const char *text = token_start(t);
  int32_t character = 0;
  place first = t->place;
  first.end = first.begin + (uint32_t)utf8proc_iterate((const uint8_t *)text, -1, &character);
  if (t->kind == TOKEN_UNCLOSED_COMMENT)
    guard_fail_at(t->place, "end it with -}", "this comment is never closed");
  if (t->kind == TOKEN_UNCLOSED_STRING)
    guard_fail_at(first,
                  "add the closing \" on the same line; to go on to the next, end this line "
                  "with \\ and start that one with \\",
                  "this quote is never closed");
  if (character == '\'')
    guard_fail_at(first, "text and mini-notation go between double quotes: \"bd sn\"",
                  "single quotes hold exactly one character");
  const char *hint = "delete it, or put it in a comment or between double quotes";
  if (character >= FULL_WIDTH + '!' && character <= FULL_WIDTH + '~')
    hint = string_format("this is a full-width form; type a plain `%c`", character - FULL_WIDTH);
  if (utf8proc_charwidth(character) < 1)
    guard_fail_at(first, hint, "there is an invisible character here (U+%04X)", (int)character);
  guard_fail_at(first, hint, "the character %s (U+%04X) means nothing in code", token_quote(t),
                (int)character);
}

static char closer_of(const token *opener) {
  return opener->kind == TOKEN_LEFT_ROUND ? ')' : opener->kind == TOKEN_LEFT_SQUARE ? ']' : '}';
}

void syntax_fail_unclosed(const token *opener, const token *met) {
  if (opener->place.begin > 0 && token_start(opener)[-1] == ':' && *token_start(opener) == '{')
    guard_fail_at(opener->place, "end the block with a line that holds only :}",
                  "this `:{` is never closed");
  const char *hint = met ? string_format("add a `%c` before the %s on line %d", closer_of(opener),
                                         token_quote(met), place_coordinates(met->place).line)
                         : string_format("add a `%c` where it should end", closer_of(opener));
  guard_fail_at(opener->place, hint, "this %s is never closed", token_quote(opener));
}

void syntax_fail_unopened(const token *closer, const token *open) {
  place both = {closer->place.source, closer->place.begin - 1, closer->place.end};
  if (closer->place.begin > 0 && strcmp(place_text(both), "-}") == 0)
    guard_fail_at(both, "remove it, or send the whole comment at once, from its {-",
                  "this `-}` ends no comment");
  if (open)
    guard_fail_at(closer->place, string_format("remove it, or change it to `%c`", closer_of(open)),
                  "this %s does not match the %s that is open, from line %d", token_quote(closer),
                  token_quote(open), place_coordinates(open->place).line);
  guard_fail_at(closer->place, "remove it, or add the opening bracket that is missing",
                "this %s has no opening bracket", token_quote(closer));
}

void syntax_fail_unfinished(place op) {
  guard_fail_at(op, "finish it, or remove it", "%s has nothing after it", syntax_quote(op));
}

void syntax_fail_qualified(place name) {
  guard_fail_at(name, "leave out the part before the dot", "a new name cannot be called %s",
                syntax_quote(name));
}
