// Hints for a value of nearly the right type: how to convert it.
#include <string.h>

#include "lang/explain/describe.h"
#include "lang/explain/hints.h"
#include "lang/syntax/syntax_errors.h"
#include "runtime/value/buffer.h"

// The code inside the brackets or quotes of a list, tuple or character.
static const char *contents(const node *tree) {
  return hint_between(tree, tree->place.begin + 1, tree->place.end - 1);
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

// `stack (s "a") (s "b")`, `cat s "a" s "b"`: the extra arguments of the call are the list's items.
static const hint *hint_for_list(const demand *why) {
  const call *whole = hint_call_of(why);
  if (!whole || whole->is_infix || whole->count < type_arity(whole->type) ||
      why->index >= whole->count)
    return NULL;
  size_t last = why->index + whole->count - type_arity(whole->type);
  bool holds_functions = type_is(type_argument(why->expected, 0), "->");
  buffer items = {0};
  // `pending` counts the arguments that still belong to the current item.
  for (size_t i = why->index, pending = 0; i <= last && i < whole->count; i++) {
    const node *item = whole->arguments[i];
    if (pending)
      buffer_printf(&items, " %s", hint_code(item));
    else
      buffer_printf(&items, "%s%s", items.length ? ", " : "",
                    item->kind == NODE_TUPLE ? contents(item) : hint_unbracketed(item));
    const type *named = holds_functions ? NULL : hint_type_of_name(item);
    pending = pending ? pending - 1 : named ? type_arity(named) : 0;
  }
  place all = hint_call_start(whole, last < whole->count ? last + 1 : whole->count);
  all.begin = whole->arguments[why->index]->place.begin;
  return hint_fix(all, "a list goes in square brackets, with commas: ", "[%s]", items.bytes);
}

// A pattern where a function is needed.
static const hint *hint_for_function(const node *tree, type *actual, const demand *why,
                                     const call *made_by) {
  const call *dot = hint_calls(hint_call_of(why), ".") && why->call->count == 2 ? why->call : NULL;
  const hint *found = NULL;
  if (dot)
    found = hint_fix(hint_inside(dot->whole),
                     why->index == 0 ? "a function goes in front of the pattern: "
                                     : "a function takes its pattern after `$`, not `.`: ",
                     "%s $ %s", hint_code(dot->arguments[why->index == 0]), hint_code(tree));
  if (made_by && !made_by->is_infix && hint_is_transformation(made_by->type))
    return hint_or(found, hint_fix(tree->place, "leave out the pattern: ", "(%s)",
                                   hint_call_up_to(made_by, made_by->count - 1)));
  if (tree->name == SYMBOL("silence") || !type_is_control_pattern(actual))
    return hint_or(found, hint_fix(tree->place, "to play this instead, write ", "(const %s)",
                                   hint_as_argument(tree)));
  if (made_by && hint_joins_patterns(made_by) && made_by->count == 2)
    return hint_or(found, hint_fix(tree->place, "to set controls there, write ", "(# (%s))",
                                   place_text(hint_inside(tree))));
  return hint_or(found, hint_fix(tree->place, "to set a control there, write ", "(# %s)",
                                 hint_unbracketed(tree)));
}

static const hint *hint_for_action(const node *tree, type *actual, const demand *why) {
  if (hint_call_of(why) && why->call->callee->is_implicit)
    return hint_advice("an earlier line is a bare pattern; give it to a slot with d1 $ ...");
  if (!type_is(type_argument(actual, 0), "()"))
    return hint_advice("first give its result a name, on a line of its own: x <- %s",
                       syntax_excerpt(hint_inside(tree)));
  return hint_advice(tree->name == SYMBOL("hush")
                         ? "`hush` stands alone; one slot is stopped with d1 $ silence"
                         : "an action goes on a line of its own");
}

// `n (run 8 # s "a")`: the bracket that closes the argument belongs before the operator.
static const hint *hint_for_late_bracket(const call *join) {
  const node *all = join->whole;
  uint32_t split = join->arguments[0]->place.end;
  return hint_edit(all->place,
                   string_format("%s)%s", hint_between(all, all->place.begin, split),
                                 hint_between(all, split, all->place.end - 1)),
                   "close the bracket before the `%s`", join->callee->name);
}

// A pattern of one type where a pattern of another is needed.
static const hint *hint_for_other_values(const node *tree, type *expected, type *item,
                                         const demand *why) {
  const type *wanted = type_argument(expected, 0);
  const call *join = hint_joins_patterns(hint_call_of(why)) ? why->call : NULL;
  const char *code = hint_as_argument(tree), *example = describe_example(expected);
  if (converter(item, wanted))
    return hint_fix(tree->place, "convert its values: ", "(%s <$> %s)", converter(item, wanted),
                    code);
  if (type_is_controls(item) && join && why->index == 1 && join->whole->is_bracketed &&
      join->whole->kind == NODE_APPLY)
    return hint_for_late_bracket(join);
  if (!type_is_controls(wanted))
    return example ? hint_fix(tree->place, "it takes plain values, such as ", "%s", example) : NULL;
  const char *control = type_is_string(item)      ? "s"
                        : type_is(item, "Double") ? "speed"
                        : type_is(item, "Int")    ? "n $ fromIntegral <$>"
                                                  : "n";
  return hint_fix(tree->place, "say which control it is for, as in ", "(%s %s)", control, code);
}

// Anything but a pattern or an action where a pattern of `wanted` is needed.
static const hint *hint_for_pattern(const node *tree, type *wanted, type *actual) {
  const char *code = hint_as_argument(tree);
  place at = tree->place;
  if (tree->kind == NODE_CHARACTER)
    return hint_fix(at, "mini-notation goes between double quotes: ", "\"%s\"", contents(tree));
  if (tree->kind == NODE_LIST && tree->count == 1 && tree->items[0]->kind == NODE_APPLY &&
      tree->items[0]->left->kind == NODE_NUMBER)
    return hint_fix(at, "mini-notation goes inside quotes: ", "\"%s\"", contents(tree));
  if (is_list(actual))
    return hint_fix(at, "make one pattern of it: ", "(%s %s)",
                    type_is(type_argument(actual, 0), "Pattern") ? "stack" : "listToPat", code);
  if (type_is_string(actual))
    return hint_fix(at, "read it as mini-notation: ", "(parseBP_E %s)", code);
  if (node_calls(tree, "%") && tree->count == 2 && tree->items[0]->kind == NODE_NUMBER)
    return hint_fix(at, "outside quotes, a fraction is written ", "(%s/%s)",
                    hint_code(tree->items[0]), hint_code(tree->items[1]));
  if (type_arity(actual) == 0 && type_fits(wanted, actual))
    return hint_fix(at, "make a pattern of it: ", "(pure %s)", code);
  const char *change = converter(actual, wanted);
  return change ? hint_fix(at, "make a pattern of it: ", "(pure (%s %s))", change, code) : NULL;
}

const hint *hint_for_conversion(const node *tree, type *expected, type *actual, const demand *why,
                                const call *made_by) {
  if (converter(actual, expected))
    return hint_fix(tree->place, "convert it: ", "(%s %s)", converter(actual, expected),
                    hint_as_argument(tree));
  if (is_list(expected) && !type_is(actual, "[]"))
    return hint_for_list(why);
  if (tree->kind == NODE_LIST && type_is_tuple(expected) &&
      tree->count == type_argument_count(expected))
    return hint_fix(tree->place, "use round brackets: ", "(%s)", contents(tree));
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
    return hint_fix(hint_inside(tree), "to play it, give it to a slot: ", "d1 $ %s",
                    hint_unbracketed(tree));
  if (type_arity(expected) == 1)
    return hint_for_function(tree, actual, why, made_by);
  return is_number(expected) ? hint_advice("this argument cannot be a pattern") : NULL;
}

const hint *hint_for_literal(const node *literal, type *refused, const demand *why) {
  type *expected = literal->meaning->type;
  const call *whole = hint_call_of(why);
  bool is_string = literal->kind == NODE_STRING;
  if (!is_string && class_admits(CLASS_INTEGRAL, refused)) {
    rational number = to_rational(literal->literal);
    return rational_is_whole(number)
               ? hint_fix(literal->place, "write ", "%s", rational_format(number))
               : NULL;
  }
  if (!is_string && type_is_string(refused))
    return hint_fix(literal->place, "words go in quotes: ", "\"%s\"", hint_code(literal));
  if (is_list(expected))
    return hint_or(whole && whole->count > type_arity(whole->type) ? hint_for_list(why) : NULL,
                   hint_advice("a list goes in square brackets, with commas, as in [1, 2, 3]"));
  if (is_string && whole && class_admits(CLASS_NUM, expected) && !type_is(expected, "Pattern"))
    return hint_advice("this argument cannot be a pattern; write a plain number, without quotes");
  const hint *found = NULL;
  if (type_is(expected, "(,)") && whole && why->index + 1 < whole->count) {
    const node *next = whole->arguments[why->index + 1];
    found =
        hint_fix(place_spanning(literal->place, next->place),
                 "the two go in round brackets: ", "(%s, %s)", hint_code(literal), hint_code(next));
  }
  const char *example = describe_example(expected);
  return hint_or(found, example ? hint_fix(literal->place, "for example: ", "%s", example) : NULL);
}

static bool looks_like_note(const char *word) {
  if (!strchr("abcdefg", word[0]))
    return false;
  char after = word[1 + strspn(word + 1, "sf0123456789")];
  return !after || after == '\'';
}

const hint *hint_for_quotes(const node *word, const binding *given_to) {
  if (!given_to || !given_to->is_library || !given_to->scheme)
    return NULL;
  const type *wanted = type_parameter(given_to->scheme->type, 0);
  const type *item = type_is(wanted, "Pattern") ? type_argument(wanted, 0) : NULL;
  bool fits = type_is(wanted, "ID") || type_is_string(item) ||
              (type_is(item, "Note") && looks_like_note(word->name)) ||
              (type_is(item, "Bool") && hint_is_among(word->name, "t f"));
  if (!fits)
    return NULL;
  const char *advice = hint_is_among(given_to->name, "s sound")
                           ? "the name of a sound goes in quotes: s "
                           : string_format("it may need quotes: %s ", given_to->name);
  // The word alone, or else all that follows it too, as in `s bd*2 sn`.
  const char *begin = word->place.source->text + word->place.begin;
  place all = hint_span(word, word->place.begin,
                        word->place.begin + (uint32_t)(hint_end_of_operand(begin) - begin));
  return hint_or(hint_fix(word->place, advice, "\"%s\"", word->name),
                 hint_fix(all, advice, "\"%s\"", place_text(all)));
}
