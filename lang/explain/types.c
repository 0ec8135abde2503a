// Messages for type errors: what was expected, and what was found instead.
#include "lang/explain/explain.h"

#include <string.h>

#include "lang/explain/describe.h"
#include "lang/explain/hints.h"
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static const char *callee_of(const call *whole) {
  return string_format("`%s`", whole->callee->name ? node_spelling(whole->callee)
                                                   : syntax_excerpt(whole->callee->place));
}

static const char *need_of_argument(const call *whole, size_t index, const char *needed) {
  const node *callee = whole->callee;
  const binding *named = callee->kind == NODE_CONSTRUCTOR ? callee->meaning->binding : NULL;
  if (callee->is_implicit && callee->name[0] == '>')
    return string_format("this line of the `do` needs to be %s, like the others", needed);
  if (callee->is_implicit)
    return string_format("%s is needed here", needed);
  if (named && named->constructor && named->constructor->fields &&
      index < (size_t)named->constructor->arity)
    return string_format("the field `%s` needs %s", named->constructor->fields[index], needed);
  if (whole->is_infix && index < 2)
    return string_format("%s needs %s on its %s", callee_of(whole), needed,
                         index ? "right" : "left");
  if (index == 0 && type_arity(whole->type) == 1)
    return string_format("%s needs %s", callee_of(whole), needed);
  return string_format("%s needs %s as its %s argument", callee_of(whole), needed,
                       describe_ordinal(index));
}

// "`every` needs a function as its second argument"
static const char *need(const demand *why, const char *needed) {
  if (why && why->role == ROLE_ARGUMENT)
    return need_of_argument(why->call, why->index, needed);
  if (why && why->role == ROLE_ITEM && why->call && !why->call->is_infix)
    return string_format("each item in the list for %s needs to be %s", callee_of(why->call),
                         needed);
  if (why && why->role == ROLE_ITEM)
    return string_format("each item in this list needs to be %s", needed);
  if (why && why->role == ROLE_SIGNED)
    return string_format("the signature says that `%s` is %s", why->name, needed);
  if (why && why->role == ROLE_CONDITION)
    return string_format("a condition needs to be %s", needed);
  if (why && why->role == ROLE_PATTERN)
    return string_format("the value being taken apart is %s", needed);
  return string_format("%s is needed here", needed);
}

// Hints about the whole call come before those about one argument.
static const hint *with_call_hints(const demand *why, const hint *own) {
  return hint_or(hint_for_call(hint_call_of(why)), hint_or(hint_for_sum_after_action(why), own));
}

// "is missing an argument, a pattern"
static const char *lack(const type *actual, size_t missing) {
  if (missing > 1)
    return string_format("is missing %zu arguments", missing);
  return string_format("is missing an argument, %s", describe_type(type_argument(actual, 0)));
}

static bool holds_variable(const type *t, const type *variable) {
  type_variables all = {0};
  type_gather_variables(t, -1, &all);
  return type_variables_hold(&all, type_resolve(variable));
}

static _Noreturn void explain_infinite_type(const node *tree, const call *whole) {
  hint_fail(tree->place,
            hint_or(whole ? hint_for_shadowed(whole->callee) : NULL,
                    hint_advice("an argument may be missing, or one too many")),
            "this would have to be part of itself: no type fits the way that it is used");
}

// A function that would have the right type after `missing` more arguments.
static _Noreturn void explain_unfinished(const node *tree, type *expected, type *actual,
                                         size_t missing, const demand *why, const call *made_by) {
  const char *subject = "this function";
  const hint *hints = NULL;
  if (made_by && made_by->is_infix && made_by->count > 1) {
    subject = "this";
  } else {
    subject = made_by      ? callee_of(made_by)
              : tree->name ? string_format("`%s`", tree->name)
                           : subject;
    hints = hint_or(hint_for_misplaced(tree, actual, missing, why),
                    hint_for_unfinished(tree, actual, missing, why));
  }
  hint_fail(tree->place, with_call_hints(why, hints), "%s, but %s %s",
            need(why, describe_type(expected)), subject, lack(actual, missing));
}

