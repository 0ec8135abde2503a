// The closed set of classes, and which types belong to them.
#include "lang/types/classes.h"

#include <string.h>

#include "lang/types/binding.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// A class may be listed again under other names, which signatures may also use.
static const struct {
  const char *name;
  type_class class;
  unsigned parents;
} classes[] = {
    {"Eq", CLASS_EQ},
    {"Ord", CLASS_ORD, CLASS_EQ},
    {"Show", CLASS_SHOW},
    {"Read", CLASS_READ},
    {"Enum", CLASS_ENUM},
    {"Bounded", CLASS_BOUNDED},
    {"Num", CLASS_NUM},
    {"Real", CLASS_REAL, CLASS_NUM | CLASS_ORD},
    {"Integral", CLASS_INTEGRAL, CLASS_REAL | CLASS_ENUM},
    {"Fractional", CLASS_FRACTIONAL, CLASS_NUM},
    {"Floating", CLASS_FLOATING, CLASS_FRACTIONAL},
    {"RealFrac", CLASS_REAL_FRAC, CLASS_REAL | CLASS_FRACTIONAL},
    {"RealFloat", CLASS_REAL_FLOAT, CLASS_REAL_FRAC | CLASS_FLOATING},
    {"Bits", CLASS_BITS, CLASS_EQ},
    {"Semigroup", CLASS_SEMIGROUP},
    {"Monoid", CLASS_MONOID, CLASS_SEMIGROUP},
    {"Functor", CLASS_FUNCTOR},
    {"Applicative", CLASS_APPLICATIVE, CLASS_FUNCTOR},
    {"Monad", CLASS_MONAD, CLASS_APPLICATIVE},
    {"MonadFail", CLASS_MONAD},
    {"Foldable", CLASS_FOLDABLE},
    {"IsString", CLASS_IS_STRING},
    {"Parseable", CLASS_PARSEABLE},
    {"Enumerable", CLASS_PARSEABLE},
    {"Unionable", CLASS_UNIONABLE},
    {"Valuable", CLASS_UNIONABLE},
    {"NFData", CLASS_UNIONABLE},
    {"Moddable", CLASS_MODDABLE},
    {"Stringy", CLASS_STRINGY},
    {0},
};

enum {
  PLAIN = CLASS_EQ | CLASS_ORD | CLASS_SHOW,
  ATOM = PLAIN | CLASS_READ | CLASS_ENUM | CLASS_PARSEABLE,
  NUMBER = ATOM | CLASS_NUM | CLASS_REAL | CLASS_MODDABLE,
  WHOLE = NUMBER | CLASS_INTEGRAL | CLASS_BITS,
  FRACTION = NUMBER | CLASS_FRACTIONAL | CLASS_REAL_FRAC,
  FLOAT = FRACTION | CLASS_FLOATING | CLASS_REAL_FLOAT,
  JOINABLE = CLASS_SEMIGROUP | CLASS_MONOID,
  CONTAINER = CLASSES_OF_CONTAINERS,
  ARITHMETIC = CLASS_NUM | CLASS_FRACTIONAL | CLASS_FLOATING,
};

typedef struct {
  const char *name;
  unsigned always;       // the classes that it is in, whatever its arguments
  unsigned if_arguments; // those that it is in if its arguments are
} membership;

// Any other `data` type is in PLAIN and Read if its arguments are, as if it derived them.
static const membership members[] = {
    {"Int", WHOLE | CLASS_BOUNDED},
    {"Integer", WHOLE},
    {"Rational", FRACTION},
    {"Double", FLOAT},
    {"Note", FLOAT},
    {"Bool", ATOM | CLASS_BOUNDED | CLASS_BITS},
    {"Char", ATOM | CLASS_BOUNDED},
    {"Ordering", PLAIN | CLASS_READ | CLASS_ENUM | CLASS_BOUNDED | JOINABLE},
    {"ColourD", PLAIN | CLASS_PARSEABLE},
    {"Value", PLAIN},
    {"ID", PLAIN | CLASS_ENUM | CLASS_NUM | CLASS_IS_STRING | CLASS_STRINGY},
    {"->", CONTAINER},
    {"IO", CONTAINER, JOINABLE},
    {"[]", CLASS_FOLDABLE | CONTAINER | JOINABLE, PLAIN | CLASS_READ},
    {"Maybe", CLASS_FOLDABLE | CONTAINER | CLASS_MONOID, PLAIN | CLASS_READ | CLASS_SEMIGROUP},
    {"Either", CLASS_FOLDABLE | CONTAINER, PLAIN | CLASS_READ},
    {"Map", CLASS_FOLDABLE | CLASS_FUNCTOR | JOINABLE, PLAIN},
    {"Set", CLASS_FOLDABLE | JOINABLE, PLAIN},
    {"ArcF", CLASS_FUNCTOR, PLAIN | CLASS_NUM | CLASS_FRACTIONAL},
    {"EventF", CLASS_FUNCTOR, PLAIN},
    {"Pattern", CONTAINER | JOINABLE | CLASS_EQ | CLASS_STRINGY,
     (FLOAT | CLASS_INTEGRAL) & ~(CLASS_EQ | CLASS_READ | CLASS_PARSEABLE | CLASS_MODDABLE)},
    {0},
};

