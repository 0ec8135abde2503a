// Guessing which of the usual slips lies behind a type error, and writing out its fix.
#include "lang/explain/explain.h"

#include <ctype.h>
#include <string.h>

#include "runtime/system/utf8.h"
#include "runtime/value/buffer.h"

enum { LONGEST_EXCERPT = 48 };

const char *hint_excerpt(place where) {
  const char *text = where.source->text + where.begin;
  size_t whole = where.end > where.begin ? where.end - where.begin : 0, length = 0;
  while (length < whole && text[length] != '\n' &&
         (length < LONGEST_EXCERPT || continues_character(text[length])))
    length++;
  return string_format("%.*s%s", (int)length, text, length < whole ? " ..." : "");
}

const char *hint_between(place where, uint32_t begin, uint32_t end) {
  return hint_excerpt((place){where.source, begin, end});
}

bool hint_calls(const call *whole, const char *name) {
  return whole && whole->callee->name && strcmp(whole->callee->name, name) == 0;
}

const call *hint_call_of(const demand *why) {
  return why && why->role == ROLE_ARGUMENT ? why->call : NULL;
}

// Whether it is `#` or one of its kin.
static bool joins_patterns(const call *whole) {
  return whole && whole->is_infix && whole->callee->name && strpbrk(whole->callee->name, "#|");
}

// Whether a function's last argument is a pattern, of which it gives a changed one.
static bool is_transformation(const type *function) {
  type *last = type_arity(function) ? type_parameter(function, type_arity(function) - 1) : NULL;
  return type_is(last, "Pattern") && type_fits(last, type_result(function));
}

// An argument's code, in brackets unless it can do without.
static const char *as_argument(const node *tree) {
  bool is_simple = tree->is_bracketed || tree->kind <= NODE_TUPLE;
  return string_format(is_simple ? "%s" : "(%s)", hint_excerpt(tree->place));
}

