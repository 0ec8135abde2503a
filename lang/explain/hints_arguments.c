// Hints for a call with too few or too many arguments, which mostly means a wrong or missing
// bracket or operator.
#include <ctype.h>
#include <string.h>

#include "lang/explain/describe.h"
#include "lang/explain/hints.h"
#include "runtime/value/buffer.h"

static bool has_extra_arguments(const call *whole) {
  return whole && whole->count > type_arity(whole->type);
}

static const char *text_after(const node *tree) {
  return tree->place.source->text + tree->place.end;
}

const char *hint_for_minus(const node *tree) {
  const char *after = text_after(tree);
  size_t gap = strspn(after, " ");
  if (gap == 0 || after[gap] != '-' || !isdigit((unsigned char)after[gap + 1]))
    return NULL;
  return string_format("that minus subtracts; a negative number needs brackets: %s (%.*s)",
                       hint_excerpt(tree->place), (int)(1 + strspn(after + gap + 1, "0123456789.")),
                       after + gap);
}

const char *hint_for_skipped(const demand *why, type *actual) {
  const call *whole = hint_call_of(why);
  if (!whole || whole->is_infix || why->index >= whole->count ||
      whole->count >= type_arity(whole->type) ||
      !type_fits(type_parameter(whole->type, why->index + 1), actual))
    return NULL;
  const char *example = describe_example(why->expected);
  if (!example)
    return "an argument is missing before this one";
  place all = whole->whole->place;
  uint32_t gap = (why->index ? whole->arguments[why->index - 1] : whole->callee)->place.end;
  return string_format("%s %s%s", hint_between(all, all.begin, gap), example,
                       hint_between(all, gap, all.end));
}

// ---- Too few ----

// `every 3 fast 2` and `n (scale "major") "0 2"`: the arguments that follow belong to this one.
static const char *hint_for_brackets(const node *tree, size_t missing, const demand *why) {
  const call *whole = hint_call_of(why);
  if (!has_extra_arguments(whole) || whole->is_infix || why->index + 1 >= whole->dollar)
    return NULL;
  size_t last = why->index + missing < whole->dollar ? why->index + missing : whole->dollar - 1;
  place all = whole->whole->place;
  uint32_t end = whole->arguments[last]->place.end;
  const char *before = hint_call_up_to(whole, why->index);
  if (tree->is_bracketed)
    return string_format("the bracket closes too early: %s (%s%s)", before, hint_unbracketed(tree),
                         hint_between(all, tree->place.end, end));
  if (type_is(type_result(whole->type), "IO") && type_arity(whole->type) == why->index + 1)
    return string_format("a `$` is missing: %s $ %s", before,
                         hint_between(all, tree->place.begin, all.end));
  return string_format("put it in brackets with its own arguments: %s (%s)", before,
                       hint_between(all, tree->place.begin, end));
}

// `every 2 (fast 2) rev`, `(fast 2 $ rev)` and `(fast 2 # speed 2)`, each meant as one function.
static const char *hint_for_chain(const demand *why) {
  const call *whole = hint_call_of(why);
  if (!whole)
    return NULL;
  const char *first = NULL, *second = NULL;
  bool is_for_function = whole->whole->is_bracketed && whole->why && whole->why->expected &&
                         type_arity(whole->why->expected) == 1;
  if (is_for_function &&
      (whole->is_infix ? hint_joins_patterns(whole) : whole->dollar < whole->count)) {
    first = hint_call_up_to(whole, whole->count - 1);
    second = hint_excerpt(whole->arguments[whole->count - 1]->place);
    second = whole->is_infix ? string_format("(%s %s)", whole->callee->name, second) : second;
  } else if (has_extra_arguments(whole) && !whole->is_infix && why->index > 0 &&
             type_arity(type_parameter(whole->type, why->index - 1)) == 1) {
    first = hint_unbracketed(whole->arguments[why->index - 1]);
    second = hint_unbracketed(whole->arguments[why->index]);
  }
  return first ? string_format("functions are joined with a dot: (%s . %s)", first, second) : NULL;
}

// A function on one side of `#` or its kin.
static const char *hint_for_operand(const node *tree, type *actual, bool transforms,
                                    const demand *why) {
  const call *join = why->call;
  const char *code = hint_excerpt(tree->place), *op = join->callee->name;
  if (why->index == 0 && join->count > 1 && type_arity(type_parameter(actual, 0)) == 1)
    return string_format("the `%s` goes inside brackets: %s (%s %s)", op, code, op,
                         hint_excerpt(join->arguments[1]->place));
  if (!transforms || join->count < 2)
    return NULL;
  if (why->index == 0)
    return string_format("a function takes its pattern after `$`, not `%s`: %s $ %s", op, code,
                         hint_excerpt(join->arguments[1]->place));
  return string_format("a function goes in front of the pattern: %s $ %s", code,
                       join->whole->kind == NODE_SECTION ? "..."
                                                         : hint_excerpt(join->arguments[0]->place));
}

