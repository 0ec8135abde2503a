// Exact fractions, for time: two 64-bit integers, promoted to GMP when those overflow.
//
// A small fraction need not be in lowest terms. A greatest common divisor costs more than all the
// rest of an operation, so only common factors of two are cancelled, and a result is reduced fully
// only when it would overflow. Compare with the functions here, and call rational_reduce before
// showing the numerator or the denominator.
#pragma once

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

#include "runtime/base/product.h"

typedef struct {
  union {
    int64_t numerator;
    mpq_srcptr big; // on the heap; only for a number that has no small form
  };
  int64_t denominator; // above zero, or zero when `big` holds the number
} rational;

// A number's size is bounded so that no single operation takes more than a few milliseconds.
enum { MAX_NUMBER_BITS = 1 << 18 };

// Call before working on a number of this many bits. It fails the guard if that is over the limit,
// and counts as a long step (guard.h) if the number is large.
void number_check_size(double bits);

// The slow paths of the inline functions below, for big numbers and for overflow.
rational rational_add_slowly(rational a, rational b);
rational rational_subtract_slowly(rational a, rational b);
rational rational_multiply_slowly(rational a, rational b);
rational rational_divide_slowly(rational a, rational b);
rational rational_floor_slowly(rational a);
int rational_compare_slowly(rational a, rational b);

static inline rational rational_whole(int64_t number) {
  return (rational){.numerator = number, .denominator = 1};
}

// `denominator` must be above zero.
static inline rational rational_of(int64_t numerator, int64_t denominator) {
  int twos = __builtin_ctzll((uint64_t)(numerator | denominator));
  return (rational){.numerator = numerator >> twos, .denominator = denominator >> twos};
}

// `big` is on the heap and has no small form. The pointer may be narrower than the numerator, so
// the rest is zeroed.
static inline rational rational_of_big(mpq_srcptr big) {
  rational made = {.numerator = 0, .denominator = 0};
  made.big = big;
  return made;
}

static inline bool rational_is_small(rational a) { return a.denominator != 0; }

static inline rational rational_add(rational a, rational b) {
  int64_t left = 0, right = 0, top = 0, bottom = 0;
  if (__builtin_expect(product_overflows(a.denominator, b.denominator, &bottom) || !bottom ||
                           product_overflows(a.numerator, b.denominator, &left) ||
                           product_overflows(b.numerator, a.denominator, &right) ||
                           __builtin_add_overflow(left, right, &top),
                       0))
    return rational_add_slowly(a, b);
  return rational_of(top, bottom);
}

static inline rational rational_subtract(rational a, rational b) {
  int64_t left = 0, right = 0, top = 0, bottom = 0;
  if (__builtin_expect(product_overflows(a.denominator, b.denominator, &bottom) || !bottom ||
                           product_overflows(a.numerator, b.denominator, &left) ||
                           product_overflows(b.numerator, a.denominator, &right) ||
                           __builtin_sub_overflow(left, right, &top),
                       0))
    return rational_subtract_slowly(a, b);
  return rational_of(top, bottom);
}

static inline rational rational_multiply(rational a, rational b) {
  int64_t top = 0, bottom = 0;
  if (__builtin_expect(product_overflows(a.denominator, b.denominator, &bottom) || !bottom ||
                           product_overflows(a.numerator, b.numerator, &top),
                       0))
    return rational_multiply_slowly(a, b);
  return rational_of(top, bottom);
}

// Fails the guard when `b` is zero.
static inline rational rational_divide(rational a, rational b) {
  if (b.denominator && b.numerator > 0)
    return rational_multiply(a, (rational){.numerator = b.denominator, .denominator = b.numerator});
  return rational_divide_slowly(a, b);
}

static inline rational rational_negate(rational a) {
  return rational_subtract(rational_whole(0), a);
}

static inline rational rational_floor(rational a) {
  if (__builtin_expect(!a.denominator, 0))
    return rational_floor_slowly(a);
  if (!(a.denominator & (a.denominator - 1))) // as on the usual grid, and many times quicker
    return rational_whole(a.numerator >> __builtin_ctzll((uint64_t)a.denominator));
  return rational_whole(a.numerator / a.denominator - (a.numerator % a.denominator < 0));
}

static inline rational rational_ceiling(rational a) {
  return rational_negate(rational_floor(rational_negate(a)));
}

// The position within the cycle: a - floor(a).
static inline rational rational_fraction(rational a) {
  return rational_subtract(a, rational_floor(a));
}

// Negative, zero or positive.
static inline int rational_compare(rational a, rational b) {
  if (__builtin_expect(!a.denominator || !b.denominator, 0))
    return rational_compare_slowly(a, b);
  __int128 left = product_exact(a.numerator, b.denominator),
           right = product_exact(b.numerator, a.denominator);
  return (left > right) - (left < right);
}

static inline bool rational_less(rational a, rational b) {
  if (__builtin_expect(!a.denominator || !b.denominator, 0))
    return rational_compare_slowly(a, b) < 0;
  return product_exact(a.numerator, b.denominator) < product_exact(b.numerator, a.denominator);
}

static inline bool rational_equal(rational a, rational b) {
  if (__builtin_expect(!a.denominator || !b.denominator, 0))
    return rational_compare_slowly(a, b) == 0;
  return product_exact(a.numerator, b.denominator) == product_exact(b.numerator, a.denominator);
}

static inline int rational_sign(rational a) {
  return a.denominator ? (a.numerator > 0) - (a.numerator < 0) : mpq_sgn(a.big);
}

static inline rational rational_min(rational a, rational b) { return rational_less(b, a) ? b : a; }
static inline rational rational_max(rational a, rational b) { return rational_less(a, b) ? b : a; }

static inline bool rational_is_whole(rational a) { return rational_equal(a, rational_floor(a)); }

// In lowest terms.
rational rational_reduce(rational a);

// a - b * floor(a / b). Fails the guard when `b` is zero.
rational rational_modulo(rational a, rational b);

// floor(a), wrapped to 64 bits as Haskell's Int is.
int64_t rational_to_int(rational a);

double rational_to_double_slowly(rational a);

// The nearest double.
static inline double rational_to_double(rational a) {
  const int64_t exact = INT64_C(1) << 53;
  if (a.denominator && a.denominator <= exact && a.numerator <= exact && a.numerator >= -exact)
    return (double)a.numerator / (double)a.denominator;
  return rational_to_double_slowly(a);
}

// The double's exact value. Fails the guard for an infinity or NaN.
rational rational_from_double(double number);

// `out` is initialised here. Its limbs are the collector's, so nothing is ever cleared.
void rational_to_mpq(rational a, mpq_ptr out);

// `number` must be canonical, and must not be changed afterwards.
rational rational_from_mpq(mpq_srcptr number);

// Reads all of "3", "-1.25", "1e-2" or "3/4" exactly, whatever the locale; false for anything else.
bool rational_parse(const char *text, size_t length, rational *out);

// "3" or "3/4".
const char *rational_format(rational a);
