// The closure tree that code is compiled to. Each node is a C function with its operands, run
// against a frame: an array, on the stack, of one call's arguments, captured values and locals.
#pragma once

#include "lang/compile/primitive.h"
#include "runtime/value/place.h"

typedef struct code code;

// The result may be a thunk, and for a node in tail position a tail call.
struct code {
  value (*run)(const code *self, value *frame);
};

typedef struct {
  const code **items;
  size_t count;
} codes;

// A function's body, or with arity 0 a suspended expression. Its arguments are its first slots.
typedef struct {
  const code *body;
  int arity, frame_size;
  struct capture {
    int from, to; // a slot where the closure is made, and one of its own
  } * captures;
  size_t capture_count;
} routine;

// A function or thunk for a routine that captures nothing. Its body may be filled in later.
value routine_value(const routine *closed);

// The same, but its result can be dropped when memory is short.
value routine_memo(const routine *closed);

const code *code_constant(value constant);
const code *code_slot(int slot);
const code *code_closure(const routine *made);

// `where` is noted for errors, unless it is in the library.
const code *code_apply(const code *callee, codes arguments, bool is_tail, place where);

// The strict primitive that a value is, if it takes exactly `count` arguments; or NULL.
const primitive *strict_primitive(value callee, size_t count);

// A call of such a primitive. The arguments' code evaluates them, rather than making thunks.
const code *code_strict_call(const primitive *callee, codes arguments, place where);

const code *code_construct(const constructor *which, codes fields);
const code *code_list(codes items, const code *tail);
const code *code_if(const code *condition, const code *yes, const code *no);

typedef struct {
  int slot;
  const routine *routine;
} let_item;

// The items may capture one another.
const code *code_let(const let_item *items, size_t count, const code *body);

// Fails the guard when it is run.
const code *code_failure(place where, const char *message);

// An IO action that first gives the sequencer the fingerprint of its statement.
const code *code_origin(uint64_t fingerprint, place where, const code *action);

value constructor_function(const constructor *which);
value primitive_value(const primitive *which, const type *used_at);

// ---- Pattern matching (match.c) ----

typedef struct matcher matcher;

typedef struct {
  const matcher **items;
  size_t count;
} matchers;

// A NULL matcher accepts anything, without forcing it.
const matcher *match_binding(int slot, const matcher *inner);
const matcher *match_equal(const code *constant);
const matcher *match_constructor(int index, matchers fields);

// A list that starts with these items, and then ends unless `rest` is given.
const matcher *match_list(matchers items, const matcher *const *rest);

// Through a function that gives `Just` the field, or a tuple of the fields.
const matcher *match_viewed(value viewer, matchers fields);

// A clause is chosen if each subject matches and one of its guards holds.
typedef struct {
  codes subjects;
  matchers tests;
  const code *body;
} clause;

// Runs `otherwise` if no clause is chosen. If that is NULL, the enclosing clause fails too.
const code *code_choose(const clause *clauses, size_t count, const code *otherwise);

// Stores a value in a slot, and goes on.
const code *code_store(int slot, const code *stored, const code *body);
