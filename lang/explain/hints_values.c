// Hints for a value that is nearly of the right type: how to make it so.
#include <string.h>

#include "lang/explain/describe.h"
#include "lang/explain/hints.h"
#include "runtime/value/buffer.h"

// An argument's code, in brackets unless it can do without.
static const char *as_argument(const node *tree) {
  bool is_simple = tree->is_bracketed || tree->kind <= NODE_TUPLE;
  return string_format(is_simple ? "%s" : "(%s)", hint_excerpt(tree->place));
}

// The code inside a list's or a tuple's brackets.
static const char *inside(const node *tree) {
  return hint_between(tree->place, tree->place.begin + 1, tree->place.end - 1);
}

static bool is_number(const type *t) {
  return t && (type_number_kind(t) != KIND_DOUBLE || type_is(t, "Double"));
}

static bool is_whole(const type *t) { return type_is(t, "Int") || type_is(t, "Integer"); }

static bool is_list(const type *t) { return type_is(t, "[]") && !type_is_string(t); }

// The function that turns the one type into the other.
static const char *converter(const type *from, const type *to) {
  if (type_is(to, "ID"))
    return is_whole(from) ? "fromIntegral" : NULL;
  if (is_list(to))
    return type_is(from, "Maybe") ? "maybeToList" : type_is(from, "Map") ? "Map.elems" : NULL;
  if (!is_number(from) || !is_number(to))
    return NULL;
  return is_whole(from) ? "fromIntegral" : is_whole(to) ? "floor" : "realToFrac";
}

// `stack (s "a") (s "b")`, `cat s "a" s "b"`: the call's spare arguments are the list's items.
static const char *hint_for_list(const demand *why) {
  const call *whole = hint_call_of(why);
  if (!whole || whole->is_infix || whole->count < type_arity(whole->type))
    return NULL;
  size_t last = why->index + whole->count - type_arity(whole->type);
  bool holds_functions = type_is(type_argument(why->expected, 0), "->");
  buffer items = {0};
  for (size_t i = why->index, owed = 0; i <= last; i++) {
    const node *item = whole->arguments[i];
    const char *code = item->kind == NODE_TUPLE ? inside(item) : hint_unbracketed(item);
    buffer_printf(&items, "%s%s",
                  owed           ? " "
                  : items.length ? ", "
                                 : "",
                  owed ? hint_excerpt(item->place) : code);
    const type *named = holds_functions ? NULL : hint_type_of_name(item);
    owed = owed ? owed - 1 : named ? type_arity(named) : 0;
  }
  return string_format("a list goes in square brackets, with commas: [%s]", items.bytes);
}

// A pattern where a function is needed.
static const char *hint_for_function(const node *tree, type *actual, const demand *why,
                                     const call *made_by) {
  const call *dot = hint_calls(hint_call_of(why), ".") && why->call->count == 2 ? why->call : NULL;
  if (dot && why->index == 0)
    return string_format("a function goes in front of the pattern: %s $ %s",
                         hint_excerpt(dot->arguments[1]->place), hint_excerpt(tree->place));
  if (dot && dot->why && type_is(dot->why->expected, "Pattern"))
    return string_format("a function takes its pattern after `$`, not `.`: %s $ %s",
                         hint_excerpt(dot->arguments[0]->place), hint_excerpt(tree->place));
  if (made_by && !made_by->is_infix && hint_is_transformation(made_by->type))
    return string_format("leave out the pattern: (%s)",
                         hint_call_up_to(made_by, made_by->count - 1));
  if (tree->name == SYMBOL("silence") || !type_is_controls(type_argument(actual, 0)))
    return string_format("to play this instead, write (const %s)", as_argument(tree));
  return string_format("to set a control there, write (# %s)",
                       made_by ? hint_call_up_to(made_by, made_by->count)
                               : hint_excerpt(tree->place));
}

static const char *hint_for_action(const node *tree, type *actual, const demand *why) {
  if (hint_call_of(why) && why->call->callee->is_implicit)
    return "an earlier line is a bare pattern; give it to a slot with d1 $ ...";
  if (!type_is(type_argument(actual, 0), "()"))
    return string_format("first give its result a name: x <- %s", hint_unbracketed(tree));
  return tree->name == SYMBOL("hush") ? "`hush` stands alone; one slot is stopped with d1 $ silence"
                                      : "an action goes on a line of its own";
}

// A pattern of one thing where a pattern of another is needed.
static const char *hint_for_other_values(const node *tree, type *expected, type *item,
                                         const demand *why) {
  const type *wanted = type_argument(expected, 0);
  const call *join = hint_joins_patterns(hint_call_of(why)) ? why->call : NULL;
  if (converter(item, wanted))
    return string_format("convert its values: (%s <$> %s)", converter(item, wanted),
                         as_argument(tree));
  if (type_is_controls(item) && join && why->index == 1 && join->whole->is_bracketed &&
      join->whole->kind == NODE_APPLY)
    return string_format("close the bracket before the `%s`", join->callee->name);
  if (type_is_controls(wanted))
    return string_format("say which control it is for, as in n %s", as_argument(tree));
  const char *example = describe_example(expected);
  return example ? string_format("it takes plain values, such as %s", example) : NULL;
}

