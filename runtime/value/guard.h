// The protected boundary: users' code runs under a guard, which meters its time, memory and stack,
// and to which any error unwinds. Code under a guard therefore holds no lock and owns nothing that
// the collector will not free.
//
// The innermost guard belongs to the thread, as errno does, because even a division may fail.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/base/log.h"
#include "runtime/value/place.h"

// What belongs to one interpreter, and is needed by code that is not passed anything else of it.
// The guard carries it, so several interpreters can live in one process.
typedef struct {
  bool samples_at_midpoint; // signals are sampled in the middle of a span, not at its start
  int max_nesting;          // of brackets in mini-notation; 0 for the default
  // Whether a pattern has been built that drives a control bus. A bus follows events that have no
  // onset. Those cost more to query, so the scheduler asks for them only once this is set.
  atomic_bool uses_buses;
} interpreter_state;

// A zero or NULL sets no limit.
typedef struct {
  double seconds;          // of processor time, so that a stalled machine blames nobody
  size_t memory;           // bytes of live heap; the stack may take a quarter as much again
  atomic_bool *interrupt;  // stops the work when it becomes true
  const char *too_slow;    // replaces the usual message for running out of time
  size_t taken;            // bytes already taken by a larger task that this work is a part of
  bool refuses_long_steps; // not even one long step may be begun; see guard_long_step
  interpreter_state *interpreter; // NULL for that of the enclosing guard
} guard_limits;

// Runs `work`; false if it failed, and then `*failed` says why. With NULL for limits, the work
// shares those of the enclosing guard, and only plain errors are caught here.
bool guard_run(const guard_limits *limits, void (*work)(void *), void *data, failure *failed);

// The same, but a failure is reported.
bool guard_run_reporting(const guard_limits *limits, void (*work)(void *), void *data);

// Unwinds with an error: at the latest place noted, or at a given one with a hint (or NULL).
_Noreturn void guard_fail(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void guard_fail_at(place where, const char *hint, const char *format, ...)
    PRINTF_LIKE(3, 4);

// Unwinds because a limit was reached; the message names the limit.
_Noreturn void guard_exceed(const char *format, ...) PRINTF_LIKE(1, 2);

_Noreturn void guard_raise(failure what);

// What is said of work that needs more than so many bytes.
failure guard_memory_failure(size_t limit);

// For a host with no threads: guarded work on this thread calls `pause` many times a millisecond.
// It runs as if outside any guard, so it may do what another thread would, such as the scheduler's.
void guard_set_pause(void (*pause)(void));

// What the inline checks below need. Outside any guard, they never fail.
typedef struct {
  int64_t fuel; // steps until the next look at the clock
  size_t allocated;
  uintptr_t stack_floor;
  const place *place;    // the user's code that ran last, or NULL
  uint64_t serial;       // differs for every guard_run, on any thread
  const void *reader;    // see guard_attribute
  uint64_t epoch;        // what new thunks are marked with, while they would not outlast the work
  size_t retained_bytes; // at least the bytes that attributed work has added to lasting values
  interpreter_state *interpreter; // or NULL
} guard_meter;

extern _Thread_local guard_meter guard_now;

void guard_poll(size_t request);

// Call in every loop whose length a user decides, unless it allocates.
static inline void guard_step(void) {
  if (__builtin_expect(--guard_now.fuel < 0, 0))
    guard_poll(0);
}

// Call in every recursion whose depth a user decides. It includes a step.
static inline void guard_descend(void) {
  bool deep = (uintptr_t)__builtin_frame_address(0) < guard_now.stack_floor;
  if (__builtin_expect(--guard_now.fuel < 0 || deep, 0))
    guard_poll(0);
}

// Call before a step that cannot be cut short, and may take milliseconds.
void guard_long_step(void);

// Accounts for memory about to be taken.
static inline void guard_charge(size_t bytes) {
  guard_now.allocated += bytes;
  guard_now.fuel -= (int64_t)(1 + bytes / 64);
  if (__builtin_expect(guard_now.fuel < 0, 0))
    guard_poll(bytes);
}

// The same, if it needs no look at the limits; otherwise false, and nothing is accounted for.
static inline bool guard_try_charge(size_t bytes) {
  int64_t left = guard_now.fuel - (int64_t)(1 + bytes / 64);
  if (left < 0)
    return false;
  guard_now.fuel = left;
  guard_now.allocated += bytes;
  return true;
}

// For the rest of the running guard, notes who reads each definition and counts `retained_bytes`.
static inline void guard_attribute(const void *reader) {
  guard_now.reader = reader;
  guard_now.epoch = guard_now.serial | UINT64_C(1) << 63;
}

// Notes where an error would be shown. The collector does not see the note, so something else must
// keep the place alive until the guard ends.
static inline void guard_note(const place *where) { guard_now.place = where; }
