// The words and symbols of mini-notation. No space is needed between them: among notes, "bd" is b
// and then d.
#include "grammar/notation_lexer.h"

#include <string.h>

#include "grammar/notation.h"
#include "runtime/music/tables.h"
#include "runtime/pattern/chord.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/heap.h"

/*!re2c
  re2c:define:YYCTYPE = "unsigned char";
  re2c:define:YYCURSOR = at;
  re2c:define:YYMARKER = marker;
  re2c:yyfill:enable = 0;

  letter = [a-zA-Z\x80];
  digits = [0-9]+;
  decimal = digits ("." digits)?;
  exponent = [eE] "-"? digits;
  name_part = letter | [0-9:._-];
*/

// A scan_ function moves `at` past what it reads. If it returns false, it has not moved it.
typedef struct {
  const notation_string *string;
  const unsigned char *at;
  item *token;
} scanner;

static bool reach(scanner *s, const unsigned char *end) {
  s->at = end;
  return true;
}

static uint32_t index_of(const scanner *s, const unsigned char *at) {
  return (uint32_t)(at - s->string->shapes);
}

static _Noreturn void fail(scanner *s, const char *problem, const char *hint) {
  s->token->end = index_of(s, s->at);
  notation_fail(s->string, s->token, "", problem, hint);
}

static bool take_number(scanner *s, const unsigned char *end, rational *out) {
  const unsigned char *start = s->at;
  s->at = end;
  if (!rational_parse((const char *)start, (size_t)(end - start), out))
    fail(s, " is too large a number", NULL);
  return true;
}

static bool scan_digits(scanner *s, rational *out) {
  const unsigned char *at = s->at;
  /*!local:re2c
    digits { return take_number(s, at, out); }
    *      { return false; }
  */
}

// As in Tidal, decimals followed by an `e` that starts no exponent are not part of the number:
// "1.5e" is 1, a dot, and 5e.
static bool scan_number(scanner *s, rational *out) {
  const unsigned char *at = s->at, *marker = at;
  /*!local:re2c
    decimal exponent? { return take_number(s, at, out); }
    decimal "e"       { return scan_digits(s, out); }
    *                 { return false; }
  */
}

// The amount after a `?`.
static bool scan_chance(scanner *s, rational *out) {
  const unsigned char *at = s->at, *marker = at;
  /*!local:re2c
    digits "." digits | decimal [eE] [+-]? digits { return take_number(s, at, out); }
    digits {
      s->at = at;
      fail(s, " needs a decimal point",
           "the chance of dropping a step is from 0.0 to 1.0: \"hh*8?0.3\"");
    }
    * { return false; }
  */
}

// Whole, half, quarter, eighth, sixteenth, third, fifth or sixth.
static bool scan_length(scanner *s, rational *out) {
  static const char letters[] = "whqestfx";
  static const int parts[] = {1, 2, 4, 8, 16, 3, 5, 6};
  const unsigned char *at = s->at;
  /*!local:re2c
    [whqestfx] letter { return false; }
    [whqestfx] {
      *out = rational_of(1, parts[strchr(letters, *s->at) - letters]);
      return reach(s, at);
    }
    * { return false; }
  */
}

static bool scan_ratio(scanner *s, rational *out) {
  if (!scan_number(s, out))
    return scan_length(s, out);
  rational factor;
  if (*s->at == '%') {
    s->at++;
    if (!scan_digits(s, &factor) || !rational_is_whole(*out))
      fail(s, " is not a fraction", "a fraction has a whole number on each side: 3%4");
    if (rational_sign(factor) == 0)
      fail(s, " divides by zero", NULL);
    *out = rational_divide(*out, factor);
  }
  if (scan_length(s, &factor))
    *out = rational_multiply(*out, factor);
  return true;
}

