// Wording the errors for names that mean nothing.
#include "lang/explain/explain.h"

#include <ctype.h>
#include <string.h>

#include "lang/library/library.h"
#include "runtime/system/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static bool is_operator(symbol name) { return ispunct((unsigned char)name[0]) && name[0] != '_'; }

static void offer(void *data, symbol name) {
  nearest *search = data;
  if (is_operator(name) == is_operator(search->wanted))
    nearest_offer(search, name);
}

// What people reach for who come from other tools, or from Tidal before 1.0.
static const char *hint_for_foreign_word(symbol name) {
  static const struct {
    const char *words, *hint;
  } known[] = {
      {" reverb ", "reverb is `room`, with `size`: # room 0.4 # size 0.8"},
      {" volume vol ", "loudness is `gain`: # gain 0.8"},
      {" pitch ", "pitch is `note`, in semitones, or `speed`: # note 7"},
      {" distortion ", "distortion is `shape` or `distort`: # shape 0.5"},
      {" random ", "`rand` goes from 0 to 1, and `irand 8` gives whole numbers"},
      {" bpm tempo ", "the tempo is in cycles a second; for 120 beats a minute: setcps (120/60/4)"},
      {" chord ", "a chord goes in mini-notation: note \"c'maj e'min7\""},
      {" // ", "a comment starts with --"},
      {" d ", "a slot's name has no space in it: d1"},
      {" sinerat ratsine sawrat trirat squarerat ",
       "`sine`, `saw`, `tri` and `square` now serve for times too"},
  };
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (strstr(known[i].words, string_format(" %s ", name)))
      return known[i].hint;
  if (name[0] == 'd' && name[1] && !name[1 + strspn(name + 1, "0123456789")])
    return string_format("the slots are d1 to d16; any other is played with p %s $ ...", name + 1);
  return NULL;
}

// `s bd`, `scale major`, `note c`: a word of mini-notation without its quotes.
static const char *hint_for_quotes(symbol name, const binding *given_to) {
  if (!given_to || !given_to->is_library || !given_to->scheme)
    return NULL;
  const type *function = given_to->scheme->type;
  const type *wanted = type_is(function, "->") ? type_argument(function, 0) : NULL;
  const type *item = type_is(wanted, "Pattern") ? type_argument(wanted, 0) : NULL;
  if (given_to->name == SYMBOL("s") || given_to->name == SYMBOL("sound"))
    return string_format("the name of a sound goes in quotes: s \"%s\"", name);
  bool is_note = strchr("abcdefg", name[0]) && !name[1 + strspn(name + 1, "sf0123456789")];
  if (item && (type_is_string(item) || (is_note && type_is(item, "Note"))))
    return string_format("it may need quotes: %s \"%s\"", given_to->name, name);
  return NULL;
}

static const char *hint_for_spelling(const scope *in, const table *locals, symbol name) {
  nearest search = {.wanted = name};
  for (size_t i = 0; i < locals->capacity; i++)
    if (locals->entries[i].value)
      offer(&search, locals->entries[i].key);
  scope_visit_names(in, false, offer, &search);
  return search.best ? string_format("did you mean `%s`?", search.best) : NULL;
}

void explain_unknown_name(const scope *in, const table *locals, const node *name,
                          bool is_after_hash, const binding *given_to) {
  symbol module = name->qualifier ? scope_unknown_module(in, name->qualifier) : NULL;
  if (module)
    guard_fail_at(name->place, NULL, "`%s` is from the module %s, which tidalc does not have",
                  node_spelling(name), module);
  const char *hint = hint_for_quotes(name->name, given_to);
  hint = hint ? hint : hint_for_foreign_word(name->name);
  hint = hint ? hint : hint_for_spelling(in, locals, name->name);
  if (!hint && name->kind == NODE_CONSTRUCTOR && !is_operator(name->name))
    hint = "a name of your own starts with a small letter";
  if (is_after_hash && name->kind == NODE_VARIABLE && !is_operator(name->name))
    hint = string_format(
        "%s a control of your own, first write: let %s = pF \"%s\"",
        hint ? string_format("%s%s For", hint, hint[strlen(hint) - 1] == '?' ? "" : ".") : "for",
        name->name, name->name);
  guard_fail_at(name->place, hint, "there is %s called `%s`",
                is_operator(name->name) ? "no operator" : "nothing", node_spelling(name));
}

void explain_stray_definition(const binding *defined) {
  const char *name = defined->name, *hint = NULL;
  const node *clause = defined->body->kind == NODE_FUNCTION ? defined->body->items[0] : NULL;
  symbol left = clause ? clause->items[0]->name : name;
  bool is_slot = left && left[0] == 'd' && isdigit((unsigned char)left[1]);
  bool is_value = type_arity(defined->scheme->type) == 0 && !type_is(defined->scheme->type, "IO");
  if (is_slot && name == SYMBOL("$"))
    hint = "take out the `=`; to have the usual `$` again, write: let ($) = (Prelude.$)";
  else if (is_value && (is_slot || name == SYMBOL("setcps")) && library_entry_of_value(name))
    hint = string_format(
        "to use it, write %s $ ...; to have the usual one again: let %s = Sound.Tidal.Context.%s",
        name, name, name);
  if (hint)
    failure_warn(&(failure){
        .place = defined->place,
        .message = string_format("this gives `%s` a new meaning, and plays nothing", name),
        .hint = hint});
}

void explain_unknown_type(const scope *in, const node *name) {
  static const char *const built_in[] = {"Int", "Integer", "Double", "Rational", "Char", "IO"};
  nearest search = {.wanted = name->name};
  for (size_t i = 0; i < sizeof built_in / sizeof *built_in; i++)
    offer(&search, built_in[i]);
  scope_visit_names(in, true, offer, &search);
  guard_fail_at(name->place, search.best ? string_format("did you mean `%s`?", search.best) : NULL,
                "there is no type called `%s`", name->name);
}
