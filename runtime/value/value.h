// The values of the language and of events: two words, passed in registers.
//
// Types are checked before anything runs, so code may trust a value's kind. A value may be a thunk
// wherever the language hands it over: `force` it, or use a `to_` function, which does.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/value/rational.h"
#include "runtime/value/symbol.h"

// Tidal's `Value` (VF, VS, ...) has no box of its own: the kind tells which it is, and a list of
// KIND_INT is VX. Float is Double, and Word8 is Int.
typedef enum {
  KIND_RATIONAL,
  KIND_INT,     // Int, which wraps
  KIND_INTEGER, // Integer, while it fits in 64 bits
  KIND_BIG,     // Integer, when it does not
  KIND_DOUBLE,
  KIND_NOTE,
  KIND_BOOL,
  KIND_CHAR,
  KIND_NIL,
  KIND_CONS,
  KIND_TEXT, // a packed String; any String may equally be a list of KIND_CHAR
  KIND_DATA, // tuples, Maybe, records and users' own types
  KIND_CONTROLS,
  KIND_STATEFUL, // a control's value, computed when it is sent: ValueMap -> (ValueMap, Value)
  KIND_COLOUR,
  KIND_PATTERN,
  KIND_FUNCTION, // also an IO action, which is a function of ()
  KIND_OPAQUE,   // a pointer that only primitives understand
  KIND_THUNK,
  KIND_TAIL_CALL, // only returned by a function's code to `apply`; never stored
} value_kind;

typedef struct value {
  union {
    int64_t integer; // also a Bool, a Char's code point, a small rational's numerator
    double number;
    mpq_srcptr big;
    const struct text *text;
    const struct cons *cons;
    const struct datum *data;
    const struct controls *controls;
    const struct colour *colour;
    const struct pattern *pattern;
    const struct function *function;
    struct thunk *thunk;
    void *opaque;
  };
  int64_t tag; // a rational's denominator, or else the kind, negated
} value;

// UTF-8, with a NUL after it.
typedef struct text {
  size_t length;
  const char *bytes;
} text;

typedef struct cons {
  value head, tail;
} cons;

typedef struct colour {
  double red, green, blue; // linear
} colour;

// Patterns match on `index` alone, so C code may build a library type with a constructor of its
// own.
typedef struct constructor {
  const char *name; // NULL for a tuple
  int index;        // among its type's constructors, from 0
  int arity;
  const char *const *fields; // a record's field names, or NULL
} constructor;

typedef struct datum {
  const constructor *constructor;
  value fields[];
} datum;

// A closure, a primitive or a partial application, each of which starts with this. The code gets
// `arity` arguments, which it may overwrite, and may return a thunk or a tail_call.
typedef struct function {
  value (*code)(const struct function *self, value *arguments);
  int arity;
} function;

// Evaluation is pure, so two threads that meet at a thunk may both do the work; the first to
// finish stores the result.
typedef struct thunk {
  value result;
  const function *_Atomic pending; // of arity 0; NULL once the result is stored
  _Atomic uint64_t runner;         // the serial of the guard under which it was last entered
} thunk;

static inline value_kind kind_of(value v) {
  return v.tag >= 0 ? KIND_RATIONAL : (value_kind)-v.tag;
}
static inline bool has_kind(value v, value_kind kind) {
  return kind == KIND_RATIONAL ? v.tag >= 0 : v.tag == -(int64_t)kind;
}

// Whether two values are the very same. Equal values need not be.
static inline bool value_identical(value a, value b) {
  return a.tag == b.tag && a.integer == b.integer;
}

static inline value from_rational(rational r) {
  return (value){.integer = r.numerator, .tag = r.denominator};
}
static inline value from_int(int64_t i) { return (value){.integer = i, .tag = -KIND_INT}; }
static inline value from_integer(int64_t i) { return (value){.integer = i, .tag = -KIND_INTEGER}; }
static inline value from_double(double d) { return (value){.number = d, .tag = -KIND_DOUBLE}; }
static inline value from_note(double d) { return (value){.number = d, .tag = -KIND_NOTE}; }
static inline value from_bool(bool b) { return (value){.integer = b, .tag = -KIND_BOOL}; }
static inline value from_char(int32_t c) { return (value){.integer = c, .tag = -KIND_CHAR}; }

