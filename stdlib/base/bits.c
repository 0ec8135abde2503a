// Primitives for the bits of whole numbers, which are in two's complement whatever their size.
#include "runtime/value/arithmetic.h"
#include "stdlib/primitives.h"

// An Int, or an Integer that fits in one; a Bool is a number of one bit.
static bool is_word(value number) { return !has_kind(number, KIND_BIG); }

static value combine_slowly(void (*combine)(mpz_ptr, mpz_srcptr, mpz_srcptr), value a, value b) {
  mpq_t left, right;
  rational_to_mpq(number_to_rational(a), left);
  rational_to_mpq(number_to_rational(b), right);
  combine(mpq_numref(left), mpq_numref(left), mpq_numref(right));
  return number_from_rational(KIND_INTEGER, rational_from_mpq(left));
}

static value bits_and(value *arguments) {
  value a = force(arguments[0]), b = force(arguments[1]);
  return is_word(a) && is_word(b) ? (value){.integer = a.integer & b.integer, .tag = a.tag}
                                  : combine_slowly(mpz_and, a, b);
}

static value bits_or(value *arguments) {
  value a = force(arguments[0]), b = force(arguments[1]);
  return is_word(a) && is_word(b) ? (value){.integer = a.integer | b.integer, .tag = a.tag}
                                  : combine_slowly(mpz_ior, a, b);
}

static value bits_xor(value *arguments) {
  value a = force(arguments[0]), b = force(arguments[1]);
  return is_word(a) && is_word(b) ? (value){.integer = a.integer ^ b.integer, .tag = a.tag}
                                  : combine_slowly(mpz_xor, a, b);
}

static value complement(value *arguments) {
  value a = force(arguments[0]);
  value ones = has_kind(a, KIND_BOOL) ? from_bool(true) : from_integer(-1);
  return bits_xor((value[]){a, ones});
}

static value shift(value *arguments) {
  value a = force(arguments[0]);
  int64_t places = to_int(arguments[1]);
  if (has_kind(a, KIND_BOOL))
    return from_bool(a.integer && places == 0);
  if (is_word(a) && places <= 0)
    return (value){.integer = a.integer >> (places < -63 ? 63 : -places), .tag = a.tag};
  if (has_kind(a, KIND_INT))
    return from_int(places > 63 ? 0 : (int64_t)((uint64_t)a.integer << places));
  mpq_t number;
  rational_to_mpq(number_to_rational(a), number);
  mpz_ptr bits = mpq_numref(number);
  if (places <= 0) {
    // An mp_bitcnt_t may have 32 bits, and no number has more than MAX_NUMBER_BITS to shift out.
    int64_t distance = places < -MAX_NUMBER_BITS ? MAX_NUMBER_BITS : -places;
    mpz_fdiv_q_2exp(bits, bits, (mp_bitcnt_t)distance);
  } else if (mpz_sgn(bits) != 0) {
    number_check_size((double)mpz_sizeinbase(bits, 2) + (double)places);
    mpz_mul_2exp(bits, bits, (mp_bitcnt_t)places);
  }
  return number_from_rational(KIND_INTEGER, rational_from_mpq(number));
}

// A negative Integer has infinitely many set bits, so Haskell gives the count for its magnitude,
// negated.
static value count_bits(value *arguments) {
  value a = force(arguments[0]);
  if (has_kind(a, KIND_INT) || has_kind(a, KIND_BOOL))
    return from_int(__builtin_popcountll((uint64_t)a.integer));
  mpq_t number;
  rational_to_mpq(number_to_rational(a), number);
  int64_t sign = mpq_sgn(number);
  mpq_abs(number, number);
  return from_int(sign * (int64_t)mpz_popcount(mpq_numref(number)));
}

const primitive bits_primitives[] = {
    {"bitsAnd", 2, bits_and},
    {"bitsOr", 2, bits_or},
    {"bitsXor", 2, bits_xor},
    {"complement", 1, complement},
    {"bitsShift", 2, shift},
    {"popCount", 1, count_bits},
    {0},
};
