// Hints for the mistakes that people make with particular functions.
#include <string.h>

#include "lang/explain/hints.h"
#include "lang/library/index.h"
#include "runtime/value/buffer.h"

// Replaces the name and the first argument of a call with `start`.
static const hint *with_start(const call *whole, const char *advice, const char *start) {
  place all = hint_inside(whole->whole);
  return hint_fix(all, advice, "%s%s", start,
                  hint_between(whole->whole, whole->arguments[0]->place.end, all.end));
}

static const hint *for_stopping(const call *whole) {
  const node *first = whole->arguments[0];
  const char *number = hint_slot_number(first->name);
  place all = hint_inside(whole->whole);
  if (hint_calls(whole, "hush") && (number || first->kind == NODE_NUMBER))
    return hint_fix(all, "`hush` stops everything; one slot is stopped with ", "d%s $ silence",
                    number ? number : hint_code(first));
  if (first->name == SYMBOL("stop") || first->name == SYMBOL("silent"))
    number = hint_slot_number(whole->callee->name);
  else if (!hint_calls(whole, "silence") && !hint_calls(whole, "stop"))
    return NULL;
  else if (first->kind == NODE_NUMBER)
    number = hint_code(first);
  return number ? hint_fix(all, "a slot is stopped with ", "d%s $ silence", number) : NULL;
}

// Whether it is `mute`, `xfade` or another function whose first argument is a slot.
static bool takes_slot(const node *name) {
  const type *named = hint_type_of_name(name);
  return named && type_is(type_parameter(named, 0), "ID");
}

// `d1 $ xfadeIn 4 $ ...` or `d1 mute`: a command that takes a slot, written inside that slot.
static const hint *for_command_in_slot(const call *slot) {
  static const char advice[] = "it comes first, with the slot's number: ";
  const char *number = hint_slot_number(slot->callee->name);
  const node *inner = slot->count ? slot->arguments[0] : NULL, *name = inner;
  while (name && name->kind == NODE_APPLY)
    name = name->left;
  if (!number || !name || !takes_slot(name))
    return NULL;
  place all = hint_inside(slot->whole);
  return hint_or(hint_fix(all, advice, "%s %s%s", name->name, number,
                          hint_between(name, name->place.end, hint_inside(inner).end)),
                 hint_fix(all, advice, "%s %s", name->name, number));
}

static const hint *for_slots(const call *whole) {
  const node *first = whole->arguments[0];
  const char *name = whole->callee->name, *number = hint_slot_number(first->name);
  if (number && whole->is_infix && whole->count == 2 && name_is_operator(name) &&
      !hint_calls(whole, "."))
    return hint_fix(hint_inside(whole->whole), "a slot takes its pattern after `$`: ", "d%s $ %s",
                    number, hint_code(whole->arguments[1]));
  if (!takes_slot(whole->callee))
    return for_command_in_slot(whole);
  if (number)
    return with_start(whole,
                      "give the slot's number alone: ", string_format("%s %s", name, number));
  const call *outer = hint_call_of(whole->why);
  if (outer && hint_slot_number(outer->callee->name))
    return for_command_in_slot(outer);
  // After `xfadeIn 1`, it is more likely the time that is missing.
  if (whole->count < type_arity(whole->type) && strcmp(hint_code(first), "1") != 0)
    return hint_fix(hint_inside(whole->whole), "the slot comes first: ", "%s 1%s", name,
                    hint_between(first, whole->callee->place.end, hint_inside(whole->whole).end));
  bool has_several =
      first->kind == NODE_LIST || (whole->count > 1 && whole->arguments[1]->kind == NODE_NUMBER);
  return has_several ? hint_fix(hint_inside(whole->whole), "for several slots: ", "mapM_ %s %s",
                                name, first->kind == NODE_LIST ? hint_code(first) : "[1, 2]")
                     : NULL;
}

// `arp up`, `s saw`, `n e`: a word of mini-notation that is also the name of a function.
static const hint *for_quotes(const call *whole) {
  const node *first = whole->arguments[0];
  if (!hint_type_of_name(first) || whole->is_infix || !first->meaning->binding->is_library ||
      first->name == SYMBOL("silence"))
    return NULL;
  return hint_for_quotes(first, whole->callee->meaning ? whole->callee->meaning->binding : NULL);
}

// `degrade 0.3`, `sine 4`: a number given to something that takes none.
static const hint *for_amount(const call *whole) {
  if (whole->is_infix || whole->arguments[0]->kind != NODE_NUMBER ||
      whole->count != type_arity(whole->type) + 1)
    return NULL;
  const char *name = whole->callee->name, *amount = hint_code(whole->arguments[0]);
  place all = hint_inside(whole->whole);
  if (hint_calls(whole, "rand"))
    return hint_fix(all, "`rand` goes from 0 to 1; for whole numbers, use ", "irand %s", amount);
  if (hint_calls(whole, "steps"))
    return with_start(whole, "`steps` only counts them; to set the steps in a cycle: ",
                      string_format("pace %s", amount));
  if (type_is(whole->type, "Pattern") && !hint_calls(whole, "silence"))
    return hint_edit(all, string_format("range 0 %s %s", amount, name),
                     "for its speed, write (slow %s %s); for its range, (range 0 %s %s)", amount,
                     name, amount, name);
  const hint *found = NULL;
  if (library_entry_of_value(symbol_of(string_format("%sBy", name))) &&
      !hint_calls(whole, "choose"))
    found = with_start(whole, string_format("the one that takes an amount is `%sBy`: ", name),
                       string_format("%sBy %s", name, amount));
  if (hint_is_transformation(whole->type))
    found = hint_or(found, with_start(whole, string_format("`%s` takes no number: ", name), name));
  return found;
}

