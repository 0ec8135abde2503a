// Error messages for names that are not defined.
#include "lang/explain/explain.h"

#include <string.h>

#include "lang/explain/hints.h"
#include "lang/library/index.h"
#include "runtime/base/nearest.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

enum { MAX_SIMILAR_NAMES = 8 };

// The names that are spelt most like an unknown one, the nearest first.
typedef struct {
  const node *wanted;
  bool skips_library;
  nearest names[MAX_SIMILAR_NAMES];
} similar_names;

static void offer(void *data, symbol name) {
  similar_names *similar = data;
  nearest offered = {.wanted = similar->wanted->name};
  nearest_offer(&offered, name);
  if (!offered.best || name_is_operator(name) != name_is_operator(offered.wanted) ||
      (similar->skips_library && library_entry_of_value(name)))
    return;
  bool is_placed = false;
  for (size_t i = 0; i < MAX_SIMILAR_NAMES && offered.best; i++) {
    nearest kept = similar->names[i];
    is_placed = is_placed || !kept.best || offered.cost < kept.cost;
    if (is_placed) {
      similar->names[i] = offered;
      offered = kept;
    }
  }
}

// An edit that puts another name where one is written, whether in brackets, backticks or neither.
static const hint *instead_of(const node *name, const char *code, const char *advice) {
  const char *written = hint_code(name), *start = strstr(written, node_spelling(name));
  uint32_t end = name->place.begin + (uint32_t)(start ? start - written : 0) +
                 (uint32_t)strlen(node_spelling(name));
  return hint_edit(hint_span(name, end - (uint32_t)strlen(name->name), end), code, "%s", advice);
}

static const hint *did_you_mean(const similar_names *similar, const char *more) {
  const hint *found = NULL;
  for (size_t i = 0; i < MAX_SIMILAR_NAMES && similar->names[i].best; i++) {
    const char *name = similar->names[i].best;
    found = hint_or(found, instead_of(similar->wanted, name,
                                      string_format("did you mean `%s`?%s", name, more)));
  }
  return found;
}

// Names from other tools, or from other versions of Tidal.
static const hint *hint_for_foreign_name(const node *name) {
  static const struct {
    const char *names, *tidal, *advice;
  } known[] = {
      {"reverb", "room", "reverb is `room`, and `size` sets its length"},
      {"volume vol", "gain", "loudness is `gain`"},
      {"pitch", "note", "pitch is `note`, in semitones, or `speed`"},
      {"distortion", "shape", "distortion is `shape` or `distort`"},
      {"random", "rand", "`rand` goes from 0 to 1, and `irand 8` gives whole numbers"},
      {"random", "irand", "`irand` gives random whole numbers"},
      {"seq", "fastcat", "in Tidal, that is `fastcat`"},
      {"clip", "legato", "in Tidal, that is `legato`"},
      {"bpm tempo", NULL,
       "the tempo is in cycles a second; for 120 beats a minute: setcps (120/60/4)"},
      {"chord", NULL, "a chord goes in mini-notation, as in note \"c'maj e'min7\""},
      {"//", "--", "a comment starts with --"},
      {"d", NULL, "a slot's name has no space in it: d1"},
      {"sinerat ratsine sawrat trirat squarerat", NULL,
       "`sine`, `saw`, `tri` and `square` now serve for times too"},
  };
  const hint *found = NULL;
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (hint_is_among(name->name, known[i].names))
      found = hint_or(found, instead_of(name, known[i].tidal, known[i].advice));
  // Before Tidal 1.10 was released, its functions on steps were called s_cat, s_taper and so on.
  for (int i = 0; i < 2 && strncmp(name->name, "s_", 2) == 0; i++) {
    const char *today = string_format("%s%s", i ? "" : "step", name->name + 2);
    found = hint_or(found, instead_of(name, today, string_format("it is now called `%s`", today)));
  }
  const char *number = hint_slot_number(name->name);
  return number ? hint_fix(name->place, "the slots are d1 to d16; any other is played with ",
                           "p %s", number)
                : found;
}

// `fast2`, `lpf1000`: a function and its number, without a space between them.
static const hint *hint_for_space(const scope *in, value_finder *find, const node *name) {
  const char *digits = name->name + strcspn(name->name, "0123456789");
  symbol stem = symbol_of_bytes(name->name, (size_t)(digits - name->name));
  if (!*digits || digits[strspn(digits, "0123456789")] || !find(in, NULL, stem))
    return NULL;
  const char *code = string_format("%s %s", stem, digits);
  return instead_of(name, code, string_format("a space may be missing: %s", code));
}

static const hint *hint_for_own_control(const node *name) {
  static const char *const makers[] = {"pF", "pS"};
  const hint *found = NULL;
  for (size_t i = 0; i < sizeof makers / sizeof *makers; i++) {
    const char *code = string_format("%s \"%s\"", makers[i], name->name);
    found = hint_or(found,
                    instead_of(name, code,
                               string_format("for a control of your own, first write: let %s = %s",
                                             name->name, code)));
  }
  return found;
}

void explain_unknown_name(const scope *in, value_finder *find, const table *locals,
                          const node *name, bool is_after_hash, const binding *given_to) {
  symbol module = name->qualifier ? scope_unknown_module(in, name->qualifier) : NULL;
  if (module)
    guard_fail_at(name->place, NULL, "`%s` is from the module %s, which tidalc does not have",
                  node_spelling(name), module);
  bool is_operator = name_is_operator(name->name);
  bool may_be_control = is_after_hash && name->kind == NODE_VARIABLE && !is_operator;
  // Missing quotes are more likely than a misspelling, unless that is of the user's own name.
  const hint *quotes = hint_for_quotes(name, given_to);
  similar_names similar = {name, .skips_library = quotes != NULL};
  for (size_t i = 0; i < locals->capacity; i++)
    if (locals->entries[i].value)
      offer(&similar, locals->entries[i].key);
  scope_visit_names(in, false, offer, &similar);
  const hint *found =
      quotes ? NULL : hint_or(hint_for_foreign_name(name), hint_for_space(in, find, name));
  found = hint_or(
      found,
      did_you_mean(&similar, may_be_control ? " A control of your own is made with `pF`." : ""));
  found = hint_or(found, quotes);
  if (may_be_control)
    found = hint_or(found, hint_for_own_control(name));
  if (name->kind == NODE_CONSTRUCTOR && !is_operator)
    found = hint_or(found, hint_advice("a name of your own starts in lower case"));
  hint_fail(name->place, found, "there is %s called `%s`", is_operator ? "no operator" : "nothing",
            node_spelling(name));
}

void explain_unknown_type(const scope *in, const node *name) {
  static const char *const built_in[] = {"Int", "Integer", "Double", "Rational", "Char", "IO"};
  similar_names similar = {name};
  for (size_t i = 0; i < sizeof built_in / sizeof *built_in; i++)
    offer(&similar, symbol_of(built_in[i]));
  scope_visit_names(in, true, offer, &similar);
  hint_fail(name->place, did_you_mean(&similar, ""), "there is no type called `%s`", name->name);
}

void explain_unknown_field(const scope *in, const node *field, const constructor *variant) {
  similar_names similar = {field};
  if (!variant) {
    scope_visit_names(in, false, offer, &similar);
    hint_fail(field->place, did_you_mean(&similar, ""), "there is no field called `%s`",
              field->name);
  }
  for (int i = 0; variant->fields && i < variant->arity; i++)
    offer(&similar, variant->fields[i]);
  hint_fail(field->place, did_you_mean(&similar, ""), "`%s` has no field called `%s`",
            variant->name, field->name);
}
