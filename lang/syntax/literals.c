// The values of numbers, characters and strings.
#include "lang/syntax/literals.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <utf8proc.h>

#include "lang/syntax/surface.h"
#include "runtime/base/utf8.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

int literal_base(char letter) {
  letter |= 0x20;
  return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
}

// 16 if it is no digit.
static int digit_value(char digit) {
  if (!isxdigit((unsigned char)digit))
    return 16;
  return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

bool literal_read_whole(const char **at, int base, rational *out) {
  const char *digits = *at;
  while (digit_value(**at) < base)
    ++*at;
  size_t length = (size_t)(*at - digits);
  if (length == 0)
    return false;
  number_check_size(log2(base) * (double)length);
  mpq_t number;
  mpq_init(number);
  mpz_set_str(mpq_numref(number), string_copy(digits, length), base);
  *out = rational_from_mpq(number);
  return true;
}

static rational marked(const char *digits, int base) {
  rational number = rational_whole(0);
  literal_read_whole(&digits, base, &number);
  return number;
}

static rational decimal(const char *digits, size_t length) {
  buffer plain = {0};
  if (memchr(digits, '_', length)) {
    for (size_t i = 0; i < length; i++)
      if (digits[i] != '_')
        buffer_add(&plain, digits + i, 1);
    digits = plain.bytes;
    length = plain.length;
  }
  rational number = rational_whole(0);
  if (!rational_parse(digits, length, &number))
    guard_fail("this number has too many digits");
  return number;
}

static node *number_at(const token *literal) {
  node *made = tree_new(NODE_NUMBER, literal->place);
  const char *digits = token_start(literal);
  size_t length = literal->place.end - literal->place.begin;
  int base = length > 2 && digits[0] == '0' ? literal_base(digits[1]) : 10;
  const place *outer = guard_now.place;
  guard_note(&made->place);
  made->literal = from_rational(base == 10 ? decimal(digits, length) : marked(digits + 2, base));
  guard_note(outer);
  for (size_t i = 0; base == 10 && i < length; i++)
    made->is_decimal |= digits[i] == '.' || (digits[i] | 0x20) == 'e';
  return made;
}

static bool read_control_name(const char **at, int32_t *character) {
  // SOH comes before SO, so the longer is found first.
  static const char names[][4] = {"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",
                                  "HT",  "LF",  "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1",
                                  "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM",  "SUB",
                                  "ESC", "FS",  "GS",  "RS",  "US",  "SP",  "DEL"};
  for (int32_t i = 0; i < (int32_t)(sizeof names / sizeof names[0]); i++) {
    if (strncmp(*at, names[i], strlen(names[i])) == 0) {
      *at += strlen(names[i]);
      *character = i > ' ' ? 0x7f : i;
      return true;
    }
  }
  return false;
}

static bool read_code_point(const char **at, int32_t *character) {
  int base = literal_base(**at) == 2 ? 10 : literal_base(**at);
  const char *first = *at + (base != 10), *digit = first;
  for (*character = 0; digit_value(*digit) < base && *character <= LAST_CHARACTER; digit++)
    *character = *character * base + digit_value(*digit);
  if (digit > first)
    *at = digit;
  return digit > first && *character <= LAST_CHARACTER;
}

// Reads what follows a backslash.
static bool read_escape(const char **at, int32_t *character) {
  static const char letters[] = "abfnrtv\\\"'", meanings[] = "\a\b\f\n\r\t\v\\\"'";
  const char *first = *at, *letter = *first ? strchr(letters, *first) : NULL;
  const char *gap_end = first + strspn(first, " \t\n\v\f\r");
  if (letter || *first == '&') {
    *character = letter ? meanings[letter - letters] : NO_CHARACTER;
    *at += 1;
  } else if (*first == '^' && first[1] >= '@' && first[1] <= '_') {
    *character = first[1] - '@';
    *at += 2;
  } else if (*gap_end == '\\') {
    *character = NO_CHARACTER;
    *at = gap_end + 1;
  } else {
    return read_code_point(at, character) || (*at == first && read_control_name(at, character));
  }
  return true;
}

bool literal_read_character(const char **at, int32_t *character) {
  if (**at == '\\') {
    ++*at;
    return read_escape(at, character);
  }
  ptrdiff_t size = **at ? utf8proc_iterate((const uint8_t *)*at, -1, character) : 0;
  *at += size > 0 ? size : 0;
  return size > 0;
}

static place without_brackets(place literal) {
  const char *text = literal.source->text, *start = text + literal.begin;
  lexer from = {literal.source, start, text + literal.end, .measured = start};
  token next = lexer_next(&from);
  while (next.kind != TOKEN_STRING && next.kind != TOKEN_END)
    next = lexer_next(&from);
  return next.kind == TOKEN_STRING ? next.place : literal;
}

place literal_inside_quotes(place literal) {
  const char *text = literal.source->text;
  if (text[literal.begin] == '(')
    literal = without_brackets(literal);
  do
    literal.begin++;
  while (continues_character(text[literal.begin]));
  do
    literal.end--;
  while (continues_character(text[literal.end]));
  return literal;
}

static int32_t next_character(const source *from, const char **at) {
  const char *first = *at;
  int32_t character = 0;
  if (literal_read_character(at, &character))
    return character;
  const char *last = *at > first + 1 ? *at : *at + utf8proc_utf8class[(unsigned char)**at];
  place where = {from, (uint32_t)(first - from->text), (uint32_t)(last - from->text)};
  guard_fail_at(where, "for a backslash itself, write two: \\\\", "`%s` stands for no character",
                place_text(where));
}

static value unescaped(const source *from, const char *at, const char *end) {
  if (!memchr(at, '\\', (size_t)(end - at)))
    return text_new(at, (size_t)(end - at));
  buffer out = {0};
  while (at < end) {
    int32_t character = next_character(from, &at);
    if (character != NO_CHARACTER)
      buffer_add_character(&out, character);
  }
  return text_new(buffer_string(&out), out.length);
}

node *surface_literal(const token *literal) {
  if (literal->kind == TOKEN_NUMBER)
    return number_at(literal);
  place inside = literal_inside_quotes(literal->place);
  const source *from = inside.source;
  const char *at = from->text + inside.begin, *end = from->text + inside.end;
  node *made = tree_new(NODE_STRING, literal->place);
  if (literal->kind == TOKEN_STRING) {
    made->literal = unescaped(from, at, end);
    return made;
  }
  made->kind = NODE_CHARACTER;
  made->literal = from_char(next_character(from, &at));
  if (at != end || made->literal.integer == NO_CHARACTER)
    guard_fail_at(made->place, "text goes between double quotes",
                  "single quotes hold exactly one character");
  return made;
}
