// What every unit test starts with: cmocka, and seeded random numbers for property tests.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// SplitMix64.
static inline uint64_t random_bits(uint64_t *seed) {
  uint64_t bits = *seed += UINT64_C(0x9e3779b97f4a7c15);
  bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
  return bits ^ (bits >> 31);
}

// From `least` to `most`, both included.
static inline int64_t random_between(uint64_t *seed, int64_t least, int64_t most) {
  return least + (int64_t)(random_bits(seed) % (uint64_t)(most - least + 1));
}