// What a function gives once it has so many arguments.
static type *after(type *function, size_t count) {
  while (count-- > 0)
    function = type_argument(function, 1);
  return function;
}

// For two types that have the same description in plain words.
static void spell_out(type *expected, type *actual, const char **needed, const char **found) {
  type_variables names = {0};
  const char *wanted = type_format_among(expected, &names, false);
  const char *given = type_format_among(actual, &names, false);
  if (strcmp(wanted, given) == 0) {
    *found = string_format("a `%s` from another declaration of that name", given);
    return;
  }
  *needed = string_format("%s `%s`", *needed, wanted);
  *found = string_format("`%s`", given);
}

void explain_mismatch(const node *tree, type *expected, type *actual, const demand *why,
                      const call *made_by) {
  if (holds_variable(actual, expected) || holds_variable(expected, actual))
    explain_infinite_type(tree, made_by ? made_by : hint_call_of(why));
  const char *needed = describe_type(expected), *found = describe_type(actual);
  if (type_is(actual, "Pattern") && !type_is(expected, "Pattern"))
    found = "a pattern";
  if (strcmp(needed, found) == 0)
    spell_out(expected, actual, &needed, &found);
  const hint *hints = hint_for_skipped(why, actual);
  if (hints)
    hint_fail(why->call->callee->place, with_call_hints(why, hints), "%s, but this is %s",
              need(why, needed), found);
  size_t missing =
      type_arity(actual) > type_arity(expected) ? type_arity(actual) - type_arity(expected) : 0;
  if (missing && type_unify(expected, after(actual, missing)))
    explain_unfinished(tree, expected, actual, missing, why, made_by);
  hints = hint_or(hint_for_conversion(tree, expected, actual, why, made_by),
                  missing ? hint_for_misplaced(tree, actual, missing, why) : NULL);
  hint_fail(tree->place, with_call_hints(why, hints), "%s, but this is %s", need(why, needed),
            found);
}

void explain_extra_argument(const call *whole, size_t taken, type *result) {
  const hint *hints =
      hint_or(taken == 0 ? hint_for_shadowed(whole->callee) : NULL,
              hint_or(hint_for_call(whole), hint_for_extra_argument(whole, taken, result)));
  place extra = whole->arguments[taken]->place;
  if (taken == 0)
    hint_fail(extra, hints, "%s is %s and not a function, so nothing can be given to it",
              callee_of(whole), describe_type(result));
  if (whole->is_infix)
    hint_fail(extra, hints, "what comes before this is %s already, so nothing can be given to it",
              describe_type(result));
  hint_fail(extra, hints, "%s takes %zu argument%s, so this is one too many", callee_of(whole),
            taken, taken == 1 ? "" : "s");
}

static _Noreturn void explain_literal(const predicate *refused) {
  const node *literal = refused->origin;
  const demand *why = refused->why;
  type *expected = literal->meaning->type;
  bool is_string = literal->kind == NODE_STRING;
  const char *found = is_string ? "a string" : "a number";
  if (!why && type_arity(expected) > 0)
    guard_fail_at(literal->place, "an operator, a comma or a pair of brackets may be missing",
                  "%s is not a function, so nothing can be given to it", found);
  if (!is_string && class_admits(CLASS_INTEGRAL, refused->type))
    found = "a number with a point";
  hint_fail(literal->place, with_call_hints(why, hint_for_literal(literal, refused->type, why)),
            "%s, but this is %s", need(why, describe_type(expected)), found);
}

static bool rounds(const node *name) {
  return name->name == SYMBOL("floor") || name->name == SYMBOL("ceiling") ||
         name->name == SYMBOL("round") || name->name == SYMBOL("truncate");
}

