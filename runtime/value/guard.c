// Guards, and their checks of time, memory and stack.
//
// A guard is a setjmp, and a failure is a longjmp to it. Reading a clock at each step would be too
// slow, so work counts down `fuel` instead. When the fuel runs out, guard_poll refills it and
// checks the limits.
#include "runtime/value/guard.h"

#include <setjmp.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "platform/memory.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

enum {
  FUEL = 8192,              // about 0.1 ms of work: polls cost little, and limits are met closely
  STACK_MARGIN = 256 << 10, // for the frames between two checks, and for reporting
  SERIALS_PER_BATCH = 1 << 20,
};

// Most of the garbage in a collection comes from other work. So up to this many seconds of
// collecting are not counted against the work that happened to trigger it.
static const double max_uncounted_collection = 0.05;

typedef struct budget {
  const guard_limits *limits;
  bool timed; // the clock is first read at the first poll, so that short work never reads it
  double start, collection_start;
  size_t allocated_before;
} budget;

typedef struct guard {
  jmp_buf exit;
  struct guard *outer;
  budget *budget; // an outer guard's, if this one has no limits of its own; or NULL
  bool catches_limits;
  failure *failed;
} guard;

_Thread_local guard_meter guard_now;
static _Thread_local guard *innermost;
static _Thread_local void (*pause_function)(void);

static uintptr_t stack_end(void) {
  static _Thread_local uintptr_t end;
  if (!end) {
    uintptr_t lowest = memory_stack_end();
    end = lowest ? lowest + STACK_MARGIN : 0;
  }
  return end;
}

static uintptr_t stack_floor(size_t memory) {
  uintptr_t here = (uintptr_t)__builtin_frame_address(0), end = stack_end();
  return memory && here > end + memory / 4 ? here - memory / 4 : end;
}

static uint64_t new_serial(void) {
  static atomic_uint_fast64_t taken;
  static _Thread_local uint64_t next;
  if (next % SERIALS_PER_BATCH == 0)
    next = atomic_fetch_add(&taken, SERIALS_PER_BATCH) + 1;
  return next++;
}

bool guard_run(const guard_limits *limits, void (*work)(void *), void *data, failure *failed) {
  const guard_meter before = guard_now;
  budget own = {.limits = limits,
                .allocated_before = before.allocated - (limits ? limits->taken : 0)};
  guard self;
  self.outer = innermost;
  self.catches_limits = limits || !innermost;
  self.budget = limits ? &own : innermost ? innermost->budget : NULL;
  self.failed = failed;
  if (self.catches_limits) {
    guard_now.fuel = FUEL;
    guard_now.stack_floor = stack_floor(limits ? limits->memory : 0);
  }
  if (limits && limits->interpreter)
    guard_now.interpreter = limits->interpreter;
  guard_now.serial = new_serial();
  innermost = &self;
  volatile bool finished = false;
  if (_setjmp(self.exit) == 0) {
    work(data);
    finished = true;
  }
  innermost = self.outer;
  // Make the outer guard poll soon. Otherwise a loop around this guard would get new fuel in each
  // round, and would never reach its own limits.
  if (limits && innermost)
    guard_now.fuel = 0;
  guard_now.stack_floor = before.stack_floor;
  guard_now.place = before.place;
  guard_now.serial = before.serial;
  guard_now.reader = before.reader;
  guard_now.interpreter = before.interpreter;
  guard_now.epoch = before.epoch;
  return finished;
}

bool guard_run_reporting(const guard_limits *limits, void (*work)(void *), void *data) {
  failure failed;
  bool done = guard_run(limits, work, data, &failed);
  if (!done)
    failure_report(&failed);
  return done;
}

void guard_raise(failure what) {
  if (!what.place.source || what.place.source->is_library)
    what.place = guard_now.place ? *guard_now.place : what.place;
  guard *catcher = innermost;
  while (catcher && what.kind != FAILURE_ERROR && !catcher->catches_limits)
    catcher = catcher->outer;
  if (!catcher) {
    failure_report(&what);
    abort();
  }
  *catcher->failed = what;
  _longjmp(catcher->exit, 1);
}

