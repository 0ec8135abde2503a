// Types and classes in plain words.
#include "lang/explain/describe.h"

#include "runtime/value/buffer.h"

typedef struct {
  const char *name, *one, *many, *example;
} wording;

static const wording types[] = {
    {"Int", "a whole number", "whole numbers", "3"},
    {"Integer", "a whole number (Integer)", "whole numbers (Integer)", "3"},
    {"Double", "a number", "numbers", "0.5"},
    {"Rational", "a time or ratio", "times or ratios", "0.25"},
    {"Note", "a note", "notes", "0"},
    {"Bool", "True or False", "true and false", "True"},
    {"Char", "a character", "characters", "'x'"},
    {"ColourD", "a colour", "colours", "red"},
    {"ID", "a slot's number or name", "slots' numbers or names", "1"},
    {"IO", "an action (such as `hush` or `d1 $ ...`)", "actions", "hush"},
    {"->", "a function", "functions", "rev"},
    {"ArcF", "an Arc", "Arcs", "(Arc 0 1)"},
    {"()", "nothing", "nothing", "()"},
    {"(,)", "a pair in round brackets", "pairs", "(0, 0.5)"},
    {0},
};

static const wording *wording_of(const type *t) {
  static const wording string = {"", "a string", "strings", "\"bd\""};
  static const wording controls = {"", "a set of controls", "controls", "(s \"bd sn\")"};
  if (type_is_string(t) || type_is_controls(t))
    return type_is_string(t) ? &string : &controls;
  for (const wording *each = types; each->name; each++)
    if (type_is(t, each->name))
      return each;
  return NULL;
}

static const char *describe_many(const type *t) {
  if (wording_of(t))
    return wording_of(t)->many;
  if (type_is(t, "Pattern"))
    return type_is_controls(type_argument(t, 0)) ? "control patterns" : "patterns";
  if (type_is(t, "[]"))
    return "lists";
  return type_head(t)->form == TYPE_VARIABLE ? NULL : string_format("`%s`", type_format(t));
}

const char *describe_type(const type *t) {
  if (wording_of(t))
    return wording_of(t)->one;
  bool is_pattern = type_is(t, "Pattern");
  if (is_pattern && type_is_controls(type_argument(t, 0)))
    return "a control pattern";
  if ((is_pattern || type_is(t, "[]")) && type_argument(t, 0)) {
    const char *items = describe_many(type_argument(t, 0));
    return string_format("a %s%s%s", is_pattern ? "pattern" : "list", items ? " of " : "",
                         items ? items : "");
  }
  if (type_is_tuple(t))
    return string_format("%zu things in round brackets", type_argument_count(t));
  if (type_resolve(t)->rigid)
    return string_format("any type `%s`", type_resolve(t)->name);
  if (type_head(t)->form == TYPE_VARIABLE)
    return type_argument_count(t) ? "a pattern or list" : "a value";
  return string_format("a `%s`", type_format(t));
}

const char *describe_class(type_class which) {
  if (which & (CLASS_INTEGRAL | CLASS_BITS))
    return "a whole number";
  if (which & (CLASS_FLOATING | CLASS_REAL_FLOAT))
    return "a number of type Double";
  if (which & (CLASS_FRACTIONAL | CLASS_REAL_FRAC))
    return "a number that can have a fraction";
  if (which & CLASSES_OF_NUMBERS)
    return "a number";
  if (which & CLASSES_OF_CONTAINERS)
    return "a pattern, list or action";
  if (which & CLASS_FOLDABLE)
    return "a list";
  if (which & (CLASS_EQ | CLASS_ORD))
    return "something that can be compared";
  if (which & (CLASS_ENUM | CLASS_BOUNDED))
    return "something that can be counted through";
  if (which & (CLASS_SEMIGROUP | CLASS_MONOID))
    return "something that can be joined, such as a pattern or list";
  if (which & CLASS_PARSEABLE)
    return "something that mini-notation can spell";
  return which & (CLASS_SHOW | CLASS_READ) ? "something that can be written as text" : "a string";
}

const char *describe_example(const type *t) {
  if (type_is(t, "->"))
    return type_is(type_argument(t, 0), "Pattern") && type_arity(t) == 1 ? "rev" : NULL;
  if (wording_of(t))
    return wording_of(t)->example;
  const type *item = type_argument(t, 0);
  if (type_is(t, "[]"))
    return type_is(item, "Pattern") ? "[s \"bd\", s \"hh*4\"]" : NULL;
  if (!type_is(t, "Pattern") || !item)
    return NULL;
  if (type_is(item, "Bool"))
    return "\"t f t t\"";
  if (type_is(item, "Rational"))
    return "2";
  return wording_of(item) ? wording_of(item)->example : "(s \"bd sn\")";
}

const char *describe_ordinal(size_t index) {
  static const char *const words[] = {"first", "second", "third",   "fourth",
                                      "fifth", "sixth",  "seventh", "eighth"};
  return index < sizeof words / sizeof *words ? words[index] : "next";
}
