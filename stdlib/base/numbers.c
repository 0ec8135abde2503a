// Primitives for arithmetic, and for converting and rounding numbers.
#include "stdlib/base/numbers.h"

#include <math.h>
#include <string.h>

#include "runtime/value/arithmetic.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/map.h"
#include "stdlib/primitives.h"

value plain_number(value lazy, const char *name) {
  value number = force(lazy);
  if (has_kind(number, KIND_PATTERN))
    guard_fail_at((place){0},
                  "to work on each value of a pattern, use <$>, as in floor <$> range 0 4 sine",
                  "`%s` needs a plain number, but got a whole pattern", name);
  if (value_is_map(number))
    guard_fail("`%s` needs a plain number, but got controls", name);
  return number;
}

static bool is_floating(value number) {
  return has_kind(number, KIND_DOUBLE) || has_kind(number, KIND_NOTE);
}

// ---- Arithmetic ----

static inline value operate(operation which, const value *arguments) {
  value left = force(arguments[0]);
  return value_operate(NULL, which, left, force(arguments[1]));
}

static value add(value *arguments) { return operate(OPERATION_ADD, arguments); }
static value subtract(value *arguments) { return operate(OPERATION_SUBTRACT, arguments); }
static value multiply(value *arguments) { return operate(OPERATION_MULTIPLY, arguments); }
static value divide(value *arguments) { return operate(OPERATION_DIVIDE, arguments); }
static value power(value *arguments) { return operate(OPERATION_POWER, arguments); }
static value negate(value *arguments) { return value_negate(NULL, force(arguments[0])); }
static value absolute(value *arguments) { return value_absolute(NULL, force(arguments[0])); }
static value sign(value *arguments) { return value_sign(NULL, force(arguments[0])); }
static value reciprocal(value *arguments) { return value_reciprocal(NULL, force(arguments[0])); }
static value modulo(value *arguments) { return operate(OPERATION_MODULO, arguments); }

static value real_modulo(value *arguments) {
  plain_number(arguments[0], "mod'");
  return modulo(arguments);
}

typedef void whole_division(mpz_ptr, mpz_srcptr, mpz_srcptr);

static value divide_slowly(whole_division *division, value a, value b) {
  mpq_t top, bottom;
  rational_to_mpq(number_to_rational(a), top);
  rational_to_mpq(number_to_rational(b), bottom);
  if (mpq_sgn(bottom) == 0)
    guard_fail("division by zero");
  guard_now.fuel -= (int64_t)(16 * mpz_size(mpq_numref(top)));
  division(mpq_numref(top), mpq_numref(top), mpq_numref(bottom));
  return number_from_rational(kind_of(a), rational_from_mpq(top));
}

static bool divides_quickly(value a, value b) {
  return a.tag == b.tag && !has_kind(a, KIND_BIG) && b.integer > 0;
}

static value floored_quotient(value *arguments) {
  value a = force(arguments[0]), b = force(arguments[1]);
  if (!divides_quickly(a, b))
    return divide_slowly(mpz_fdiv_q, a, b);
  return (value){.integer = a.integer / b.integer - (a.integer % b.integer < 0), .tag = a.tag};
}

static value truncated_quotient(value *arguments) {
  value a = force(arguments[0]), b = force(arguments[1]);
  if (!divides_quickly(a, b))
    return divide_slowly(mpz_tdiv_q, a, b);
  return (value){.integer = a.integer / b.integer, .tag = a.tag};
}

static value truncated_remainder(value *arguments) {
  value a = force(arguments[0]), b = force(arguments[1]);
  if (!divides_quickly(a, b))
    return divide_slowly(mpz_tdiv_r, a, b);
  return (value){.integer = a.integer % b.integer, .tag = a.tag};
}

static value part_of_fraction(value fraction, bool top) {
  rational lowest = rational_reduce(to_rational(fraction));
  if (rational_is_small(lowest))
    return from_integer(top ? lowest.numerator : lowest.denominator);
  mpq_t part;
  mpq_init(part);
  mpq_set_z(part, top ? mpq_numref(lowest.big) : mpq_denref(lowest.big));
  return number_from_rational(KIND_INTEGER, rational_from_mpq(part));
}

static value numerator(value *arguments) { return part_of_fraction(arguments[0], true); }
static value denominator(value *arguments) { return part_of_fraction(arguments[0], false); }

// ---- The C library's functions ----

typedef struct {
  function base;
  const char *name;
  double (*compute)(double);
} real_function;

static value call_real_function(const function *self, value *arguments) {
  const real_function *called = (const real_function *)self;
  value number = plain_number(arguments[0], called->name);
  return (value){.number = called->compute(number.number), .tag = number.tag};
}

