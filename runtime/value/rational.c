// Exact fractions: what happens when 64 bits are not enough, and conversions.
#include "runtime/value/rational.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// An operation on numbers of this size takes about a tenth of a millisecond.
enum { MAX_QUICK_BITS = 1 << 13 };

void number_check_size(double bits) {
  if (bits > MAX_NUMBER_BITS)
    guard_exceed("this number is too large to work with (the limit is about 78,000 digits)");
  if (bits > MAX_QUICK_BITS)
    guard_long_step();
}

static size_t limbs_of(mpq_srcptr number) {
  size_t top = mpz_size(mpq_numref(number)), bottom = mpz_size(mpq_denref(number));
  return top > bottom ? top : bottom;
}

// ---- 64-bit integers to and from GMP, whose own functions take a `long` that may have 32 bits
// ----

enum { LIMBS_IN_64_BITS = 64 / GMP_NUMB_BITS };

static uint64_t magnitude_of(int64_t number) {
  return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

static bool fits_long(int64_t number) { return (long)number == number; }

static void set_int64(mpz_ptr out, int64_t number) {
  mp_limb_t *limbs = mpz_limbs_write(out, LIMBS_IN_64_BITS);
  for (int i = 0; i < LIMBS_IN_64_BITS; i++)
    limbs[i] = (mp_limb_t)(magnitude_of(number) >> (i * GMP_NUMB_BITS));
  mpz_limbs_finish(out, number < 0 ? -LIMBS_IN_64_BITS : LIMBS_IN_64_BITS);
}

// The low 64 bits, in two's complement.
static int64_t wrap_to_int64(mpz_srcptr number) {
  uint64_t low = 0;
  for (int i = 0; i < LIMBS_IN_64_BITS; i++)
    low |= (uint64_t)mpz_getlimbn(number, i) << (i * GMP_NUMB_BITS);
  return (int64_t)(mpz_sgn(number) < 0 ? -low : low);
}

static bool fits_int64(mpz_srcptr number) {
  return mpz_size(number) <= LIMBS_IN_64_BITS &&
         (wrap_to_int64(number) < 0) == (mpz_sgn(number) < 0);
}

// ---- Changing a number's form ----

static uint64_t greatest_common_divisor(uint64_t a, uint64_t b) {
  if (!a || !b)
    return a | b;
  int twos = __builtin_ctzll(a | b);
  for (a >>= __builtin_ctzll(a); b;) {
    b >>= __builtin_ctzll(b);
    uint64_t smaller = a < b ? a : b;
    b = (a < b ? b : a) - smaller;
    a = smaller;
  }
  return a << twos;
}

rational rational_reduce(rational a) {
  if (a.denominator <= 1)
    return a;
  int64_t divisor =
      (int64_t)greatest_common_divisor(magnitude_of(a.numerator), (uint64_t)a.denominator);
  return (rational){.numerator = a.numerator / divisor, .denominator = a.denominator / divisor};
}

void rational_to_mpq(rational a, mpq_ptr out) {
  mpq_init(out);
  a = rational_reduce(a);
  if (a.denominator) {
    set_int64(mpq_numref(out), a.numerator);
    set_int64(mpq_denref(out), a.denominator);
  } else {
    mpq_set(out, a.big);
  }
}

rational rational_from_mpq(mpq_srcptr number) {
  mpz_srcptr top = mpq_numref(number), bottom = mpq_denref(number);
  if (fits_int64(top) && fits_int64(bottom))
    return (rational){.numerator = wrap_to_int64(top), .denominator = wrap_to_int64(bottom)};
  size_t limbs = limbs_of(number);
  number_check_size((double)limbs * GMP_NUMB_BITS);
  guard_now.fuel -= (int64_t)(16 * limbs); // the work that made it
  guard_charge(2 * limbs * sizeof(mp_limb_t));
  return rational_of_big(heap_copy(number, sizeof *number));
}

// ---- Arithmetic ----

typedef rational small_operation(rational, rational);
typedef void big_operation(mpq_ptr, mpq_srcptr, mpq_srcptr);

// Most overflows come from common factors that were never cancelled. So this first tries again with
// the operands in lowest terms, and uses GMP only if they already were.
static rational operate(rational a, rational b, small_operation *small, big_operation *big) {
  rational low_a = rational_reduce(a), low_b = rational_reduce(b);
  if (low_a.denominator != a.denominator || low_b.denominator != b.denominator)
    return small(low_a, low_b);
  mpq_t left, right;
  rational_to_mpq(a, left);
  rational_to_mpq(b, right);
  number_check_size(fmax((double)limbs_of(left), (double)limbs_of(right)) * GMP_NUMB_BITS);
  big(left, left, right);
  return rational_from_mpq(left);
}

rational rational_add_slowly(rational a, rational b) {
  return operate(a, b, rational_add, mpq_add);
}

rational rational_subtract_slowly(rational a, rational b) {
  return operate(a, b, rational_subtract, mpq_sub);
}

rational rational_multiply_slowly(rational a, rational b) {
  return operate(a, b, rational_multiply, mpq_mul);
}

rational rational_divide_slowly(rational a, rational b) {
  if (rational_sign(b) == 0)
    guard_fail("division by zero");
  if (b.denominator && b.numerator != INT64_MIN)
    return rational_negate(rational_divide(a, rational_negate(b)));
  return operate(a, b, rational_divide, mpq_div);
}

rational rational_floor_slowly(rational a) {
  mpq_t whole;
  mpq_init(whole);
  mpz_fdiv_q(mpq_numref(whole), mpq_numref(a.big), mpq_denref(a.big));
  return rational_from_mpq(whole);
}

int rational_compare_slowly(rational a, rational b) {
  int order = 0;
  if (a.denominator)
    return -rational_compare_slowly(b, a);
  if (!b.denominator) {
    order = mpq_cmp(a.big, b.big);
  } else if (fits_long(b.numerator) && fits_long(b.denominator)) {
    order = mpq_cmp_si(a.big, (long)b.numerator, (unsigned long)b.denominator);
  } else {
    mpq_t other;
    rational_to_mpq(b, other);
    order = mpq_cmp(a.big, other);
  }
  guard_now.fuel -= (int64_t)mpz_size(mpq_denref(a.big));
  return (order > 0) - (order < 0);
}

rational rational_modulo(rational a, rational b) {
  return rational_subtract(a, rational_multiply(b, rational_floor(rational_divide(a, b))));
}

// ---- Conversions ----

int64_t rational_to_int(rational a) {
  rational whole = rational_floor(a);
  return whole.denominator ? whole.numerator : wrap_to_int64(mpq_numref(whole.big));
}

// GMP's own conversion truncates. A quotient of 62 or 63 bits, with its lowest bit set for any
// remainder, rounds to the same double as the exact number.
double rational_to_double_slowly(rational a) {
  mpq_t number;
  rational_to_mpq(a, number);
  mpz_ptr top = mpq_numref(number), bottom = mpq_denref(number);
  mpz_abs(top, top);
  long shift = 62 + (long)mpz_sizeinbase(bottom, 2) - (long)mpz_sizeinbase(top, 2);
  mpz_ptr scaled = shift > 0 ? top : bottom;
  mpz_mul_2exp(scaled, scaled, (mp_bitcnt_t)labs(shift));
  mpz_tdiv_qr(top, bottom, top, bottom);
  uint64_t quotient = (uint64_t)wrap_to_int64(top) | (mpz_sgn(bottom) != 0);
  return rational_sign(a) * ldexp((double)quotient, (int)-shift);
}

rational rational_from_double(double number) {
  if (!isfinite(number))
    guard_fail("this came out as %s, which cannot be used as an exact number or a time",
               isnan(number) ? "not a number (NaN)" : "infinity");
  int exponent = 0;
  int64_t digits = (int64_t)ldexp(frexp(number, &exponent), 53);
  if (exponent <= 53 && exponent > -10)
    return rational_of(digits, INT64_C(1) << (53 - exponent));
  mpq_t exact;
  mpq_init(exact);
  mpq_set_d(exact, number);
  return rational_from_mpq(exact);
}

// Adds the digits at *at to `digits`, and says how many there were.
static size_t accept_digits(const char **at, const char *end, buffer *digits) {
  const char *start = *at;
  while (*at < end && isdigit((unsigned char)**at))
    ++*at;
  buffer_add(digits, start, (size_t)(*at - start));
  return (size_t)(*at - start);
}

static bool accept(const char **at, const char *end, char wanted) {
  bool found = *at < end && **at == wanted;
  *at += found;
  return found;
}

static bool accept_sign(const char **at, const char *end) {
  return !accept(at, end, '+') && accept(at, end, '-');
}

// Reads the commonest numbers, such as 3 and 0.25, without GMP. False for any other text.
static bool parse_short_decimal(const char *text, size_t length, rational *out) {
  enum { MAX_DIGITS = 18 }; // so many always fit in 64 bits
  if (length == 0 || length > MAX_DIGITS)
    return false;
  int64_t top = 0, bottom = 1;
  bool is_after_point = false;
  for (size_t i = 0; i < length; i++) {
    if (text[i] == '.' && !is_after_point && i > 0 && i + 1 < length) {
      is_after_point = true;
    } else if (text[i] >= '0' && text[i] <= '9') {
      top = 10 * top + (text[i] - '0');
      bottom *= is_after_point ? 10 : 1;
    } else {
      return false;
    }
  }
  *out = rational_reduce(rational_of(top, bottom));
  return true;
}

bool rational_parse(const char *text, size_t length, rational *out) {
  if (parse_short_decimal(text, length, out))
    return true;
  const char *at = text, *end = text + length;
  buffer top = {0}, bottom = {0}, power = {0};
  bool negative = accept_sign(&at, end), is_negative_power = false;
  size_t decimals = 0;
  if (!accept_digits(&at, end, &top))
    return false;
  if (accept(&at, end, '.') && !(decimals = accept_digits(&at, end, &top)))
    return false;
  if (accept(&at, end, 'e') || accept(&at, end, 'E')) {
    is_negative_power = accept_sign(&at, end);
    if (!accept_digits(&at, end, &power))
      return false;
  }
  if ((accept(&at, end, '/') && !accept_digits(&at, end, &bottom)) || at != end)
    return false;
  double tens = (double)strtol(buffer_string(&power), NULL, 10) * (is_negative_power ? -1 : 1) -
                (double)decimals;
  number_check_size(log2(10) * fmax(fabs(tens), (double)(top.length + bottom.length)));
  mpq_t number;
  mpz_t scale;
  mpq_init(number);
  mpz_init(scale);
  mpz_set_str(mpq_numref(number), top.bytes, 10);
  mpz_set_str(mpq_denref(number), bottom.length ? bottom.bytes : "1", 10);
  if (mpz_sgn(mpq_denref(number)) == 0)
    return false;
  mpz_ui_pow_ui(scale, 10, (unsigned long)fabs(tens));
  mpz_ptr scaled = tens > 0 ? mpq_numref(number) : mpq_denref(number);
  mpz_mul(scaled, scaled, scale);
  mpq_canonicalize(number);
  if (negative)
    mpq_neg(number, number);
  *out = rational_from_mpq(number);
  return true;
}

const char *rational_format(rational a) {
  a = rational_reduce(a);
  if (!a.denominator)
    return mpq_get_str(NULL, 10, a.big);
  if (a.denominator == 1)
    return string_format("%" PRId64, a.numerator);
  return string_format("%" PRId64 "/%" PRId64, a.numerator, a.denominator);
}
