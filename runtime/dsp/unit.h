// Unit generators: oscillators, filters, delays and the like, as functions that give one block.
//
// A graph of them is written as plain expressions, in a function that is called once for each
// block:
//
//   return filter(u, LOW_PASS, 800, 1, saw(u, hertz, 0) + sine(u, 2 * hertz, 0));
//
// Each call takes the next state from a list. So the function must call the same generators in the
// same order every time; it may only leave out the last ones for good. The list is made by a trial
// run on a thread that may allocate; after that, running the graph allocates nothing. States start
// as zeros.
#pragma once

#include <setjmp.h>
#include <stddef.h>

#include "runtime/dsp/block.h"

typedef struct unit {
  struct unit *next;
  size_t size;
  _Alignas(16) char state[];
} unit;

// The states of one graph. It starts with only `rate` and `seed` set.
typedef struct {
  double rate;
  uint64_t seed;
  int64_t age; // frames before this block
  unit *first, **next;
  jmp_buf *trial; // set during the trial run
} units;

// Makes the states, by running `graph` once. False if there is no memory.
bool units_prepare(units *u, void (*graph)(void *data), void *data);
void units_free(units *u);

// Takes the graph back to its start.
void units_reset(units *u);

// Call it after each block.
static inline void units_advance(units *u) {
  u->next = &u->first;
  u->age += BLOCK;
}

// The memory that the states take, and a rough measure of the work for one block.
size_t units_bytes(const units *u);
size_t units_work(const units *u);

void units_add(units *u, size_t size);

// The next state. `size` counts only in the trial run.
static inline void *unit_state(units *u, size_t size) {
  if (u->trial)
    units_add(u, size);
  unit *current = *u->next;
  u->next = &current->next;
  return current->state;
}

#define UNIT_STATE(u, type) ((type *)unit_state(u, sizeof(type)))

static inline size_t unit_size(const void *state) {
  return ((const unit *)((const char *)state - offsetof(unit, state)))->size;
}

// Seconds at the start of this block, and of the next.
static inline double time_now(const units *u) { return (double)u->age / u->rate; }
static inline double time_next(const units *u) { return (double)(u->age + BLOCK) / u->rate; }
