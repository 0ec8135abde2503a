// The nodes of the closure tree, and the function objects that run them.
#include "lang/compile/code.h"

#include <string.h>

#include "runtime/scheduler/sequencer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/memo.h"

// Larger frames and argument lists go on the heap, so that one call cannot overflow the stack
// before the next check.
enum { MAX_ON_STACK = 256 };

typedef struct {
  function base;
  const routine *routine;
  value captured[];
} closure;

static value enter_closure(const function *self, value *arguments) {
  const closure *entered = (const closure *)self;
  const routine *r = entered->routine;
  bool fits = r->frame_size <= MAX_ON_STACK;
  value stacked[fits ? r->frame_size + 1 : 1];
  memset(stacked, 0, sizeof stacked);
  value *frame = fits ? stacked : heap_new_array((size_t)r->frame_size, sizeof(value));
  for (int i = 0; i < r->arity; i++) {
    frame[i] = arguments[i];
    arguments[i].opaque = NULL; // or the caller would keep a long list alive while it is walked
  }
  for (size_t i = 0; i < r->capture_count; i++)
    frame[r->captures[i].to] = entered->captured[i];
  return r->body->run(r->body, frame);
}

static closure *closure_new(const routine *r) {
  closure *made = heap_new(sizeof *made + r->capture_count * sizeof(value));
  *made = (closure){{enter_closure, r->arity}, r};
  return made;
}

static void closure_fill(closure *made, const value *frame) {
  for (size_t i = 0; i < made->routine->capture_count; i++)
    made->captured[i] = frame[made->routine->captures[i].from];
}

static value function_or_thunk(const function *made) {
  return made->arity ? from_function(made) : value_suspend(made);
}

value routine_value(const routine *closed) { return function_or_thunk(&closure_new(closed)->base); }

value routine_memo(const routine *closed) {
  return closed->arity ? routine_value(closed) : memo_new(&closure_new(closed)->base);
}

// Most nodes need only a few of these.
typedef struct {
  code base;
  const code *first;
  codes rest;
  union {
    value constant;
    int slot;
    const routine *routine;
    const constructor *constructor;
    const primitive *primitive;
    const char *message;
    uint64_t fingerprint;
    struct {
      const let_item *items;
      size_t count;
    } let;
  };
  place place;
} operands;

static const code *make(operands model) { return heap_copy(&model, sizeof model); }

static const operands *operands_of(const code *self) { return (const operands *)self; }

static value run(const code *part, value *frame) { return part->run(part, frame); }

static value run_constant(const code *self, value *frame) {
  (void)frame;
  return operands_of(self)->constant;
}

const code *code_constant(value constant) {
  return make((operands){{run_constant}, .constant = constant});
}

static value run_slot(const code *self, value *frame) { return frame[operands_of(self)->slot]; }

const code *code_slot(int slot) { return make((operands){{run_slot}, .slot = slot}); }

static value run_closure(const code *self, value *frame) {
  closure *made = closure_new(operands_of(self)->routine);
  closure_fill(made, frame);
  return function_or_thunk(&made->base);
}

const code *code_closure(const routine *made) {
  // A thunk is made afresh each time, or its result would be kept for as long as the code is.
  if (made->arity > 0 && made->capture_count == 0)
    return code_constant(routine_value(made));
  return make((operands){{run_closure}, .routine = made});
}

static value *run_all(codes parts, value *frame, value *stacked) {
  guard_descend();
  value *results =
      parts.count <= MAX_ON_STACK ? stacked : heap_new_array(parts.count, sizeof(value));
  for (size_t i = 0; i < parts.count; i++)
    results[i] = run(parts.items[i], frame);
  return results;
}

static size_t room_for(codes parts) {
  return parts.count && parts.count <= MAX_ON_STACK ? parts.count : 1;
}

static inline value run_call(const operands *o, value *frame, value (*call)(value, int, value *)) {
  value stacked[room_for(o->rest)];
  value *arguments = run_all(o->rest, frame, stacked), callee = run(o->first, frame);
  if (o->place.source)
    guard_note(&o->place);
  return call(callee, (int)o->rest.count, arguments);
}

// The collector treats stale data on the stack as pointers. A stale pointer to the head of a long
// list would keep the whole list alive.
static value call_in_tail(value callee, int count, value *arguments) {
  value result = tail_call(callee, count, arguments);
  memset(arguments, 0, (size_t)count * sizeof(value));
  __asm__ volatile("" : : "r"(arguments) : "memory"); // or the compiler would drop the memset
  return result;
}

static value run_apply(const code *self, value *frame) {
  return run_call(operands_of(self), frame, apply);
}

static value run_tail_apply(const code *self, value *frame) {
  return run_call(operands_of(self), frame, call_in_tail);
}

static place if_users(place where) {
  return where.source && !where.source->is_library ? where : (place){0};
}

const code *code_apply(const code *callee, codes arguments, bool is_tail, place where) {
  return make((operands){
      {is_tail ? run_tail_apply : run_apply}, callee, arguments, .place = if_users(where)});
}

static value run_strict_call(const code *self, value *frame) {
  guard_descend();
  const operands *o = operands_of(self);
  const place *here = o->place.source ? &o->place : guard_now.place;
  value arguments[MAX_STRICT_ARGUMENTS];
  guard_note(here);
  for (size_t i = 0; i < o->rest.count; i++) {
    arguments[i] = force(run(o->rest.items[i], frame));
    guard_note(here);
  }
  return o->primitive->code(arguments);
}