const char *hint_for_minus(const node *tree) {
  const char *after = tree->place.source->text + tree->place.end;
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

// `every 3 fast 2`: the arguments that follow belong to this one.
static const char *hint_for_brackets(const node *tree, size_t lacking, const demand *why) {
  const call *whole = hint_call_of(why);
  size_t last = why ? why->index + lacking : 0;
  if (!whole || whole->is_infix || tree->is_bracketed || why->index + 1 >= whole->dollar ||
      whole->count <= type_arity(whole->type))
    return NULL;
  last = last < whole->dollar ? last : whole->dollar - 1;
  place all = whole->whole->place;
  const char *before = hint_between(all, whole->callee->place.begin, tree->place.begin);
  if (type_is(type_result(whole->type), "IO") && type_arity(whole->type) == why->index + 1)
    return string_format("a `$` is missing: %s$ %s", before,
                         hint_between(all, tree->place.begin, all.end));
  return string_format("put it in brackets with its own arguments: %s(%s)", before,
                       hint_between(all, tree->place.begin, whole->arguments[last]->place.end));
}

// Whether the call stands, in brackets, where a function is needed.
static bool wants_function(const call *whole) {
  return whole && whole->whole->is_bracketed && whole->why && whole->why->expected &&
         type_arity(whole->why->expected) == 1 && (whole->is_infix || whole->dollar < whole->count);
}

// `(fast 2 $ rev)` and `(fast 2 # speed 2)`, which were meant as one function.
static const char *hint_for_chain(const call *whole) {
  size_t last = whole->count - 1;
  place second = whole->arguments[last]->place;
  uint32_t end = (last ? whole->arguments[last - 1] : whole->callee)->place.end;
  const char *rest = hint_excerpt(second);
  return string_format("functions are joined with a dot: %s . %s)",
                       hint_between(second, whole->whole->place.begin, end),
                       whole->is_infix ? string_format("(%s %s)", whole->callee->name, rest)
                                       : rest);
}

const char *hint_for_unfinished(const node *tree, type *expected, type *actual, const demand *why) {
  size_t lacking = type_arity(actual) - type_arity(expected);
  const char *hint = hint_for_minus(tree), *code = hint_excerpt(tree->place);
  hint = hint ? hint : hint_for_brackets(tree, lacking, why);
  if (hint)
    return hint;
  const char *after = tree->place.source->text + tree->place.end;
  if (joins_patterns(hint_call_of(why)) && why->index == 1 && after[strspn(after, " ")] == '$')
    return string_format("`$` does not work after `%s`; use brackets: %s (...)",
                         why->call->callee->name, code);
  bool transforms = is_transformation(actual);
  if (transforms && lacking == 1 && wants_function(hint_call_of(why)))
    return hint_for_chain(why->call);
  if (transforms && lacking == 1 && joins_patterns(hint_call_of(why)) && why->index == 0)
    return string_format("a function takes its pattern after `$`, not `%s`: %s $ %s",
                         why->call->callee->name, code,
                         hint_excerpt(why->call->arguments[1]->place));
  if (transforms && lacking == 1 && joins_patterns(hint_call_of(why)))
    return string_format("a function goes in front of the pattern: %s $ %s", code,
                         why->call->whole->kind == NODE_SECTION
                             ? "..."
                             : hint_excerpt(why->call->arguments[0]->place));
  buffer finished = {0};
  buffer_add_string(&finished, tree->is_bracketed ? hint_between(tree->place, tree->place.begin + 1,
                                                                 tree->place.end - 1)
                                                  : code);
  for (size_t i = 0; i < lacking; i++) {
    bool is_ranged = strncmp(finished.bytes, "range", strlen("range")) == 0 && i + 1 == lacking;
    const char *example = is_ranged ? "sine" : describe_example(type_parameter(actual, i));
    if (!example || strstr(code, "...") || tree->kind == NODE_SECTION ||
        tree->kind == NODE_FUNCTION)
      return NULL;
    buffer_printf(&finished, " %s", example);
  }
  return string_format(type_arity(expected) ? "for example: (%s)" : "for example: %s",
                       finished.bytes);
}

static bool is_number(const type *t) {
  return t && (type_number_kind(t) != KIND_DOUBLE || type_is(t, "Double"));
}

static bool is_whole(const type *t) { return type_is(t, "Int") || type_is(t, "Integer"); }

// The function that turns one type of number into another.
static const char *converter(const type *from, const type *to) {
  if (!is_number(from) || !is_number(to))
    return NULL;
  return is_whole(from) ? "fromIntegral" : is_whole(to) ? "floor" : "realToFrac";
}

static const char *hint_for_list(const demand *why) {
  const call *whole = hint_call_of(why);
  if (!whole || whole->is_infix || type_arity(whole->type) != why->index + 1)
    return NULL;
  buffer items = {0};
  for (size_t i = why->index; i < whole->count; i++) {
    place at = whole->arguments[i]->place;
    uint32_t trim = whole->arguments[i]->is_bracketed || whole->arguments[i]->kind == NODE_TUPLE;
    buffer_printf(&items, "%s%s", items.length ? ", " : "",
                  hint_between(at, at.begin + trim, at.end - trim));
  }
  return string_format("a list goes in square brackets, with commas: [%s]", items.bytes);
}

const char *hint_for_conversion(const node *tree, type *expected, type *actual, const demand *why) {
  const type *wanted_item = type_argument(expected, 0), *item = type_argument(actual, 0);
  const char *code = as_argument(tree);
  if (converter(actual, expected))
    return string_format("convert it: (%s %s)", converter(actual, expected), code);
  if (type_is(expected, "[]") && !type_is_string(expected) && !type_is(actual, "[]"))
    return hint_for_list(why);
  if (type_is(expected, "IO") && type_is(actual, "Pattern"))
    return string_format("to play it, give it to a slot: d1 $ %s", hint_excerpt(tree->place));
  if (!type_is(expected, "Pattern"))
    return type_is(actual, "Pattern") && is_number(expected) ? "this argument cannot be a pattern"
                                                             : NULL;
  if (type_is(actual, "IO") && hint_call_of(why) && why->call->callee->is_implicit)
    return "an earlier line is a bare pattern; give it to a slot with d1 $ ...";
  if (type_is(actual, "IO"))
    return tree->name == SYMBOL("hush")
               ? "`hush` stands alone; one slot is stopped with d1 $ silence"
               : "an action goes on a line of its own";
  if (type_is(actual, "Pattern") && converter(item, wanted_item))
    return string_format("convert its values: (%s <$> %s)", converter(item, wanted_item), code);
  if (type_is_controls(item) && joins_patterns(hint_call_of(why)) && why->index == 1 &&
      why->call->whole->is_bracketed && why->call->whole->kind == NODE_APPLY)
    return string_format("close the bracket before the `%s`", why->call->callee->name);
  if (type_is(actual, "Pattern"))
    return type_is_controls(wanted_item)
               ? string_format("say which control it is for, as in n %s", code)
           : describe_example(expected)
               ? string_format("it takes plain values, such as %s", describe_example(expected))
               : NULL;
  if (type_is(actual, "[]") && !type_is_string(actual))
    return string_format("make one pattern of it: %s %s",
                         type_is(item, "Pattern") ? "stack" : "listToPat", code);
  if (type_is_string(actual))
    return string_format("read it as mini-notation: (parseBP_E %s)", code);
  if (tree->kind == NODE_APPLY && tree->left->name == SYMBOL("%") && tree->count == 2)
    return string_format("outside quotes, a fraction is written (%s/%s)",
                         hint_excerpt(tree->items[0]->place), hint_excerpt(tree->items[1]->place));
  if (converter(actual, wanted_item) && !type_fits((type *)wanted_item, actual))
    return string_format("make a pattern of it: (pure (%s %s))", converter(actual, wanted_item),
                         code);
  return type_fits((type *)wanted_item, actual)
             ? string_format("make a pattern of it: (pure %s)", code)
             : NULL;
}

static bool is_in_list(const demand *why) {
  while (hint_call_of(why) && (why->call->is_infix || why->index + 1 == why->call->count))
    why = why->call->why;
  return why && why->role == ROLE_ITEM;
}

const char *hint_for_surplus(const call *whole, size_t taken, type *result) {
  const node *extra = whole->arguments[taken], *head = extra;
  while (head->kind == NODE_APPLY)
    head = head->is_infix ? head->items[0] : head->left;
  const binding *named = head->meaning ? head->meaning->binding : NULL;
  const type *gives = named && named->scheme ? type_result(named->scheme->type) : NULL;
  const char *rest = hint_between(extra->place, extra->place.begin, whole->whole->place.end);
  if (type_is(gives, "IO") || type_is(result, "IO"))
    return type_is(gives, "IO")
               ? "start each statement on a line of its own, lined up with the one before"
               : NULL;
  if (!type_is(result, "Pattern"))
    return NULL;
  if (taken > 0 && gives && (extra == head || extra->left == head) &&
      is_transformation(named->scheme->type) &&
      whole->count - taken + extra->count <= type_arity(named->scheme->type))
    return string_format("a function goes in front of the pattern: %s $ %s", rest,
                         hint_between(extra->place, whole->callee->place.begin,
                                      whole->arguments[taken - 1]->place.end));
  if (taken == whole->dollar || (extra != head && !extra->is_bracketed))
    return string_format("patterns are joined with `#`, not `$`: ... # %s", rest);
  bool is_control = type_is(gives, "Pattern") && type_is_controls(type_argument(gives, 0));
  bool starts_line = strchr(
      place_text((place){extra->place.source, whole->callee->place.end, extra->place.begin}), '\n');
  if (is_in_list(whole->why) && type_is(gives, "Pattern") &&
      (starts_line || !is_control || hint_calls(whole, head->name)))
    return string_format("a comma may be missing before `%s`", rest);
  if (is_control)
    return string_format("a `#` may be missing: ... # %s", rest);
  if (extra->kind == NODE_NUMBER || extra->kind == NODE_STRING)
    return "several steps go inside one pair of quotes, as in \"0 1 2\"";
  return NULL;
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
