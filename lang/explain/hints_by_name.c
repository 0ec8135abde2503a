// The mistakes that people make with particular functions, and their fixes.
#include "lang/explain/hints.h"

#include "lang/library/index.h"
#include "runtime/value/buffer.h"

static const char *after_first(const call *whole) {
  place all = whole->whole->place;
  return hint_between(all, whole->arguments[0]->place.end, all.end - whole->whole->is_bracketed);
}

static const char *for_older_code(const call *whole) {
  if (hint_calls(whole, "scale") && whole->count >= 2 && whole->arguments[0]->kind != NODE_STRING &&
      whole->arguments[0]->kind != NODE_VARIABLE)
    return "`scale LOW HIGH` is now `range LOW HIGH`";
  if (hint_calls(whole, "solo") && whole->arguments[0]->kind == NODE_APPLY &&
      hint_slot_number(hint_first_name(whole->arguments[0])->name))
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

static const char *for_stopping(const call *whole) {
  const node *first = whole->arguments[0];
  const char *number = hint_slot_number(first->name);
  if (hint_calls(whole, "hush") && (number || first->kind == NODE_NUMBER))
    return string_format("`hush` stops everything; one slot is stopped with d%s $ silence",
                         number ? number : hint_excerpt(first->place));
  if (first->name == SYMBOL("stop") || first->name == SYMBOL("silent"))
    number = hint_slot_number(whole->callee->name);
  else if (!hint_calls(whole, "silence") && !hint_calls(whole, "stop"))
    return NULL;
  return number ? string_format("a slot is stopped with d%s $ silence", number) : NULL;
}

// Whether it is `mute`, `xfade` or another whose first argument says which slot.
static bool takes_slot(const node *name) {
  const type *named = hint_type_of_name(name);
  return named && type_is(type_parameter(named, 0), "ID");
}

static const char *for_slots(const call *whole) {
  const node *first = whole->arguments[0];
  const char *name = whole->callee->name, *number = hint_slot_number(first->name);
  if (number && whole->is_infix && whole->count == 2 && name_is_operator(name) &&
      !hint_calls(whole, "."))
    return string_format("a slot takes its pattern after `$`: d%s $ %s", number,
                         hint_excerpt(whole->arguments[1]->place));
  if (hint_slot_number(name) && takes_slot(first))
    return string_format("it comes first, with the slot's number: %s %s", first->name, name + 1);
  if (!takes_slot(whole->callee))
    return NULL;
  if (number)
    return string_format("give the slot's number alone: %s %s%s", name, number, after_first(whole));
  const call *outer = hint_call_of(whole->why);
  if (outer && hint_slot_number(outer->callee->name))
    return string_format("it comes first, with the slot's number: %s %s", name,
                         outer->callee->name + 1);
  bool has_several =
      first->kind == NODE_LIST || (whole->count > 1 && whole->arguments[1]->kind == NODE_NUMBER);
  return has_several && type_arity(whole->type) == 1
             ? string_format("for several slots: mapM_ %s [1, 2]", name)
             : NULL;
}

// `arp up`, `s saw`, `n e`: a word of mini-notation that happens to be a name too.
static const char *for_quotes(const call *whole) {
  const node *first = whole->arguments[0];
  const type *named = hint_type_of_name(first);
  if (!named || whole->is_infix || !first->meaning->binding->is_library ||
      first->name == SYMBOL("silence") ||
      (type_arity(named) > 0 && whole->count > type_arity(whole->type)))
    return NULL;
  return hint_for_quotes(first->name,
                         whole->callee->meaning ? whole->callee->meaning->binding : NULL);
}

// `degrade 0.3`, `sine 4`: a number given to something that takes none.
static const char *for_amount(const call *whole) {
  const char *name = whole->callee->name, *amount = hint_excerpt(whole->arguments[0]->place);
  if (whole->is_infix || whole->arguments[0]->kind != NODE_NUMBER ||
      whole->count != type_arity(whole->type) + 1)
    return NULL;
  if (hint_calls(whole, "rand"))
    return string_format("`rand` goes from 0 to 1; for whole numbers, use irand %s", amount);
  if (type_is(whole->type, "Pattern") && !hint_calls(whole, "silence"))
    return string_format("for its speed, write (slow %s %s); for its reach, (range 0 %s %s)",
                         amount, name, amount, name);
  const library_entry *variant = library_entry_of_value(symbol_of(string_format("%sBy", name)));
  if (variant && library_is_public(variant) && !hint_calls(whole, "choose"))
    return string_format("the one that takes an amount is `%sBy`: %sBy %s%s", name, name, amount,
                         after_first(whole));
  bool has_pattern = whole->dollar == 1 && hint_is_transformation(whole->type);
  return has_pattern ? string_format("`%s` takes no number: %s%s", name, name, after_first(whole))
                     : NULL;
}

static bool is_note_control(const node *tree) {
  return tree->name == SYMBOL("n") || tree->name == SYMBOL("note");
}

static const char *for_scale(const call *whole) {
  bool outside = hint_calls(whole, "scale") && whole->count == 2 &&
                 is_note_control(hint_first_name(whole->arguments[1]));
  bool after = hint_calls(whole, "#") && whole->count == 2 &&
               hint_first_name(whole->arguments[1])->name == SYMBOL("scale");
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
  if ((hint_calls(whole, "<~") || hint_calls(whole, "~>")) && whole->count == 2 &&
      whole->whole->kind == NODE_APPLY && whole->arguments[1]->kind == NODE_NUMBER)
    return string_format("the amount goes before the arrow: %s %s %s",
                         hint_excerpt(whole->arguments[1]->place), whole->callee->name,
                         hint_excerpt(whole->arguments[0]->place));
  if (hint_calls(whole, "*") && whole->count == 2 && whole->arguments[0]->kind == NODE_STRING &&
      whole->arguments[1]->kind == NODE_NUMBER)
    return "to repeat a step, the `*` goes inside the quotes: \"bd*2\"";
  if (hint_calls(whole, "every") && whole->count >= 2 && whole->arguments[1]->kind == NODE_NUMBER)
    return string_format("the number comes first: every %s %s",
                         hint_excerpt(whole->arguments[1]->place),
                         hint_excerpt(whole->arguments[0]->place));
  if (hint_calls(whole, "mod") && whole->count == 2 && whole->arguments[0]->kind != NODE_NUMBER)
    return "for patterns of notes or fractions, use `|%`: n (run 8 |% 3)";
  return NULL;
}

const char *hint_for_call(const call *whole) {
  static const char *(*const guesses[])(const call *) = {for_older_code, for_stopping, for_slots,
                                                         for_quotes,     for_amount,   for_scale,
                                                         for_pair,       for_functions};
  const char *hint = NULL;
  for (; whole && !hint; whole = whole->is_infix ? hint_call_of(whole->why) : NULL)
    for (size_t i = 0; i < sizeof guesses / sizeof *guesses && !hint; i++)
      hint = whole->count > 0 && whole->callee->name ? guesses[i](whole) : NULL;
  return hint;
}

const char *hint_for_shadowed(const node *name) {
  const binding *named = name->kind == NODE_VARIABLE ? name->meaning->binding : NULL;
  const library_entry *usual = named ? library_entry_of_value(named->name) : NULL;
  if (!usual || !library_is_public(usual) || named->is_library)
    return NULL;
  return string_format("your own `%s` (%s:%d) hides the usual one; give yours another name",
                       named->name, named->place.source->name,
                       place_coordinates(named->place).line);
}