const code *code_strict_call(const primitive *callee, codes arguments, place where) {
  return make((operands){
      {run_strict_call}, NULL, arguments, .primitive = callee, .place = if_users(where)});
}

static value construct(const constructor *which, const value *fields) {
  bool is_cons = which->arity == 2 && which->name && strcmp(which->name, ":") == 0;
  return is_cons ? list_prepend(fields[0], fields[1]) : data_new(which, fields);
}

static value run_construct(const code *self, value *frame) {
  const operands *o = operands_of(self);
  value stacked[room_for(o->rest)];
  return data_new(o->constructor, run_all(o->rest, frame, stacked));
}

const code *code_construct(const constructor *which, codes fields) {
  return make((operands){{run_construct}, NULL, fields, .constructor = which});
}

static value run_list(const code *self, value *frame) {
  guard_descend();
  const operands *o = operands_of(self);
  value list = run(o->first, frame);
  for (size_t i = o->rest.count; i-- > 0;)
    list = list_prepend(run(o->rest.items[i], frame), list);
  return list;
}

const code *code_list(codes items, const code *tail) {
  return make((operands){{run_list}, tail, items});
}

static value run_if(const code *self, value *frame) {
  guard_descend();
  const operands *o = operands_of(self);
  return run(o->rest.items[to_bool(run(o->first, frame))], frame);
}

const code *code_if(const code *condition, const code *yes, const code *no) {
  const code *branches[] = {no, yes};
  return make((operands){{run_if}, condition, {heap_copy(branches, sizeof branches), 2}});
}

static value run_let(const code *self, value *frame) {
  guard_descend();
  const operands *o = operands_of(self);
  for (size_t i = 0; i < o->let.count; i++)
    frame[o->let.items[i].slot] = routine_value(o->let.items[i].routine);
  for (size_t i = 0; i < o->let.count; i++) {
    value made = frame[o->let.items[i].slot];
    closure_fill((closure *)(has_kind(made, KIND_THUNK) ? made.thunk->pending : made.function),
                 frame);
  }
  return run(o->first, frame);
}

const code *code_let(const let_item *items, size_t count, const code *body) {
  return count ? make((operands){{run_let}, body, .let = {items, count}}) : body;
}

static value run_store(const code *self, value *frame) {
  guard_descend();
  const operands *o = operands_of(self);
  frame[o->slot] = run(o->rest.items[0], frame);
  return run(o->first, frame);
}

const code *code_store(int slot, const code *stored, const code *body) {
  return make(
      (operands){{run_store}, body, {heap_copy(&stored, sizeof(const code *)), 1}, .slot = slot});
}

static value run_failure(const code *self, value *frame) {
  (void)frame;
  guard_fail_at(operands_of(self)->place, NULL, "%s", operands_of(self)->message);
}

const code *code_failure(place where, const char *message) {
  return make((operands){{run_failure}, .message = message, .place = where});
}

typedef struct {
  function base;
  const operands *origin;
  value action;
} marked_action;

static value enter_marked(const function *self, value *unit) {
  const marked_action *marked = (const marked_action *)self;
  sequencer_set_origin(sequencer_current(), marked->origin->fingerprint, marked->origin->place);
  guard_note(&marked->origin->place);
  return tail_call(marked->action, 1, unit);
}

static value run_origin(const code *self, value *frame) {
  marked_action marked = {
      {enter_marked, 1}, operands_of(self), run(operands_of(self)->first, frame)};
  return from_function(heap_copy(&marked, sizeof marked));
}

const code *code_origin(uint64_t fingerprint, place where, const code *action) {
  return make((operands){{run_origin}, action, .fingerprint = fingerprint, .place = where});
}

typedef struct {
  function base;
  const constructor *constructor;
  const primitive *primitive;
  const type *used_at;
} built_in;

static value enter_constructor(const function *self, value *fields) {
  return construct(((const built_in *)self)->constructor, fields);
}

value constructor_function(const constructor *which) {
  if (which->arity == 0)
    return data_new(which, NULL);
  return from_function(
      heap_copy(&(built_in){{enter_constructor, which->arity}, which}, sizeof(built_in)));
}

static value enter_primitive(const function *self, value *arguments) {
  return ((const built_in *)self)->primitive->code(arguments);
}

static value enter_typed_primitive(const function *self, value *arguments) {
  const built_in *called = (const built_in *)self;
  value all[self->arity + 1];
  all[0] = from_opaque((void *)called->used_at);
  for (int i = 0; i < self->arity; i++) {
    all[i + 1] = arguments[i];
    arguments[i].opaque = NULL; // as for a closure
  }
  return called->primitive->code(all);
}

const primitive *strict_primitive(value callee, size_t count) {
  if (!has_kind(callee, KIND_FUNCTION) || callee.function->code != enter_primitive)
    return NULL;
  const primitive *which = ((const built_in *)callee.function)->primitive;
  return which->strict && (size_t)which->arity == count ? which : NULL;
}

value primitive_value(const primitive *which, const type *used_at) {
  built_in made = {
      {which->typed ? enter_typed_primitive : enter_primitive, which->arity}, NULL, which, used_at};
  return function_or_thunk(heap_copy(&made, sizeof made));
}
