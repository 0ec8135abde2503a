// Error messages for names that are not defined.
#include "lang/explain/explain.h"

#include <string.h>

#include "lang/explain/hints.h"
#include "lang/library/index.h"
#include "runtime/base/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

static void offer(void *data, symbol name) {
  nearest *search = data;
  if (name_is_operator(name) == name_is_operator(search->wanted))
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
  if (hint_slot_number(name))
    return string_format("the slots are d1 to d16; any other is played with p %s $ ...", name + 1);
  return NULL;
}

// `fast2`, `lpf1000`: a function and its number, run together.
static const char *hint_for_space(const scope *in, value_finder *find, symbol name) {
  size_t letters = strcspn(name, "0123456789");
  if (!name[letters] || name[letters + strspn(name + letters, "0123456789")])
    return NULL;
  const binding *stem = find(in, NULL, symbol_of_bytes(name, letters));
  if (!stem || !stem->scheme || type_arity(stem->scheme->type) == 0 ||
      !class_admits(CLASS_NUM, type_parameter(stem->scheme->type, 0)))
    return NULL;
  return string_format("a space may be missing: %s %s", stem->name, name + letters);
}

static const char *did_you_mean(const nearest *search) {
  return search->best ? string_format("did you mean `%s`?", search->best) : NULL;
}

static void offer_own(void *data, symbol name) {
  if (!library_entry_of_value(name))
    offer(data, name);
}

static const char *hint_for_name(const scope *in, value_finder *find, const table *locals,
                                 symbol name, const binding *given_to) {
  nearest search = {.wanted = name};
  for (size_t i = 0; i < locals->capacity; i++)
    if (locals->entries[i].value)
      offer(&search, locals->entries[i].key);
  // Missing quotes are likelier than a misspelling, unless that is of the user's own name.
  const char *hint = hint_for_quotes(name, given_to);
  scope_visit_names(in, false, hint ? offer_own : offer, &search);
  if (hint)
    return search.best ? did_you_mean(&search) : hint;
  hint = hint_for_foreign_word(name);
  hint = hint ? hint : hint_for_space(in, find, name);
  return hint ? hint : did_you_mean(&search);
}

void explain_unknown_name(const scope *in, value_finder *find, const table *locals,
                          const node *name, bool is_after_hash, const binding *given_to) {
  symbol module = name->qualifier ? scope_unknown_module(in, name->qualifier) : NULL;
  if (module)
    guard_fail_at(name->place, NULL, "`%s` is from the module %s, which tidalc does not have",
                  node_spelling(name), module);
  const char *hint = hint_for_name(in, find, locals, name->name, given_to);
  if (!hint && name->kind == NODE_CONSTRUCTOR && !name_is_operator(name->name))
    hint = "a name of your own starts with a small letter";
  if (is_after_hash && name->kind == NODE_VARIABLE && !name_is_operator(name->name))
    hint = string_format(
        "%s a control of your own, first write: let %s = pF \"%s\"",
        hint ? string_format("%s%s For", hint, hint[strlen(hint) - 1] == '?' ? "" : ".") : "for",
        name->name, name->name);
  guard_fail_at(name->place, hint, "there is %s called `%s`",
                name_is_operator(name->name) ? "no operator" : "nothing", node_spelling(name));
}

void explain_unknown_type(const scope *in, const node *name) {
  static const char *const built_in[] = {"Int", "Integer", "Double", "Rational", "Char", "IO"};
  nearest search = {.wanted = name->name};
  for (size_t i = 0; i < sizeof built_in / sizeof *built_in; i++)
    offer(&search, built_in[i]);
  scope_visit_names(in, true, offer, &search);
  guard_fail_at(name->place, did_you_mean(&search), "there is no type called `%s`", name->name);
}

void explain_unknown_field(const scope *in, const node *field) {
  nearest search = {.wanted = field->name};
  scope_visit_names(in, false, offer, &search);
  guard_fail_at(field->place, did_you_mean(&search), "there is no field called `%s`", field->name);
}
