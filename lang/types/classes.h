// The closed set of classes, and which types belong to them.
#pragma once

#include "lang/types/type.h"

typedef enum {
  CLASS_EQ = 1 << 0,
  CLASS_ORD = 1 << 1,
  CLASS_SHOW = 1 << 2,
  CLASS_READ = 1 << 3,
  CLASS_ENUM = 1 << 4,
  CLASS_BOUNDED = 1 << 5,
  CLASS_NUM = 1 << 6,
  CLASS_REAL = 1 << 7,
  CLASS_INTEGRAL = 1 << 8,
  CLASS_FRACTIONAL = 1 << 9,
  CLASS_FLOATING = 1 << 10,
  CLASS_REAL_FRAC = 1 << 11,
  CLASS_REAL_FLOAT = 1 << 12,
  CLASS_BITS = 1 << 13,
  CLASS_SEMIGROUP = 1 << 14,
  CLASS_MONOID = 1 << 15,
  CLASS_FUNCTOR = 1 << 16,
  CLASS_APPLICATIVE = 1 << 17,
  CLASS_MONAD = 1 << 18,
  CLASS_IS_STRING = 1 << 19,
  CLASS_PARSEABLE = 1 << 20,
  CLASS_UNIONABLE = 1 << 21, // every type is in it
  CLASS_MODDABLE = 1 << 22,
  CLASS_STRINGY = 1 << 23,
  CLASS_FOLDABLE = 1 << 24,
  CLASSES_OF_NUMBERS = CLASS_NUM | CLASS_REAL | CLASS_INTEGRAL | CLASS_FRACTIONAL | CLASS_FLOATING |
                       CLASS_REAL_FRAC | CLASS_REAL_FLOAT | CLASS_BITS | CLASS_MODDABLE,
  CLASSES_OF_CONTAINERS = CLASS_FUNCTOR | CLASS_APPLICATIVE | CLASS_MONAD,
} type_class;

// The constraint that a type belongs to a class. `origin` and `why` are for error messages: the
// code that needs the constraint, and its context.
typedef struct {
  type_class class;
  type *type;
  const struct node *origin;
  const struct demand *why;
} predicate;

typedef struct {
  predicate *items;
  size_t count;
} predicates;

// 0 if there is none of that name.
type_class class_named(const char *name);
const char *class_name(type_class which);

// Whether every type in `given` is also in `wanted`.
bool class_implies(type_class given, type_class wanted);

// Reduces a predicate to those that it puts on variables, which are added to `rest`. False if a
// type is not in its class, and then `*refused` says which. It may bind variables: a list that is a
// string is a list of Char.
bool class_reduce(predicate wanted, predicates *rest, predicate *refused);

// Whether a type is in a class, or still could be.
bool class_admits(type_class which, type *t);

// "(Num a, Show b) => a -> b"
const char *class_format_qualified(const predicates *context, const type *t);
