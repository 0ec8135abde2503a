// Random numbers that depend on time alone, so that a pattern makes the same choices whenever and
// however it is asked. They are Tidal's, bit for bit.
#pragma once

#include "runtime/value/rational.h"

// The generator's state at a time. It comes round again after 300 cycles.
int64_t random_seed(rational time);
int64_t random_seed_of_double(double time);

// The state that follows another.
static inline int64_t random_next(int64_t seed) {
  seed ^= (int64_t)((uint64_t)seed << 13);
  seed ^= seed >> 17;
  return seed ^ (int64_t)((uint64_t)seed << 5);
}

enum { RANDOM_BITS = 29 };

// A state as a number from 0 up to 1.
static inline double random_unit(int64_t seed) {
  return (double)(seed & ((1 << RANDOM_BITS) - 1)) / (1 << RANDOM_BITS);
}

// `rand` at a time.
double random_at(rational time);
double random_at_double(double time);

// The state that starts a run of numbers, as for a shuffle.
int64_t random_run_seed(rational time);
