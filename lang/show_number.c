// Numbers as text: as Haskell shows them, and notes and times as Tidal does.
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "lang/show.h"
#include "runtime/value/arithmetic.h"

enum { PRECEDENCE_OF_MINUS = 6, PRECEDENCE_OF_RATIO = 7 };

// The fewest digits that lie strictly nearer to a positive double than to its neighbours, by
// Steele and White's method. The number is 0.DIGITS times ten to the power that is returned.
static int shortest_digits(double number, char digits[static 20]) {
  const rational ten = rational_whole(10), one = rational_whole(1), half = rational_of(1, 2);
  double gap_below = number - nextafter(number, 0),
         gap_above = nextafter(number, INFINITY) - number;
  rational rest = rational_from_double(number);
  rational below = rational_multiply(half, rational_from_double(gap_below));
  rational above =
      isinf(gap_above) ? below : rational_multiply(half, rational_from_double(gap_above));
  int power = (int)floor(log10(number)) - 1;
  rational scale = one;
  const char *numeral = string_format("1e%d", power);
  rational_parse(numeral, strlen(numeral), &scale);
  for (; rational_less(scale, rational_add(rest, above)); power++)
    scale = rational_multiply(scale, ten);
  for (int count = 0;; count++) {
    scale = rational_divide(scale, ten);
    int64_t digit = rational_to_int(rational_divide(rest, scale));
    rest = rational_subtract(rest, rational_multiply(rational_whole(digit), scale));
    bool low_will_do = rational_less(rest, below);
    bool high_will_do = rational_less(scale, rational_add(rest, above));
    if (high_will_do && !(low_will_do && rational_less(rational_add(rest, rest), scale)))
      digit++;
    digits[count] = (char)('0' + digit);
    digits[count + 1] = '\0';
    if (low_will_do || high_will_do)
      return power;
  }
}

static void show_magnitude(buffer *out, double number) {
  if (number < 1e7 && number == floor(number)) {
    buffer_printf(out, "%.1f", number);
    return;
  }
  char digits[20];
  int power = shortest_digits(number, digits);
  if (power < 0 || power > 7)
    buffer_printf(out, "%c.%se%d", digits[0], digits[1] ? digits + 1 : "0", power - 1);
  else
    buffer_printf(out, "%s%.*s.%s", power ? "" : "0", power, digits, digits + power);
}

static void show_double(buffer *out, double number, int precedence) {
  bool negative = signbit(number) && !isnan(number);
  if (negative)
    buffer_add_string(out, precedence > PRECEDENCE_OF_MINUS ? "(-" : "-");
  if (isfinite(number))
    show_magnitude(out, fabs(number));
  else
    buffer_add_string(out, isnan(number) ? "NaN" : "Infinity");
  if (negative && precedence > PRECEDENCE_OF_MINUS)
    buffer_add_string(out, ")");
}

static void show_whole(buffer *out, const char *digits, size_t length, int precedence) {
  bool bracketed = digits[0] == '-' && precedence > PRECEDENCE_OF_MINUS;
  buffer_printf(out, bracketed ? "(%.*s)" : "%.*s", (int)length, digits);
}

static void show_ratio(buffer *out, rational number, int precedence) {
  const char *digits = rational_format(number), *slash = digits + strcspn(digits, "/");
  if (precedence > PRECEDENCE_OF_RATIO)
    buffer_add_string(out, "(");
  show_whole(out, digits, (size_t)(slash - digits), PRECEDENCE_OF_RATIO + 1);
  buffer_printf(out, " %% %s", *slash ? slash + 1 : "1");
  if (precedence > PRECEDENCE_OF_RATIO)
    buffer_add_string(out, ")");
}

void show_fraction(buffer *out, rational shown) {
  static const char *const glyphs[][2] = {
      {"1/2", "½"}, {"1/3", "⅓"}, {"2/3", "⅔"}, {"1/4", "¼"}, {"3/4", "¾"}, {"1/5", "⅕"},
      {"2/5", "⅖"}, {"3/5", "⅗"}, {"4/5", "⅘"}, {"1/6", "⅙"}, {"5/6", "⅚"}, {"1/7", "⅐"},
      {"1/8", "⅛"}, {"3/8", "⅜"}, {"5/8", "⅝"}, {"7/8", "⅞"}, {"1/9", "⅑"}, {"1/10", "⅒"},
  };
  static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  static const char *const lowered[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
  rational units = rational_floor(shown), part = rational_fraction(shown);
  if (rational_sign(units) || !rational_sign(part))
    buffer_add_string(out, rational_format(units));
  if (!rational_sign(part))
    return;
  const char *plain = rational_format(part);
  for (size_t i = 0; i < sizeof glyphs / sizeof *glyphs; i++)
    if (strcmp(glyphs[i][0], plain) == 0) {
      buffer_add_string(out, glyphs[i][1]);
      return;
    }
  if (strlen(plain) == 3)
    buffer_printf(out, "%s%s", raised[plain[0] - '0'], lowered[plain[2] - '0']);
  else
    buffer_add_string(out, plain);
}

void show_arc(buffer *out, rational begin, rational end) {
  show_fraction(out, begin);
  buffer_add_string(out, ">");
  show_fraction(out, end);
}

static void show_note(buffer *out, double pitch) {
  static const char *const names[] = {"c",  "cs", "d",  "ds", "e",  "f",
                                      "fs", "g",  "gs", "a",  "as", "b"};
  int64_t nearest = number_from_double(KIND_INT, rint(pitch)).integer;
  int64_t degree = (nearest % 12 + 12) % 12, octave = nearest / 12 - (nearest % 12 < 0) + 5;
  show_double(out, pitch, 0);
  buffer_printf(out, "n (%s%" PRId64 ")", names[degree], octave);
}

void show_number(buffer *out, value number, int precedence) {
  if (has_kind(number, KIND_NOTE)) {
    show_note(out, number.number);
  } else if (has_kind(number, KIND_DOUBLE)) {
    show_double(out, number.number, precedence);
  } else if (has_kind(number, KIND_RATIONAL)) {
    show_ratio(out, to_rational(number), precedence);
  } else {
    const char *digits = rational_format(number_to_rational(number));
    show_whole(out, digits, strlen(digits), precedence);
  }
}
