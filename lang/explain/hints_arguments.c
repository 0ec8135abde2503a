// Hints for a call with too few or too many arguments. The usual cause is a wrong or missing
// bracket or operator.
#include <ctype.h>
#include <string.h>

#include "lang/explain/describe.h"
#include "lang/explain/hints.h"
#include "runtime/value/buffer.h"

static const char function_goes_first[] = "a function goes in front of the pattern: ";

static bool has_extra_arguments(const call *whole) {
  return whole && whole->count > type_arity(whole->type);
}

static const char *text_after(const node *tree) {
  return tree->place.source->text + tree->place.end;
}

const hint *hint_for_minus(const node *tree) {
  const char *after = text_after(tree);
  size_t gap = strspn(after, " ");
  if (gap == 0 || after[gap] != '-' || !isdigit((unsigned char)after[gap + 1]))
    return NULL;
  size_t length = 1 + strspn(after + gap + 1, "0123456789.");
  return hint_fix(hint_span(tree, tree->place.begin, tree->place.end + (uint32_t)(gap + length)),
                  "that minus subtracts; a negative number needs brackets: ", "%s (%.*s)",
                  hint_code(tree), (int)length, after + gap);
}

const hint *hint_for_skipped(const demand *why, type *actual) {
  const call *whole = hint_call_of(why);
  if (!whole || whole->is_infix || why->index >= whole->count ||
      whole->count >= type_arity(whole->type) ||
      !type_fits(type_parameter(whole->type, why->index + 1), actual))
    return NULL;
  const char *example = describe_example(why->expected);
  const hint *in_words = hint_advice("an argument is missing before this one");
  if (!example)
    return in_words;
  place all = hint_inside(whole->whole), start = hint_call_start(whole, why->index);
  return hint_or(hint_fix(all, "", "%s %s%s", place_text(start), example,
                          hint_between(whole->whole, start.end, all.end)),
                 in_words);
}

// ---- Too few ----

// `every 3 fast 2` and `n (scale "major") "0 2"`: the arguments that follow belong to this one.
static const hint *hint_for_brackets(const node *tree, size_t missing, const demand *why) {
  const call *whole = hint_call_of(why);
  if (!has_extra_arguments(whole) || whole->is_infix || why->index + 1 >= whole->dollar)
    return NULL;
  const char *before = hint_call_up_to(whole, why->index);
  const hint *found = NULL;
  if (!tree->is_bracketed && type_is(type_result(whole->type), "IO") &&
      type_arity(whole->type) == why->index + 1)
    found = hint_fix(hint_inside(whole->whole), "a `$` is missing: ", "%s $ %s", before,
                     hint_between(tree, tree->place.begin, hint_inside(whole->whole).end));
  size_t last = why->index + missing < whole->dollar ? why->index + missing : whole->dollar - 1;
  place start = hint_call_start(whole, last + 1);
  return hint_or(found, hint_fix(start,
                                 tree->is_bracketed ? "the bracket closes too early: "
                                                    : "put it in brackets with its own arguments: ",
                                 "%s (%s%s)", before, hint_unbracketed(tree),
                                 hint_between(tree, tree->place.end, start.end)));
}

// `every 2 (fast 2) rev`, `(fast 2 $ rev)` and `(fast 2 # speed 2)`, each meant as one function.
static const hint *hint_for_chain(const demand *why) {
  static const char advice[] = "functions are joined with a dot: ";
  const call *whole = hint_call_of(why);
  if (!whole)
    return NULL;
  bool is_for_function = whole->whole->is_bracketed && whole->why && whole->why->expected &&
                         type_arity(whole->why->expected) == 1;
  if (is_for_function &&
      (whole->is_infix ? hint_joins_patterns(whole) : whole->dollar < whole->count)) {
    const char *second = hint_code(whole->arguments[whole->count - 1]);
    return hint_fix(
        whole->whole->place, advice, "(%s . %s)", hint_call_up_to(whole, whole->count - 1),
        whole->is_infix ? string_format("(%s %s)", whole->callee->name, second) : second);
  }
  if (!has_extra_arguments(whole) || whole->is_infix || why->index == 0 ||
      type_arity(type_parameter(whole->type, why->index - 1)) != 1)
    return NULL;
  const node *first = whole->arguments[why->index - 1], *second = whole->arguments[why->index];
  return hint_fix(place_spanning(first->place, second->place), advice, "(%s . %s)",
                  hint_unbracketed(first), hint_unbracketed(second));
}

// `# pan $ slow 2 sine`: the rest of the line was meant as the argument.
static const hint *hint_for_dollar(const node *tree, const call *join) {
  const char *after = text_after(tree), *dollar = after + strspn(after, " ");
  if (*dollar != '$')
    return NULL;
  const char *begin = dollar + 1 + strspn(dollar + 1, " "), *end = hint_end_of_operand(begin);
  const char *advice =
      string_format("`$` does not work after `%s`; use brackets", join->callee->name);
  return hint_or(
      hint_fix(hint_span(tree, tree->place.begin, tree->place.end + (uint32_t)(end - after)),
               string_format("%s: ", advice), "%s (%.*s)", hint_code(tree), (int)(end - begin),
               begin),
      hint_advice("%s", advice));
}