static value find_real_function(value *arguments) {
  static const struct {
    const char *name;
    double (*compute)(double);
  } known[] = {
      {"sqrt", sqrt}, {"exp", exp},   {"log", log},     {"sin", sin},     {"cos", cos},
      {"tan", tan},   {"asin", asin}, {"acos", acos},   {"atan", atan},   {"sinh", sinh},
      {"cosh", cosh}, {"tanh", tanh}, {"asinh", asinh}, {"acosh", acosh}, {"atanh", atanh},
  };
  const char *name = to_text(arguments[0])->bytes;
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (strcmp(known[i].name, name) == 0) {
      real_function found = {{call_real_function, 1}, known[i].name, known[i].compute};
      return from_function(heap_copy(&found, sizeof found));
    }
  guard_fail("the library has no function of numbers called `%s`", name);
}

// For a negative x, Haskell adds or subtracts pi to atan's result, which rounds differently from
// C's atan2.
static value angle(value *arguments) {
  value y = force(arguments[0]);
  double x = to_double(arguments[1]);
  if (x == 0 || y.number == 0)
    y.number = atan2(y.number, x);
  else
    y.number = atan(y.number / x) + (x < 0 ? copysign(M_PI, y.number) : 0);
  return y;
}

// ---- Converting ----

static value as_int(value *arguments) {
  value whole = force(arguments[0]);
  return from_int(has_kind(whole, KIND_BIG) ? rational_to_int(number_to_rational(whole))
                                            : whole.integer);
}

static value as_integer(value *arguments) {
  value whole = plain_number(arguments[0], "fromIntegral");
  return has_kind(whole, KIND_INT) ? from_integer(whole.integer) : whole;
}

static value as_double(value *arguments) {
  return from_double(number_to_double(plain_number(arguments[0], "realToFrac")));
}

static value as_note(value *arguments) { return from_note(as_double(arguments).number); }

static value as_rational(value *arguments) {
  return from_rational(number_to_rational(plain_number(arguments[0], "toRational")));
}

// ---- Rounding ----

static rational truncate_exactly(rational number) {
  return rational_sign(number) < 0 ? rational_ceiling(number) : rational_floor(number);
}

static rational round_exactly(rational number) {
  rational raised = rational_add(number, rational_of(1, 2)), nearest = rational_floor(raised);
  bool is_odd_tie = rational_equal(raised, nearest) && (rational_to_int(nearest) & 1);
  return is_odd_tie ? rational_subtract(nearest, rational_whole(1)) : nearest;
}

// Haskell converts an infinity to 2^1024, and NaN to -1.5 times that. We do the same, so that a
// pattern with such a value keeps playing.
static rational whole_of_non_finite(double number) {
  double quarter = isnan(number) ? -0x1.8p1022 : copysign(0x1p1022, number);
  return rational_multiply(rational_from_double(quarter), rational_whole(4));
}

static inline value round_by(value lazy, const char *name, double (*quickly)(double),
                             rational (*exactly)(rational)) {
  value number = plain_number(lazy, name);
  if (!is_floating(number))
    return number_from_rational(KIND_INTEGER, exactly(number_to_rational(number)));
  if (!isfinite(number.number))
    return number_from_rational(KIND_INTEGER, whole_of_non_finite(number.number));
  return number_from_double(KIND_INTEGER, quickly(number.number));
}

static value round_down(value *arguments) {
  return round_by(arguments[0], "floor", floor, rational_floor);
}

static value round_up(value *arguments) {
  return round_by(arguments[0], "ceiling", ceil, rational_ceiling);
}

static value round_to_nearest(value *arguments) {
  return round_by(arguments[0], "round", rint, round_exactly);
}

static value round_to_zero(value *arguments) {
  return round_by(arguments[0], "truncate", trunc, truncate_exactly);
}

const primitive number_primitives[] = {
    {"numberAdd", 2, add, .strict = true},
    {"numberSubtract", 2, subtract, .strict = true},
    {"numberMultiply", 2, multiply, .strict = true},
    {"numberDivide", 2, divide, .strict = true},
    {"numberPower", 2, power, .strict = true},
    {"numberNegate", 1, negate, .strict = true},
    {"numberAbsolute", 1, absolute, .strict = true},
    {"numberSign", 1, sign, .strict = true},
    {"numberReciprocal", 1, reciprocal, .strict = true},
    {"realModulo", 2, real_modulo, .strict = true},
    {"div", 2, floored_quotient, .strict = true},
    {"mod", 2, modulo, .strict = true},
    {"quot", 2, truncated_quotient, .strict = true},
    {"rem", 2, truncated_remainder, .strict = true},
    {"numerator", 1, numerator, .strict = true},
    {"denominator", 1, denominator, .strict = true},
    {"realFunction", 1, find_real_function},
    {"atan2", 2, angle, .strict = true},
    {"toInt", 1, as_int, .strict = true},
    {"toInteger", 1, as_integer, .strict = true},
    {"toDouble", 1, as_double, .strict = true},
    {"toNote", 1, as_note, .strict = true},
    {"toRational", 1, as_rational, .strict = true},
    {"floor", 1, round_down, .strict = true},
    {"ceiling", 1, round_up, .strict = true},
    {"round", 1, round_to_nearest, .strict = true},
    {"truncate", 1, round_to_zero, .strict = true},
    {0},
};
