// Products of 64-bit integers. A 32-bit target needs a slow library call to find all 128 bits, so
// there small factors are tried first.
#pragma once

#include <stdbool.h>
#include <stdint.h>

static inline bool product_is_narrow(int64_t a, int64_t b) {
  const uint64_t half = UINT64_C(1) << 31;
  return sizeof(void *) < 8 &&
         __builtin_expect(!((((uint64_t)a + half) | ((uint64_t)b + half)) >> 32), 1);
}

static inline bool product_overflows(int64_t a, int64_t b, int64_t *product) {
  if (!product_is_narrow(a, b))
    return __builtin_mul_overflow(a, b, product);
  *product = a * b;
  return false;
}

static inline __int128 product_exact(int64_t a, int64_t b) {
  return product_is_narrow(a, b) ? (__int128)(a * b) : (__int128)a * b;
}
