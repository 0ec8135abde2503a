// Calling functions and forcing thunks.
#include <string.h>

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/value.h"

// A function with some arguments: too few to call it, or (in a thunk) not needed yet.
typedef struct {
  function base;
  value callee;
  int count;
  value arguments[];
} application;

typedef struct {
  value callee;
  int count;
  value arguments[TAIL_CALL_ARGUMENTS];
} call;

// Where tail_call leaves its call: on the stack of the running code's caller, in the collector's
// sight. A function that catches a failure with guard_run must not make a tail call afterwards.
static _Thread_local call *next_call;

// What a thunk's `runner` may be besides a guard's serial, or the guard's `birthmark`.
static const uint64_t storing_result = UINT64_MAX, redirected = UINT64_MAX - 1;

value tail_call(value callee, int count, const value *arguments) {
  if (count > TAIL_CALL_ARGUMENTS)
    return apply(callee, count, heap_copy(arguments, (size_t)count * sizeof(value)));
  call *next = next_call;
  next->callee = callee;
  next->count = count;
  for (int i = 0; i < count; i++)
    next->arguments[i] = arguments[i];
  return (value){.tag = -KIND_TAIL_CALL};
}

static const function *hold(value (*code)(const function *, value *), int arity, value callee,
                            int count, const value *arguments) {
  application *held = heap_new(sizeof *held + (size_t)count * sizeof(value));
  *held = (application){{code, arity}, callee, count};
  memcpy(held->arguments, arguments, (size_t)count * sizeof(value));
  return &held->base;
}

static value complete(const function *self, value *more) {
  const application *held = (const application *)self;
  int count = held->count + self->arity;
  value all[count];
  memcpy(all, held->arguments, (size_t)held->count * sizeof(value));
  for (int i = 0; i < self->arity; i++)
    all[held->count + i] = more[i];
  return tail_call(held->callee, count, all);
}

// Runs a function's code. A tail call that it makes is left in `next`.
static inline value enter(const function *callee, value *arguments, call *next) {
  call *outer = next_call;
  next_call = next;
  value result = callee->code(callee, arguments);
  next_call = outer;
  return result;
}

// Makes the call in `next`, and each tail call that follows from it.
static value bounce(call *next) {
  for (;;) {
    guard_step();
    value callee = force(next->callee);
    if (callee.function->arity != next->count) {
      if (callee.function->arity > next->count)
        return apply(callee, next->count, next->arguments);
      int used = callee.function->arity;
      next->callee = apply(callee, used, next->arguments);
      next->count -= used;
      memmove(next->arguments, next->arguments + used, (size_t)next->count * sizeof(value));
      continue;
    }
    value result = enter(callee.function, next->arguments, next);
    if (!has_kind(result, KIND_TAIL_CALL))
      return force(result);
  }
}

static inline value run(const function *callee, value *arguments) {
  guard_descend();
  call next;
  const place *caller = guard_now.place;
  value result = enter(callee, arguments, &next);
  result = has_kind(result, KIND_TAIL_CALL) ? bounce(&next) : force(result);
  guard_note(caller);
  return result;
}

value apply(value callee, int count, value *arguments) {
  callee = force(callee);
  while (count > 0) {
    int arity = callee.function->arity;
    if (count < arity)
      return from_function(hold(complete, arity - count, callee, count, arguments));
    callee = run(callee.function, arguments);
    arguments += arity;
    count -= arity;
  }
  return callee;
}

value value_suspend(const function *work) {
  thunk *suspended = heap_new(sizeof *suspended);
  atomic_init(&suspended->pending, work);
  atomic_init(&suspended->runner, guard_now.epoch);
  return from_thunk(suspended);
}

value value_redirect(const function *choose) {
  value made = value_suspend(choose);
  atomic_init(&made.thunk->runner, redirected);
  return made;
}

value apply_later(value callee, int count, const value *arguments) {
  return value_suspend(hold(complete, 0, callee, count, arguments));
}

bool value_is_under_way(value v) {
  if (!has_kind(v, KIND_THUNK) || !guard_now.serial)
    return false;
  uint64_t runner = atomic_load_explicit(&v.thunk->runner, memory_order_relaxed);
  if (runner != redirected)
    return runner == guard_now.serial;
  const function *choose = v.thunk->pending;
  return value_is_under_way(choose->code(choose, NULL));
}

// Only through a thunk that is older than itself can pure work leave anything behind.
__attribute__((noinline)) static value run_older(const function *work) {
  uint64_t epoch = guard_now.epoch;
  size_t before = guard_now.allocated;
  guard_now.epoch = 0;
  value result = run(work, NULL);
  guard_now.epoch = epoch;
  guard_now.retained_bytes += guard_now.allocated - before;
  return result;
}

value thunk_force(thunk *suspended) {
  const function *work = atomic_load_explicit(&suspended->pending, memory_order_acquire);
  if (!work)
    return suspended->result;
  uint64_t runner = atomic_load_explicit(&suspended->runner, memory_order_relaxed);
  if (runner == redirected)
    return force(work->code(work, NULL));
  bool is_older = guard_now.epoch && runner != guard_now.epoch;
  if (runner == guard_now.serial && runner)
    guard_fail("this value is defined in terms of itself, so working it out would never end");
  if (runner != storing_result)
    atomic_compare_exchange_strong(&suspended->runner, &runner, guard_now.serial);
  value result = is_older ? run_older(work) : run(work, NULL);
  if (atomic_exchange(&suspended->runner, storing_result) != storing_result) {
    suspended->result = result;
    atomic_store_explicit(&suspended->pending, NULL, memory_order_release);
  }
  return result;
}
