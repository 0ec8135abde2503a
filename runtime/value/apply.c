// Calling functions and forcing thunks.
//
// A function that gets too few arguments becomes a partial application. One that gets too many is
// called with those that it takes, and its result is applied to the rest.
//
// Tail calls use a trampoline: a function's code stores the call and returns KIND_TAIL_CALL, and
// its caller makes that call in a loop. So a loop that is written as a recursion uses no stack.
//
// A thunk records the serial of the guard under which it is being evaluated. If it is forced again
// under the same guard, it depends on itself, which is an error.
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
  value arguments[MAX_TAIL_CALL_ARGUMENTS];
} call;

// Where tail_call stores its call. It points into the stack frame of the running code's caller,
// where the collector can see it. A function that catches a failure with guard_run must not make a
// tail call afterwards.
static _Thread_local call *next_call;

// Special values of a thunk's `runner`, which is otherwise a guard's serial or epoch.
static const uint64_t storing_result = UINT64_MAX, redirected = UINT64_MAX - 1;

value tail_call(value callee, int count, const value *arguments) {
  if (count > MAX_TAIL_CALL_ARGUMENTS)
    return apply(callee, count, heap_copy(arguments, (size_t)count * sizeof(value)));
  call *next = next_call;
  next->callee = callee;
  next->count = count;
  for (int i = 0; i < count; i++)
    next->arguments[i] = arguments[i];
  return (value){.tag = -KIND_TAIL_CALL};
}

static const function *application_new(value (*code)(const function *, value *), int arity,
                                       value callee, int count, const value *arguments) {
  application *partial = heap_new(sizeof *partial + (size_t)count * sizeof(value));
  *partial = (application){{code, arity}, callee, count};
  memcpy(partial->arguments, arguments, (size_t)count * sizeof(value));
  return &partial->base;
}

static value call_application(const function *self, value *more) {
  const application *partial = (const application *)self;
  int count = partial->count + self->arity;
  value all[count];
  memcpy(all, partial->arguments, (size_t)partial->count * sizeof(value));
  for (int i = 0; i < self->arity; i++)
    all[partial->count + i] = more[i];
  return tail_call(partial->callee, count, all);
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
static value run_tail_calls(call *next) {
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
  result = has_kind(result, KIND_TAIL_CALL) ? run_tail_calls(&next) : force(result);
  guard_note(caller);
  return result;
}

value apply(value callee, int count, value *arguments) {
  callee = force(callee);
  while (count > 0) {
    int arity = callee.function->arity;
    if (count < arity)
      return from_function(
          application_new(call_application, arity - count, callee, count, arguments));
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
  return value_suspend(application_new(call_application, 0, callee, count, arguments));
}

bool value_is_being_forced(value v) {
  if (!has_kind(v, KIND_THUNK) || !guard_now.serial)
    return false;
  uint64_t runner = atomic_load_explicit(&v.thunk->runner, memory_order_relaxed);
  if (runner != redirected)
    return runner == guard_now.serial;
  const function *choose = v.thunk->pending;
  return value_is_being_forced(choose->code(choose, NULL));
}

// Pure work can keep memory alive after it ends only by evaluating a thunk that existed before it
// began. So what is allocated for such a thunk is counted in `retained_bytes`.
__attribute__((noinline)) static value run_older_thunk(const function *work) {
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
  value result = is_older ? run_older_thunk(work) : run(work, NULL);
  if (atomic_exchange(&suspended->runner, storing_result) != storing_result) {
    suspended->result = result;
    atomic_store_explicit(&suspended->pending, NULL, memory_order_release);
  }
  return result;
}