static bool is_note_control(const node *tree) {
  return tree->name == SYMBOL("n") || tree->name == SYMBOL("note");
}

static const hint *for_scale(const call *whole) {
  bool outside = hint_calls(whole, "scale") && whole->count == 2 &&
                 is_note_control(hint_first_name(whole->arguments[1]));
  bool after = hint_calls(whole, "#") && whole->count == 2 &&
               hint_first_name(whole->arguments[1])->name == SYMBOL("scale");
  return outside || after
             ? hint_advice("`scale` goes inside the control, as in n (scale \"major\" \"0 2 4\")")
             : NULL;
}

// `euclid (3,8)`, `range (1,2)`: several arguments written as a tuple.
static const hint *for_tuple(const call *whole) {
  const node *tuple = whole->arguments[0];
  if (whole->is_infix || tuple->kind != NODE_TUPLE || tuple->count < 2)
    return NULL;
  buffer start = {0};
  buffer_add_string(&start, whole->callee->name);
  for (size_t i = 0; i < tuple->count; i++)
    buffer_printf(&start, " %s", hint_as_argument(tuple->items[i]));
  return with_start(whole, "arguments have only spaces between them: ", start.bytes);
}

static const hint *for_arrows(const call *whole) {
  static const char advice[] = "the amount goes before the arrow: ";
  for (size_t i = 0; i < whole->count; i++) {
    const node *given = whole->arguments[i];
    if (given->kind == NODE_SECTION && given->right->kind == NODE_NUMBER &&
        (given->left->name == SYMBOL("<~") || given->left->name == SYMBOL("~>")))
      return hint_fix(given->place, advice, "(%s %s)", hint_code(given->right), given->left->name);
  }
  if ((hint_calls(whole, "<~") || hint_calls(whole, "~>")) && whole->count == 2 &&
      whole->whole->kind == NODE_APPLY && whole->arguments[1]->kind == NODE_NUMBER)
    return hint_fix(hint_inside(whole->whole), advice, "%s %s %s", hint_code(whole->arguments[1]),
                    whole->callee->name, hint_code(whole->arguments[0]));
  return NULL;
}

static const hint *for_two_arguments(const call *whole) {
  if (whole->count < 2)
    return NULL;
  const node *first = whole->arguments[0], *second = whole->arguments[1];
  if (hint_calls(whole, "*") && first->kind == NODE_STRING && second->kind == NODE_NUMBER) {
    const char *words = first->literal.text->bytes;
    return hint_fix(whole->whole->place, "to repeat a step, the `*` goes inside the quotes: ",
                    strchr(words, ' ') ? "\"[%s]*%s\"" : "\"%s*%s\"", words, hint_code(second));
  }
  if (hint_calls(whole, "mod") && first->kind != NODE_NUMBER)
    return hint_fix(hint_inside(whole->whole),
                    "for patterns of notes or fractions, use `|%`: ", "%s |%% %s", hint_code(first),
                    hint_code(second));
  if (!whole->is_infix && second->kind == NODE_NUMBER && first->kind != NODE_NUMBER)
    return hint_fix(hint_call_start(whole, 2), "the number comes first: ", "%s %s %s",
                    whole->callee->name, hint_code(second), hint_code(first));
  return NULL;
}

const hint *hint_for_call(const call *whole) {
  static const hint *(*const guesses[])(const call *) = {for_stopping, for_slots,        for_quotes,
                                                         for_amount,   for_scale,        for_tuple,
                                                         for_arrows,   for_two_arguments};
  const hint *found = NULL;
  for (; whole && !found; whole = whole->is_infix ? hint_call_of(whole->why) : NULL)
    for (size_t i = 0; i < sizeof guesses / sizeof *guesses; i++)
      found = hint_or(found, whole->count > 0 && whole->callee->name ? guesses[i](whole) : NULL);
  return found;
}

const hint *hint_for_shadowed(const node *name) {
  const binding *named = name->kind == NODE_VARIABLE ? name->meaning->binding : NULL;
  const library_entry *usual = named ? library_entry_of_value(named->name) : NULL;
  if (!usual || !library_is_public(usual) || named->is_library)
    return NULL;
  return hint_advice("your own `%s` (%s:%d) hides the usual one; give yours another name",
                     named->name, named->place.source->name, place_coordinates(named->place).line);
}