enum {
  ONLY_AS_STRING = CLASS_IS_STRING | CLASS_PARSEABLE | CLASS_STRINGY,
  ONLY_AS_CONTROLS = ARITHMETIC | CLASS_MODDABLE | CLASS_PARSEABLE,
};

type_class class_named(const char *name) {
  size_t i = 0;
  while (classes[i].name && strcmp(classes[i].name, name) != 0)
    i++;
  return classes[i].class;
}

const char *class_name(type_class which) {
  size_t i = 0;
  while (classes[i].name && classes[i].class != which)
    i++;
  return classes[i].name;
}

bool class_implies(type_class given, type_class wanted) {
  unsigned implied = given;
  for (size_t i = sizeof classes / sizeof *classes; i-- > 0;) // parents stand before their children
    if (implied & classes[i].class)
      implied |= classes[i].parents;
  return (implied & wanted) != 0;
}

static membership membership_of(const type *head) {
  const type_definition *declared = head->definition;
  for (const membership *each = members; each->name; each++)
    if (type_is(head, each->name))
      return *each;
  if (type_is_tuple(head))
    return (membership){NULL, type_is(head, "(,)") ? CLASS_FUNCTOR : 0,
                        PLAIN | CLASS_READ | CLASS_BOUNDED | JOINABLE};
  if (!declared || declared->variants.count == 0)
    return (membership){0};
  bool enumeration = true;
  for (size_t i = 0; i < declared->variants.count; i++)
    enumeration = enumeration && declared->constructors[i]->arity == 0;
  return (membership){NULL, enumeration ? CLASS_ENUM | CLASS_BOUNDED : 0, PLAIN | CLASS_READ};
}

static bool reduce_part(predicate whole, type_class class, int index, predicates *rest,
                        predicate *refused) {
  whole.class = class;
  whole.type = type_argument(whole.type, index);
  return whole.type && class_reduce(whole, rest, refused);
}

bool class_reduce(predicate wanted, predicates *rest, predicate *refused) {
  guard_descend();
  type *t = wanted.type = type_resolve(wanted.type);
  const type *head = type_head(t);
  if (wanted.class == CLASS_UNIONABLE)
    return true;
  if (head->form == TYPE_VARIABLE) {
    HEAP_PUSH(rest->items, rest->count, wanted);
    return true;
  }
  *refused = wanted;
  if (type_is(t, "[]") && (wanted.class & ONLY_AS_STRING))
    return type_is_string(t) || type_unify(t, type_string());
  if (type_is(t, "Map") && (wanted.class & ONLY_AS_CONTROLS))
    return type_unify(t, type_controls());
  if ((type_is(t, "Map") || type_is(t, "Set")) && (wanted.class & JOINABLE))
    return reduce_part(wanted, CLASS_ORD, 0, rest, refused);
  if (type_is(t, "->") && (wanted.class & JOINABLE))
    return reduce_part(wanted, wanted.class, 1, rest, refused);
  if (type_is(t, "Maybe") && wanted.class == CLASS_MONOID)
    return reduce_part(wanted, CLASS_SEMIGROUP, 0, rest, refused);
  if (type_is(t, "Pattern") && wanted.class == CLASS_IS_STRING)
    return reduce_part(wanted, CLASS_PARSEABLE, 0, rest, refused);
  membership member = membership_of(head);
  if (!(member.if_arguments & wanted.class))
    return (member.always & wanted.class) != 0;
  for (size_t i = 0; i < type_argument_count(t); i++)
    if (!reduce_part(wanted, wanted.class, (int)i, rest, refused))
      return false;
  return true;
}

bool class_admits(type_class which, type *t) {
  // On a copy, so that asking binds nothing.
  type_variables variables = {0};
  type_gather_variables(t, -1, &variables);
  type **copies = type_fresh_variables(variables.count, 0);
  predicate wanted = {which, type_replace(t, variables.count, variables.items, copies)};
  return class_reduce(wanted, &(predicates){0}, &(predicate){0});
}

const char *class_format_qualified(const predicates *context, const type *t) {
  type_variables names = {0};
  const char *body = type_format_among(t, &names, false);
  buffer out = {0};
  for (size_t i = 0; i < context->count; i++)
    buffer_printf(&out, "%s%s %s",
                  i                    ? ", "
                  : context->count > 1 ? "("
                                       : "",
                  class_name(context->items[i].class),
                  type_format_among(context->items[i].type, &names, true));
  buffer_printf(&out, "%s%s", context->count > 1 ? ") => " : context->count ? " => " : "", body);
  return buffer_string(&out);
}