PRINTF_LIKE(1, 0) static const char *format_message(const char *format, va_list arguments) {
  guard_now.fuel = INT32_MAX; // formatting the message must not fail
  buffer message = {0};
  buffer_vprintf(&message, format, arguments);
  guard_now.fuel = FUEL;
  return buffer_string(&message);
}

void guard_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = format_message(format, arguments);
  va_end(arguments);
  guard_raise((failure){.message = message});
}

void guard_fail_at(place where, const char *hint, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = format_message(format, arguments);
  va_end(arguments);
  guard_raise((failure){.place = where, .message = message, .hint = hint});
}

void guard_exceed(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = format_message(format, arguments);
  va_end(arguments);
  guard_raise((failure){.kind = FAILURE_LIMIT, .message = message});
}

static void check_time(budget *own) {
  double now = clock_thread_time();
  if (!own->timed) {
    own->timed = true;
    own->start = now;
    own->collection_start = heap_collection_time();
  }
  double collecting = heap_collection_time() - own->collection_start;
  double spent = now - own->start -
                 (collecting < max_uncounted_collection ? collecting : max_uncounted_collection);
  if (spent <= own->limits->seconds)
    return;
  if (own->limits->too_slow)
    guard_exceed("%s", own->limits->too_slow);
  guard_exceed("this did not finish within the time limit of %g s (--time-limit)",
               own->limits->seconds);
}

failure guard_memory_failure(size_t limit) {
  guard_now.fuel = INT32_MAX; // as in format_message
  const char *message = string_format(
      "this needs more than the memory limit of %zu MiB (--memory-limit)", limit >> 20);
  guard_now.fuel = FUEL;
  return (failure){.kind = FAILURE_LIMIT, .message = message};
}

// The heap is shared, so a full heap stops only work that has itself allocated much: more than an
// eighth of the limit for a playing slot, and more than half of it for a statement. When the heap
// is twice over the limit, a statement may allocate only 1/64 of the limit.
static void check_memory(const budget *own, size_t request) {
  size_t limit = own->limits->memory;
  size_t divisor = guard_now.reader ? 8 : heap_live_bytes() > 2 * limit ? 64 : 2;
  bool is_large_user = guard_now.allocated - own->allocated_before > limit / divisor;
  if (request <= limit && !(is_large_user && heap_live_bytes() + request > limit))
    return;
  if (request <= limit && heap_live_bytes() > guard_now.allocated - own->allocated_before) {
    heap_collect(); // the live size may still count garbage from earlier work
    if (heap_live_bytes() + request <= limit)
      return;
  }
  guard_raise(guard_memory_failure(limit));
}

void guard_set_pause(void (*pause)(void)) { pause_function = pause; }

static void pause_outside_guards(void) {
  const guard_meter meter = guard_now;
  guard *paused = innermost;
  guard_now = (guard_meter){0};
  innermost = NULL;
  pause_function();
  guard_now = meter;
  innermost = paused;
}

void guard_poll(size_t request) {
  guard_now.fuel = FUEL;
  if (!innermost)
    return;
  if (pause_function)
    pause_outside_guards();
  if ((uintptr_t)__builtin_frame_address(0) < guard_now.stack_floor)
    guard_exceed("this recursion went too deep for the memory limit (--memory-limit); "
                 "does it ever end?");
  budget *own = innermost->budget;
  if (!own)
    return;
  if (own->limits->interrupt && *own->limits->interrupt)
    guard_raise((failure){.kind = FAILURE_INTERRUPTED, .message = "interrupted"});
  if (own->limits->seconds > 0)
    check_time(own);
  if (own->limits->memory)
    check_memory(own, request);
}

void guard_long_step(void) {
  if (innermost && innermost->budget && innermost->budget->limits->refuses_long_steps)
    guard_exceed("there is no time for this");
  guard_poll(0);
}
