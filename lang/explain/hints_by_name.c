// The slips that people make with particular functions, and their fixes.
#include "lang/explain/explain.h"

#include <ctype.h>
#include <string.h>

#include "lang/library/library.h"
#include "runtime/value/buffer.h"

// The name with which an expression starts.
static const node *first_name(const node *tree) {
  while (tree->kind == NODE_APPLY)
    tree = tree->is_infix ? tree->items[0] : tree->left;
  return tree;
}

// The number in `d1` to `d16`, or NULL.
static const char *slot_number(const node *tree) {
  bool is_slot =
      tree->kind == NODE_VARIABLE && tree->name[0] == 'd' && isdigit((unsigned char)tree->name[1]);
  return is_slot ? tree->name + 1 : NULL;
}

static const char *after_first(const call *whole) {
  place all = whole->whole->place;
  return hint_between(all, whole->arguments[0]->place.end, all.end - whole->whole->is_bracketed);
}

static const char *for_older_code(const call *whole) {
  if (hint_calls(whole, "scale") && whole->count >= 2 && whole->arguments[0]->kind != NODE_STRING &&
      whole->arguments[0]->kind != NODE_VARIABLE)
    return "`scale LOW HIGH` is now `range LOW HIGH`";
  if (hint_calls(whole, "solo") && whole->count == 1 && whole->arguments[0]->kind == NODE_APPLY)
    return "`solo $ d1 $ ...` is now `only $ d1 $ ...`; `solo 1` takes a slot's number";
  if ((hint_calls(whole, "pF") || hint_calls(whole, "pI") || hint_calls(whole, "pS")) &&
      whole->count == 2 && whole->why == NULL)
    return string_format("a control is now made without a default: let x = %s %s",
                         whole->callee->name, hint_excerpt(whole->arguments[0]->place));
  if (hint_calls(whole, "steps") && whole->count >= 1 && whole->arguments[0]->kind == NODE_LIST)
    return "that `steps` is now `sseqs`";
  if ((hint_calls(whole, "qtrigger") || hint_calls(whole, "trigger")) && whole->count == 2)
    return string_format("it no longer takes a slot's number: %s $ ...", whole->callee->name);
  return NULL;
}

static const char *for_slots(const call *whole) {
  const char *number = slot_number(whole->arguments[0]);
  if (number && whole->is_infix && whole->count == 2 && !hint_calls(whole, ".") &&
      ispunct((unsigned char)whole->callee->name[0]))
    return string_format("a slot takes its pattern after `$`: d%s $ %s", number,
                         hint_excerpt(whole->arguments[1]->place));
  if (number && hint_calls(whole, "hush"))
    return string_format("`hush` stops everything; one slot is stopped with d%s $ silence", number);
  if (number && type_arity(whole->type) > 0 && type_is(type_argument(whole->type, 0), "ID"))
    return string_format("give the slot's number alone: %s %s%s", whole->callee->name, number,
                         after_first(whole));
  if (slot_number(whole->callee) && whole->arguments[0]->name == SYMBOL("stop"))
    return string_format("a slot is stopped with %s $ silence", whole->callee->name);
  return NULL;
}

// `degrade 0.3`, `sine 4`: a number given to something that takes none.
static const char *for_amount(const call *whole) {
  const char *name = whole->callee->name, *amount = hint_excerpt(whole->arguments[0]->place);
  if (whole->is_infix || whole->arguments[0]->kind != NODE_NUMBER ||
      whole->count != type_arity(whole->type) + 1)
    return NULL;
  if (hint_calls(whole, "rand"))
    return string_format("`rand` goes from 0 to 1; for whole numbers, use irand %s", amount);
  if (type_is(whole->type, "Pattern"))
    return string_format("for its speed, write (slow %s %s); for its reach, (range 0 %s %s)",
                         amount, name, amount, name);
  const library_entry *variant = library_entry_of_value(symbol_of(string_format("%sBy", name)));
  if (variant && library_is_public(variant) && !hint_calls(whole, "choose"))
    return string_format("the one that takes an amount is `%sBy`: %sBy %s%s", name, name, amount,
                         after_first(whole));
  bool has_pattern = whole->dollar == 1 && type_is(type_result(whole->type), "Pattern") &&
                     type_fits(type_argument(whole->type, 0), type_result(whole->type));
  return has_pattern ? string_format("`%s` takes no number: %s%s", name, name, after_first(whole))
                     : NULL;
}

static bool is_note_control(const node *tree) {
  return tree->name == SYMBOL("n") || tree->name == SYMBOL("note");
}

static const char *for_scale(const call *whole) {
  bool outside = hint_calls(whole, "scale") && whole->count == 2 &&
                 is_note_control(first_name(whole->arguments[1]));
  bool after = hint_calls(whole, "#") && whole->count == 2 &&
               first_name(whole->arguments[1])->name == SYMBOL("scale");
  return outside || after ? "`scale` goes inside the control: n (scale \"major\" \"0 2 4\")" : NULL;
}

// `euclid (3,8)`, `range (1,2)`: two arguments written as a pair.
static const char *for_pair(const call *whole) {
  const node *pair = whole->arguments[0];
  if (whole->is_infix || pair->kind != NODE_TUPLE || pair->count != 2 ||
      type_arity(whole->type) < 2 || !type_is(type_argument(whole->type, 0), "Pattern"))
    return NULL;
  return string_format("arguments have only spaces between them: %s %s %s%s", whole->callee->name,
                       hint_excerpt(pair->items[0]->place), hint_excerpt(pair->items[1]->place),
                       after_first(whole));
}

static const char *for_functions(const call *whole) {
  for (size_t i = 0; i < whole->count; i++) {
    const node *given = whole->arguments[i];
    if (given->kind == NODE_SECTION && given->right->kind == NODE_NUMBER &&
        (given->left->name == SYMBOL("<~") || given->left->name == SYMBOL("~>")))
      return string_format("the amount goes before the arrow: (%s %s)",
                           hint_excerpt(given->right->place), given->left->name);
  }
  if (hint_calls(whole, "every") && whole->count >= 2 && whole->arguments[1]->kind == NODE_NUMBER)
    return string_format("the number comes first: every %s %s",
                         hint_excerpt(whole->arguments[1]->place),
                         hint_excerpt(whole->arguments[0]->place));
  if (hint_calls(whole, "mod") && whole->count == 2 && whole->arguments[0]->kind != NODE_NUMBER)
    return "for patterns of notes or fractions, use `|%`: n (run 8 |% 3)";
  return NULL;
}

const char *hint_for_call(const call *whole) {
  static const char *(*const guesses[])(const call *) = {for_older_code, for_slots, for_amount,
                                                         for_scale,      for_pair,  for_functions};
  const char *hint = NULL;
  for (; whole && !hint; whole = whole->is_infix ? hint_call_of(whole->why) : NULL)
    for (size_t i = 0; i < sizeof guesses / sizeof *guesses && !hint; i++)
      hint = whole->count > 0 && whole->callee->name ? guesses[i](whole) : NULL;
  return hint;
}