const char *hint_for_misplaced(const node *tree, type *actual, size_t missing, const demand *why) {
  bool transforms = missing == 1 && hint_is_transformation(actual);
  bool is_joined = hint_joins_patterns(hint_call_of(why));
  const char *hint = hint_for_minus(tree), *after = text_after(tree);
  if (!hint && is_joined && why->index == 1 && after[strspn(after, " ")] == '$')
    return string_format("`$` does not work after `%s`; use brackets: %s (...)",
                         why->call->callee->name, hint_excerpt(tree->place));
  hint = hint || !transforms ? hint : hint_for_chain(why);
  hint = hint ? hint : hint_for_brackets(tree, missing, why);
  return hint || !is_joined ? hint : hint_for_operand(tree, actual, transforms, why);
}

static const char *example_for(const type *function, size_t index) {
  const type *wanted = type_parameter(function, index), *item = type_argument(wanted, 0);
  bool is_signal = index + 1 == type_arity(function) && hint_is_transformation(function) &&
                   (type_is(item, "Double") || type_is(item, "Note"));
  return is_signal ? "sine" : describe_example(wanted);
}

const char *hint_for_unfinished(const node *tree, type *actual, size_t missing, const demand *why) {
  if (tree->kind == NODE_APPLY && tree->right)
    return "it may belong before the `$`";
  const char *code = hint_unbracketed(tree);
  if (has_extra_arguments(hint_call_of(why)) || strstr(code, "...") || tree->is_infix ||
      (tree->name && name_is_operator(tree->name)) || tree->kind == NODE_SECTION ||
      tree->kind == NODE_FUNCTION)
    return NULL;
  for (size_t i = 0; i < missing; i++) {
    if (!example_for(actual, i))
      return NULL;
    code = string_format("%s %s", code, example_for(actual, i));
  }
  return string_format(missing < type_arity(actual) ? "for example: (%s)" : "for example: %s",
                       code);
}

// ---- Too many ----

static bool is_in_list(const demand *why) {
  while (hint_call_of(why) && (why->call->is_infix || why->index + 1 == why->call->count))
    why = why->call->why;
  return why && why->role == ROLE_ITEM;
}

// What follows a pattern that is whole already.
static const char *hint_for_text_after_pattern(const call *whole, size_t taken) {
  const node *extra = whole->arguments[taken], *head = hint_first_name(extra);
  const type *named = hint_type_of_name(head), *gives = named ? type_result(named) : NULL;
  const char *rest = hint_between(extra->place, extra->place.begin, whole->whole->place.end);
  if (taken > 0 && named && (extra == head || extra->left == head) &&
      hint_is_transformation(named) && whole->count - taken + extra->count <= type_arity(named))
    return string_format("a function goes in front of the pattern: %s $ %s", rest,
                         hint_call_up_to(whole, taken));
  if (taken == whole->dollar || (extra != head && !extra->is_bracketed))
    return string_format("patterns are joined with `#`, not `$`: ... # %s", rest);
  bool is_pattern = type_is(gives, "Pattern");
  bool is_control = is_pattern && type_is_controls(type_argument(gives, 0));
  uint32_t from = whole->callee->place.end, to = extra->place.begin;
  bool starts_line = from < to && memchr(extra->place.source->text + from, '\n', to - from);
  if (is_in_list(whole->why) && is_pattern &&
      (starts_line || !is_control || hint_calls(whole, head->name)))
    return string_format("a comma may be missing before `%s`", rest);
  if (is_control)
    return string_format("a `#` may be missing: ... # %s", rest);
  if (extra->kind == NODE_NUMBER || extra->kind == NODE_STRING)
    return "several steps go inside one pair of quotes, as in \"0 1 2\"";
  return NULL;
}

const char *hint_for_extra_argument(const call *whole, size_t taken, type *result) {
  const type *named = hint_type_of_name(hint_first_name(whole->arguments[taken]));
  if (named && type_is(type_result(named), "IO"))
    return "start each statement on a line of its own, lined up with the one before";
  if (taken > 1 && taken == whole->dollar && !whole->is_infix &&
      whole->arguments[taken - 1]->kind == NODE_NUMBER)
    return string_format("before the `$`, it takes only %zu", taken - 1);
  return type_is(result, "Pattern") ? hint_for_text_after_pattern(whole, taken) : NULL;
}

const char *hint_for_sum_after_action(const demand *why) {
  const call *sum = hint_call_of(why);
  bool divides_function = hint_calls(sum, "/") && type_arity(why->expected) > 0;
  if (!sum || !sum->is_infix || !(divides_function || type_is(why->expected, "IO")))
    return NULL;
  while (hint_call_of(sum->why) && sum->why->call->is_infix && sum->why->index == 0)
    sum = sum->why->call;
  const node *action = sum->arguments[0];
  while (action->kind == NODE_APPLY && action->is_infix)
    action = action->items[0];
  if (action->kind != NODE_APPLY || sum->count < 2)
    return NULL;
  place first = action->place;
  uint32_t argument = action->items[action->count - 1]->place.begin;
  return string_format("put the whole argument in brackets: %s(%s)",
                       hint_between(first, first.begin, argument),
                       hint_between(first, argument, sum->arguments[1]->place.end));
}