// Semitones from c5.
static bool scan_note(scanner *s, rational *out) {
  static const int naturals[] = {9, 11, 0, 2, 4, 5, 7};
  if (*s->at < 'a' || *s->at > 'g')
    return false;
  int64_t semitones = naturals[*s->at++ - 'a'];
  for (; *s->at == 's' || *s->at == 'f' || *s->at == 'n'; s->at++)
    semitones += (*s->at == 's') - (*s->at == 'f');
  rational octave = rational_whole(5);
  scan_digits(s, &octave);
  rational lowest = rational_whole(semitones - 60);
  *out = rational_add(lowest, rational_multiply(octave, rational_whole(12)));
  return true;
}

static bool scan_unsigned(scanner *s, word_kind words, rational *out) {
  if (words == WORDS_RATIONAL || words == WORDS_DOUBLE)
    return scan_ratio(s, out) || (words == WORDS_DOUBLE && scan_note(s, out));
  if (scan_number(s, out) || scan_note(s, out)) {
    if (words != WORDS_NOTE && !rational_is_whole(*out))
      fail(s, " is not a whole number", "only whole numbers fit here, such as 2 or -1");
    return true;
  }
  s->token->plain = false;
  return words == WORDS_NOTE && scan_length(s, out);
}

static bool scan_signed(scanner *s, word_kind words, rational *out) {
  const unsigned char *start = s->at;
  s->at += *start == '-' || *start == '+';
  if (!scan_unsigned(s, words, out))
    return !reach(s, start);
  if (*start == '-')
    *out = rational_negate(*out);
  return true;
}

static bool take_text(scanner *s, const unsigned char *end) {
  s->token->value = notation_slice(s->string, index_of(s, s->at), index_of(s, end));
  return reach(s, end);
}

static bool scan_name(scanner *s) {
  const unsigned char *at = s->at, *marker = NULL;
  /*!local:re2c
    (letter | [0-9]) name_part* { return take_text(s, at); }
    "up&down" | "down&up"       { return take_text(s, at); } // two modes of `arp`
    *                           { return false; }
  */
}

static bool scan_chord(scanner *s) {
  if (!scan_name(s))
    return false;
  // An unknown name in the source gets a warning with a place, from lang/advice/warnings.c.
  const char *name = s->token->value.text->bytes;
  bool is_reported = s->string->literal.source && !music_find(music_chords, name);
  s->token->value = from_opaque((void *)music_chord(is_reported ? "one" : name));
  return true;
}

static bool scan_bool(scanner *s) {
  const unsigned char *at = s->at;
  /*!local:re2c
    [t1f0] {
      s->token->value = from_bool(*s->at == 't' || *s->at == '1');
      return reach(s, at);
    }
    * { return false; }
  */
}

static bool scan_character(scanner *s) {
  const unsigned char *at = s->at;
  /*!local:re2c
    letter | [0-9] {
      take_text(s, at);
      value rest = s->token->value;
      return list_next(&rest, &s->token->value);
    }
    * { return false; }
  */
}

static bool scan_colour(scanner *s) {
  const unsigned char *at = s->at;
  /*!local:re2c
    letter+ {
      value name = notation_slice(s->string, index_of(s, s->at), index_of(s, at));
      const music_entry *found = music_find(music_colours, name.text->bytes);
      if (found)
        s->token->value = music_colour(found);
      return found && reach(s, at);
    }
    * { return false; }
  */
}

static bool take_voicing(scanner *s, voicing_kind kind, rational number) {
  voicing made = {kind, rational_to_int(number)};
  s->token->value = from_opaque(heap_copy(&made, sizeof made));
  return true;
}

static bool scan_voicing(scanner *s) {
  const unsigned char *at = s->at, *start = at;
  voicing_kind kind = *start == 'i' ? VOICING_INVERT : *start == 'o' ? VOICING_OPEN : VOICING_DROP;
  rational number;
  /*!local:re2c
    "i"+ | "o"+ { return reach(s, at) && take_voicing(s, kind, rational_whole(at - start)); }
    [id] digits {
      s->at++;
      return take_number(s, at, &number) && take_voicing(s, kind, number);
    }
    * { return scan_signed(s, WORDS_INT, &number) && take_voicing(s, VOICING_NOTES, number); }
  */
}