// A function on one side of `#` or a similar operator.
static const hint *hint_for_operand(const node *tree, type *actual, bool transforms,
                                    const demand *why) {
  const call *join = why->call;
  if (join->count < 2)
    return NULL;
  const char *code = hint_code(tree), *op = join->callee->name;
  const char *other = hint_code(join->arguments[why->index == 0]);
  place both = place_spanning(join->arguments[0]->place, join->arguments[1]->place);
  if (why->index == 0 && type_arity(type_parameter(actual, 0)) == 1)
    return hint_fix(both, string_format("the `%s` goes inside brackets: ", op), "%s (%s %s)", code,
                    op, other);
  if (!transforms)
    return NULL;
  if (join->whole->kind == NODE_SECTION)
    return hint_fix(join->whole->place, string_format("a function needs no `%s`: ", op), "%s",
                    hint_as_argument(tree));
  return hint_fix(both,
                  why->index
                      ? function_goes_first
                      : string_format("a function takes its pattern after `$`, not `%s`: ", op),
                  "%s $ %s", code, other);
}

const hint *hint_for_misplaced(const node *tree, type *actual, size_t missing, const demand *why) {
  bool transforms = missing == 1 && hint_is_transformation(actual);
  bool is_joined = hint_joins_patterns(hint_call_of(why));
  const hint *found = hint_for_minus(tree);
  if (is_joined && why->index == 1)
    found = hint_or(found, hint_for_dollar(tree, why->call));
  if (transforms)
    found = hint_or(found, hint_for_chain(why));
  found = hint_or(found, hint_for_brackets(tree, missing, why));
  return hint_or(found, is_joined ? hint_for_operand(tree, actual, transforms, why) : NULL);
}

static const char *example_for(const type *function, size_t index) {
  const type *wanted = type_parameter(function, index), *item = type_argument(wanted, 0);
  bool is_signal = index + 1 == type_arity(function) && hint_is_transformation(function) &&
                   (type_is(item, "Double") || type_is(item, "Note"));
  return is_signal ? "sine" : describe_example(wanted);
}

const hint *hint_for_unfinished(const node *tree, type *actual, size_t missing, const demand *why) {
  if (tree->kind == NODE_APPLY && tree->right)
    return hint_advice("it may belong before the `$`");
  if (has_extra_arguments(hint_call_of(why)) || tree->is_infix ||
      (tree->name && name_is_operator(tree->name)) || tree->kind == NODE_SECTION ||
      tree->kind == NODE_FUNCTION)
    return NULL;
  const char *code = hint_unbracketed(tree);
  for (size_t i = 0; i < missing; i++) {
    if (!example_for(actual, i))
      return NULL;
    code = string_format("%s %s", code, example_for(actual, i));
  }
  return hint_or(hint_fix(hint_inside(tree), "for example: ", "%s", code),
                 hint_fix(tree->place, "for example: ", "(%s)", code));
}

// ---- Too many ----

static bool is_in_list(const demand *why) {
  while (hint_call_of(why) && (why->call->is_infix || why->index + 1 == why->call->count))
    why = why->call->why;
  return why && why->role == ROLE_ITEM;
}

// The first `taken` arguments make a complete pattern, and more code follows it.
static const hint *hint_for_text_after_pattern(const call *whole, size_t taken) {
  const node *extra = whole->arguments[taken], *head = hint_first_name(extra);
  const type *named = hint_type_of_name(head), *gives = named ? type_result(named) : NULL;
  place all = hint_inside(whole->whole), start = hint_call_start(whole, taken);
  place after = hint_span(extra, start.end, all.end);
  const char *rest = hint_between(extra, extra->place.begin, all.end);
  const char *joined = string_format(" # %s", rest);
  const hint *found = NULL;
  if (taken > 0 && named && hint_is_transformation(named))
    found = hint_fix(all, function_goes_first, "%s $ %s", rest, place_text(start));
  if (taken == whole->dollar || (extra != head && !extra->is_bracketed))
    return hint_or(found,
                   hint_fix(after, "patterns are joined with `#`, not `$`: ...", "%s", joined));
  bool is_pattern = type_is(gives, "Pattern");
  bool is_control = is_pattern && type_is_controls(type_argument(gives, 0));
  bool starts_line =
      strchr(hint_between(extra, whole->callee->place.end, extra->place.begin), '\n');
  if (is_in_list(whole->why) && is_pattern &&
      (starts_line || !is_control || hint_calls(whole, head->name)))
    found = hint_or(found, hint_edit(hint_span(extra, start.end, start.end), ",",
                                     "a comma may be missing before `%.*s`",
                                     (int)strcspn(rest, "\n"), rest));
  if (is_control)
    found = hint_or(found, hint_fix(after, "a `#` may be missing: ...", "%s", joined));
  if (extra->kind == NODE_NUMBER || extra->kind == NODE_STRING)
    found =
        hint_or(found, hint_advice("several steps go inside one pair of quotes, as in \"0 1 2\""));
  return found;
}

const hint *hint_for_extra_argument(const call *whole, size_t taken, type *result) {
  const type *named = hint_type_of_name(hint_first_name(whole->arguments[taken]));
  if (named && type_is(type_result(named), "IO"))
    return hint_advice("start each statement on a line of its own, lined up with the one before");
  if (taken > 1 && taken == whole->dollar && !whole->is_infix &&
      whole->arguments[taken - 1]->kind == NODE_NUMBER)
    return hint_advice("before the `$`, it takes only %zu", taken - 1);
  return type_is(result, "Pattern") ? hint_for_text_after_pattern(whole, taken) : NULL;
}

const hint *hint_for_sum_after_action(const demand *why) {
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
  uint32_t argument = action->items[action->count - 1]->place.begin;
  place all = place_spanning(action->place, sum->arguments[1]->place);
  return hint_fix(all, "put the whole argument in brackets: ", "%s(%s)",
                  hint_between(action, all.begin, argument),
                  hint_between(action, argument, all.end));
}