void explain_not_in_class(const predicate *refused) {
  const node *origin = refused->origin;
  if (origin->kind == NODE_STRING || origin->kind == NODE_NUMBER)
    explain_literal(refused);
  const demand *why = refused->why;
  const call *own =
      why && why->role == ROLE_ARGUMENT && why->index == why->call->count ? why->call : NULL;
  const char *found = describe_type(refused->type);
  const hint *hints = own && own->count ? hint_for_minus(own->arguments[0]) : NULL;
  if (!origin->name)
    guard_fail_at(origin->place, NULL, "this holds %s, which cannot be shown", found);
  if (class_implies(refused->class, CLASS_FRACTIONAL) &&
      class_admits(CLASS_INTEGRAL, refused->type)) {
    const node *fractional = own ? own->whole : origin;
    hints = hint_fix(fractional->place, "round its values: ", "(floor <$> %s)",
                     hint_as_argument(fractional));
    if (origin->name == SYMBOL("/"))
      hints = hint_edit(origin->place, " `div` ", "whole numbers are divided with `div`");
    hint_fail(origin->place, hints, "%s, but `%s` gives fractions",
              need(own ? own->why : why, "whole numbers"), origin->name);
  }
  if (refused->class == CLASS_INTEGRAL && rounds(origin))
    hint_fail(
        origin->place,
        hint_fix(origin->place, "convert what it gives: ", "(fromIntegral . %s)", origin->name),
        "`%s` gives a whole number, but %s is needed here", origin->name, found);
  const type *named = hint_type_of_name(origin);
  if (named && type_resolve(named)->form == TYPE_VARIABLE)
    hint_fail(origin->place, own ? hint_for_shadowed(origin) : NULL,
              "`%s` is %s, but here it would have to be %s", origin->name,
              describe_class(refused->class), found);
  const hint *sum =
      own ? hint_for_sum_after_action(&(demand){ROLE_ARGUMENT, own, .expected = refused->type})
          : NULL;
  hints = hint_or(sum, hints);
  if (origin->is_implicit)
    hint_fail(origin->place, hints, "%s is needed here, not %s", describe_class(refused->class),
              found);
  hint_fail(origin->place,
            with_call_hints(own ? own->why : why, hint_or(hints, hint_for_call(own))),
            "`%s` is for %s, but here it would have to work with %s", origin->name,
            describe_class(refused->class), found);
}

void explain_conflicting_classes(const predicates *about) {
  const predicate *first = &about->items[0], *other = first;
  for (size_t i = 1; i < about->count && other == first; i++)
    if (strcmp(describe_class(about->items[i].class), describe_class(first->class)) != 0)
      other = &about->items[i];
  guard_fail_at(other->origin->place,
                "say which type you mean with `::`, or convert with `fromIntegral` or `floor`",
                "this would have to be %s and also %s", describe_class(first->class),
                describe_class(other->class));
}

void explain_missing_constraint(const predicate *needed, const binding *definition) {
  const type *variable = type_head(needed->type);
  const char *name = variable->name ? variable->name : "a";
  guard_fail_at(needed->origin->place,
                string_format("start the signature with `%s %s =>`, or leave it out",
                              class_name(needed->class), name),
                "this needs %s, but the signature of `%s` lets `%s` be anything",
                describe_class(needed->class), definition->name, name);
}

void explain_unshowable(const call *statement, type *t) {
  const node *tree = statement->whole;
  size_t missing = type_arity(t);
  if (missing == 0)
    guard_fail_at(tree->place, NULL, "this is %s, which cannot be played or shown",
                  describe_type(t));
  bool is_named = statement->callee->name && !statement->is_infix;
  hint_fail(tree->place, is_named ? hint_for_unfinished(tree, t, missing, NULL) : NULL, "%s %s",
            is_named ? callee_of(statement) : "this function", lack(t, missing));
}