// A pointer may be narrower than `integer`. The rest is zeroed, for value_identical and hashing.
static inline value from_pointer(value_kind kind, const void *pointer) {
  value made = {.integer = 0, .tag = -(int64_t)kind};
  made.opaque = (void *)pointer;
  return made;
}

static inline value from_text(const text *t) { return from_pointer(KIND_TEXT, t); }
static inline value from_data(const datum *d) { return from_pointer(KIND_DATA, d); }
static inline value from_colour(const colour *c) { return from_pointer(KIND_COLOUR, c); }
static inline value from_opaque(void *p) { return from_pointer(KIND_OPAQUE, p); }
static inline value from_thunk(thunk *t) { return from_pointer(KIND_THUNK, t); }
static inline value from_controls(const struct controls *c) {
  return from_pointer(KIND_CONTROLS, c);
}
static inline value from_pattern(const struct pattern *p) { return from_pointer(KIND_PATTERN, p); }
static inline value from_function(const function *f) { return from_pointer(KIND_FUNCTION, f); }

// ---- Evaluation (apply.c) ----

value thunk_force(thunk *suspended);

static inline value force(value v) { return has_kind(v, KIND_THUNK) ? thunk_force(v.thunk) : v; }

// Whether `v` is a thunk that this thread is evaluating now, so that forcing it would never end.
bool value_is_being_forced(value v);

// A thunk for a function of arity 0.
value value_suspend(const function *work);

// A thunk that keeps no result: whenever it is forced, `choose` gives the thunk that it stands for.
value value_redirect(const function *choose);

// Applies a function to any number of arguments, which it may overwrite. The result is forced.
value apply(value callee, int count, value *arguments);

static inline value apply1(value callee, value a) { return apply(callee, 1, &a); }
static inline value apply2(value callee, value a, value b) {
  return apply(callee, 2, (value[]){a, b});
}

// The same as a thunk: the call is made when the result is needed.
value apply_later(value callee, int count, const value *arguments);

// For a function's code to return: `apply` then makes the call without deepening the stack.
enum { MAX_TAIL_CALL_ARGUMENTS = 8 };
value tail_call(value callee, int count, const value *arguments);

// ---- Reading values: each forces its argument ----

static inline int64_t to_int(value v) { return force(v).integer; } // an Int or a Char
static inline bool to_bool(value v) { return force(v).integer != 0; }
static inline double to_double(value v) { return force(v).number; } // a Double or a Note
static inline rational to_rational(value v) {
  v = force(v);
  return (rational){.numerator = v.integer, .denominator = v.tag};
}
static inline const datum *to_data(value v) { return force(v).data; }

// ---- Lists, strings and data (data.c) ----

static inline value list_empty(void) { return (value){.tag = -KIND_NIL}; }
value list_prepend(value head, value tail);
value list_of(size_t count, const value *items);

// Takes the first item, not forced, off `*list`; false at its end. It counts as a guard's step.
bool list_next(value *list, value *item);

// All of a list's items, not forced, in an array on the heap.
value *list_to_array(value list, size_t *count);

// A String with a copy of these bytes.
value text_new(const char *bytes, size_t length);
value text_of(const char *string);

// Any String, packed.
const text *to_text(value string);

value data_new(const constructor *which, const value *fields);

// The largest that Haskell can compare and show. The parser refuses any larger.
enum { MAX_TUPLE_SIZE = 15 };
const constructor *tuple_constructor(int size);
value tuple_of(int size, const value *items);
value value_unit(void);

static inline value pair_of(value a, value b) { return tuple_of(2, (value[]){a, b}); }

value maybe_nothing(void);
value maybe_just(value item);

// False for Nothing.
bool maybe_get(value maybe, value *item);

// ---- Comparing (compare.c) ----

// Haskell's `==` and `compare`, for any type that has them.
bool value_equal(value a, value b);
int value_compare(value a, value b);