static bool scan_word(scanner *s, word_kind words) {
  rational number;
  switch (words) {
  case WORDS_NAME:
    return scan_name(s);
  case WORDS_BOOL:
    return scan_bool(s);
  case WORDS_CHAR:
    return scan_character(s);
  case WORDS_COLOUR:
    return scan_colour(s);
  case WORDS_CHORD:
    return scan_chord(s);
  case WORDS_VOICING:
    return scan_voicing(s);
  default:
    if (!scan_signed(s, words, &number))
      return false;
    s->token->value = number_from_rational(words_number_kind(words), number);
    return true;
  }
}

bool notation_lex_word(const notation_string *string, word_kind words, item *token) {
  scanner s = {string, string->shapes + token->begin, token};
  token->kind = ITEM_WORD;
  token->plain = true;
  bool found = scan_word(&s, words);
  token->end = index_of(&s, s.at);
  return found;
}

static int take(scanner *s, const unsigned char *end, item_kind kind, int code) {
  s->at = end;
  s->token->kind = kind;
  return code;
}

// A modifier, with the number that follows it or else its usual one.
static int take_modifier(scanner *s, item_kind kind) {
  rational amount = kind == ITEM_DEGRADE ? rational_of(1, 2) : rational_whole(2);
  s->at++;
  if (kind == ITEM_DEGRADE)
    scan_chance(s, &amount);
  else if (kind == ITEM_REPEAT)
    scan_digits(s, &amount);
  else
    scan_signed(s, WORDS_RATIONAL, &amount);
  s->token->value = from_rational(amount);
  return take(s, s->at, kind, NOTATION_MARK);
}

static int scan_symbol(scanner *s) {
  const unsigned char *at = s->at;
  /*!local:re2c
    [~-] { return take(s, at, ITEM_REST, NOTATION_WORD); }
    "^" name_part* {
      s->at++;
      take_text(s, at);
      return take(s, at, ITEM_CONTROL, NOTATION_WORD);
    }
    "?"     { return take_modifier(s, ITEM_DEGRADE); }
    "!"     { return take_modifier(s, ITEM_REPEAT); }
    [@_]    { return take_modifier(s, ITEM_WEIGHT); }
    "."     { return take(s, at, ITEM_FOOT, NOTATION_MARK); }
    ".."    { return take(s, at, ITEM_RANGE, NOTATION_MARK); }
    "%"     { return take(s, at, ITEM_COUNTS, NOTATION_MARK); }
    "*"     { return take(s, at, ITEM_FAST, NOTATION_OPERATOR); }
    "/"     { return take(s, at, ITEM_SLOW, NOTATION_OPERATOR); }
    "'"     { return take(s, at, ITEM_CHORD, NOTATION_OPERATOR); }
    "["     { return take(s, at, ITEM_STACK, NOTATION_OPEN_GROUP); }
    "<"     { return take(s, at, ITEM_ALTERNATION, NOTATION_OPEN_METER); }
    "{"     { return take(s, at, ITEM_POLYMETER, NOTATION_OPEN_METER); }
    "("     { return take(s, at, ITEM_EUCLID, NOTATION_OPEN_EUCLID); }
    [\]>})] { return take(s, at, ITEM_PUNCTUATION, NOTATION_CLOSE); }
    ","     { return take(s, at, ITEM_PUNCTUATION, NOTATION_COMMA); }
    "|"     { return take(s, at, ITEM_PUNCTUATION, NOTATION_BAR); }
    *       { return 0; }
  */
}

int notation_lex_symbol(const notation_string *string, item *token) {
  scanner s = {string, string->shapes + token->begin, token};
  int code = scan_symbol(&s);
  token->end = index_of(&s, s.at);
  token->plain = token->kind != ITEM_REST && token->kind != ITEM_CHORD;
  return code;
}
