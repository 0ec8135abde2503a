// The values of numbers, characters and strings.
#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "lang/syntax/surface.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

enum { LAST_CHARACTER = 0x10ffff, NO_CHARACTER = -1 };

static int base_for(char letter) {
  letter |= 0x20;
  return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
}

// 16 if it is no digit.
static int digit_value(char digit) {
  if (!isxdigit((unsigned char)digit))
    return 16;
  return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

static rational whole_in_base(const char *digits, size_t length, int base) {
  number_check_size((double)length * __builtin_ctz((unsigned)base));
  mpq_t number;
  mpq_init(number);
  mpz_set_str(mpq_numref(number), string_copy(digits, length), base);
  return rational_from_mpq(number);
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
  int base = length > 2 && digits[0] == '0' ? base_for(digits[1]) : 10;
  const place *outer = guard_now.place;
  guard_note(&made->place);
  made->literal = from_rational(base == 10 ? decimal(digits, length)
                                           : whole_in_base(digits + 2, length - 2, base));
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
  int base = **at == 'x' || **at == 'o' ? base_for(**at) : 10;
  const char *first = *at + (base != 10), *digit = first;
  for (*character = 0; digit_value(*digit) < base && *character <= LAST_CHARACTER; digit++)
    *character = *character * base + digit_value(*digit);
  if (digit > first)
    *at = digit;
  return digit > first && *character <= LAST_CHARACTER;
}

// Reads what follows a backslash, short of `end`.
static bool read_escape(const char **at, const char *end, int32_t *character) {
  static const char letters[] = "abfnrtv\\\"'", meanings[] = "\a\b\f\n\r\t\v\\\"'";
  const char *first = *at, *letter = strchr(letters, *first);
  *character = NO_CHARACTER;
  if (letter || *first == '&') {
    *character = letter ? meanings[letter - letters] : NO_CHARACTER;
    *at += 1;
  } else if (*first == '^' && first[1] >= '@' && first[1] <= '_') {
    *character = first[1] - '@';
    *at += 2;
  } else if (isspace((unsigned char)*first)) {
    const char *gap_end = memchr(first, '\\', (size_t)(end - first));
    *at = gap_end ? gap_end + 1 : first;
    return gap_end;
  } else {
    return read_code_point(at, character) || (*at == first && read_control_name(at, character));
  }
  return true;
}

static const char *after_character(const char *at) {
  return at + utf8proc_utf8class[(unsigned char)*at];
}

// Moves past one character or escape.
static int32_t read_character(const source *from, const char **at, const char *end) {
  const char *first = *at;
  int32_t character = 0;
  if (*first != '\\') {
    utf8proc_iterate((const uint8_t *)first, end - first, &character);
    *at = after_character(first);
    return character;
  }
  *at += 1;
  if (read_escape(at, end, &character))
    return character;
  const char *last = *at > first + 1 ? *at : after_character(first + 1);
  place where = {from, (uint32_t)(first - from->text), (uint32_t)(last - from->text)};
  guard_fail_at(where, "for a backslash itself, write two: \\\\", "`%s` stands for no character",
                place_text(where));
}

static value unescaped(const source *from, const char *at, const char *end) {
  if (!memchr(at, '\\', (size_t)(end - at)))
    return text_new(at, (size_t)(end - at));
  buffer out = {0};
  while (at < end) {
    int32_t character = read_character(from, &at, end);
    if (character != NO_CHARACTER)
      buffer_add_character(&out, character);
  }
  return text_new(buffer_string(&out), out.length);
}

node *surface_literal(const token *literal) {
  if (literal->kind == TOKEN_NUMBER)
    return number_at(literal);
  // A curly quote takes more than a byte.
  const source *from = literal->place.source;
  const char *at = after_character(token_start(literal));
  const char *end = from->text + literal->place.end - 1;
  while (!utf8proc_utf8class[(unsigned char)*end])
    end--;
  node *made = tree_new(NODE_STRING, literal->place);
  if (literal->kind == TOKEN_STRING) {
    made->literal = unescaped(from, at, end);
    return made;
  }
  made->kind = NODE_CHARACTER;
  made->literal = from_char(read_character(from, &at, end));
  if (at != end || made->literal.integer == NO_CHARACTER)
    guard_fail_at(made->place, "text goes between double quotes",
                  "single quotes hold exactly one character");
  return made;
}