// Anything but a pattern or an action where a pattern of `wanted` is needed.
static const char *hint_for_pattern(const node *tree, type *wanted, type *actual) {
  const char *code = as_argument(tree);
  if (tree->kind == NODE_CHARACTER)
    return string_format("mini-notation goes between double quotes: \"%s\"", inside(tree));
  if (tree->kind == NODE_LIST && tree->count == 1 && tree->items[0]->kind == NODE_APPLY &&
      tree->items[0]->left->kind == NODE_NUMBER)
    return string_format("mini-notation goes inside quotes: \"%s\"", inside(tree));
  if (is_list(actual))
    return string_format("make one pattern of it: %s %s",
                         type_is(type_argument(actual, 0), "Pattern") ? "stack" : "listToPat",
                         code);
  if (type_is_string(actual))
    return string_format("read it as mini-notation: (parseBP_E %s)", code);
  if (node_calls(tree, "%") && tree->count == 2 && tree->items[0]->kind == NODE_NUMBER)
    return string_format("outside quotes, a fraction is written (%s/%s)",
                         hint_excerpt(tree->items[0]->place), hint_excerpt(tree->items[1]->place));
  if (type_arity(actual) == 0 && type_fits(wanted, actual))
    return string_format("make a pattern of it: (pure %s)", code);
  const char *change = converter(actual, wanted);
  return change ? string_format("make a pattern of it: (pure (%s %s))", change, code) : NULL;
}

const char *hint_for_conversion(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by) {
  if (converter(actual, expected))
    return string_format("convert it: (%s %s)", converter(actual, expected), as_argument(tree));
  if (is_list(expected) && !type_is(actual, "[]"))
    return hint_for_list(why);
  if (tree->kind == NODE_LIST && type_is_tuple(expected) &&
      tree->count == type_argument_count(expected))
    return string_format("use round brackets: (%s)", inside(tree));
  // An annotation can leave Pattern without its argument.
  type *wanted = type_is(expected, "Pattern") ? type_argument(expected, 0) : NULL;
  if (wanted && !type_is(actual, "Pattern"))
    return type_is(actual, "IO") ? hint_for_action(tree, actual, why)
                                 : hint_for_pattern(tree, wanted, actual);
  if (!type_is(actual, "Pattern"))
    return NULL;
  if (wanted)
    return hint_for_other_values(tree, expected, type_argument(actual, 0), why);
  if (type_is(expected, "IO"))
    return string_format("to play it, give it to a slot: d1 $ %s", hint_excerpt(tree->place));
  if (type_arity(expected) == 1)
    return hint_for_function(tree, actual, why, made_by);
  return is_number(expected) ? "this argument cannot be a pattern" : NULL;
}

const char *hint_for_literal(const node *literal, type *refused, const demand *why) {
  type *expected = literal->meaning->type;
  const call *whole = hint_call_of(why);
  bool is_string = literal->kind == NODE_STRING;
  if (!is_string && class_admits(CLASS_INTEGRAL, refused)) {
    rational number = to_rational(literal->literal);
    return rational_is_whole(number) ? string_format("write %s", rational_format(number)) : NULL;
  }
  if (!is_string && type_is_string(refused))
    return string_format("words go in quotes: \"%s\"", hint_excerpt(literal->place));
  if (is_list(expected))
    return whole && !whole->is_infix && whole->count > type_arity(whole->type)
               ? hint_for_list(why)
               : "a list goes in square brackets, with commas: [1, 2, 3]";
  if (is_string && whole && class_admits(CLASS_NUM, expected) && !type_is(expected, "Pattern"))
    return "this argument cannot be a pattern; write a plain number, without quotes";
  const char *example = describe_example(expected);
  return example ? string_format("for example: %s", example) : NULL;
}

static bool looks_like_note(const char *word) {
  if (!strchr("abcdefg", word[0]))
    return false;
  char after = word[1 + strspn(word + 1, "sf0123456789")];
  return !after || after == '\'';
}

const char *hint_for_quotes(symbol word, const binding *given_to) {
  if (!given_to || !given_to->is_library || !given_to->scheme)
    return NULL;
  if (given_to->name == SYMBOL("s") || given_to->name == SYMBOL("sound"))
    return string_format("the name of a sound goes in quotes: s \"%s\"", word);
  const type *wanted = type_parameter(given_to->scheme->type, 0);
  const type *item = type_is(wanted, "Pattern") ? type_argument(wanted, 0) : NULL;
  bool fits = type_is(wanted, "ID") || type_is_string(item) ||
              (type_is(item, "Note") && looks_like_note(word)) ||
              (type_is(item, "Bool") && (word == SYMBOL("t") || word == SYMBOL("f")));
  return fits ? string_format("it may need quotes: %s \"%s\"", given_to->name, word) : NULL;
}
