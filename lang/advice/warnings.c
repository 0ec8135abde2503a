// Finding code that is valid but almost certainly not meant. These checks look only at names and
// literals in the tree, and evaluate nothing. When in doubt they stay silent: for example, a slot
// that uses one of the user's own names might get its sound from there.
#include "lang/advice/warnings.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "lang/advice/repairs.h"
#include "lang/check/lookup.h"
#include "lang/check/older.h"
#include "lang/explain/hints.h"
#include "lang/library/index.h"
#include "lang/notation/notation.h"
#include "runtime/base/nearest.h"
#include "runtime/music/tables.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// SuperDirt treats any higher gain as 2. A higher tempo was surely meant as beats a minute.
enum { MAX_USUAL_GAIN = 2, MAX_USUAL_CPS = 20 };
enum { MAX_WARNINGS_PER_STATEMENT = 16, NUMBERED_SLOTS = 16 };

typedef struct {
  warning_context *context;
  warnings *found;
  bool uses_bank; // so the names of sounds have a prefix
} finder;

// Adds a key to a set. False if it was there already.
static bool add_key(table *set, const char *key) {
  symbol interned = symbol_of(key);
  bool is_new = !table_get(set, interned);
  table_put(set, interned, (void *)interned);
  return is_new;
}

static void add(const finder *f, struct warning added) {
  table *given = f->context->given;
  const failure *about = &added.about;
  if (f->found->count < MAX_WARNINGS_PER_STATEMENT &&
      (!given || add_key(given, string_format("%s %s", about->message, place_text(about->place)))))
    HEAP_PUSH(f->found->items, f->found->count, added);
}

static void warn(const finder *f, place where, const char *message, const hint *hints) {
  add(f, (struct warning){hint_failure(where, hints, message)});
}

// ---- Inspecting the tree ----

static const binding *binding_of(const node *tree) {
  return tree->kind == NODE_VARIABLE && tree->meaning ? tree->meaning->binding : NULL;
}

// Whether the tree is a call of one of these functions of the library.
static bool calls(const node *tree, const char *names) {
  const binding *callee = tree->kind == NODE_APPLY ? binding_of(tree->left) : NULL;
  return callee && callee->is_library && hint_is_among(callee->name, names);
}

// The first node that passes the test, or NULL.
static const node *find(const node *tree, bool (*test)(const node *, const void *),
                        const void *data) {
  guard_descend();
  if (!tree || test(tree, data))
    return tree;
  const node *found = find(tree->left, test, data);
  found = found ? found : find(tree->right, test, data);
  for (size_t i = 0; !found && i < tree->count; i++)
    found = find(tree->items[i], test, data);
  return found;
}

static bool is_use_of(const node *tree, const void *named) { return binding_of(tree) == named; }

static bool is_named(const node *tree, const void *names) {
  return binding_of(tree) && hint_is_among(tree->name, names);
}

// Whether the node could bring in controls that the tree does not show.
static bool hides_controls(const node *tree, const void *unused) {
  (void)unused;
  if (tree->kind == NODE_STRING && tree->meaning)
    return type_is_control_pattern(tree->meaning->type);
  return binding_of(tree) &&
         (!binding_of(tree)->is_library || tree->qualifier ||
          hint_is_among(tree->name, "pS pF pI grp cP parseBP_E sTake soundTake"));
}

// The string that a call has as its first argument, or "".
static const char *string_argument(const node *tree) {
  return tree->items[0]->kind == NODE_STRING ? tree->items[0]->literal.text->bytes : "";
}

// The value of a number or of arithmetic on numbers; NAN for anything else.
static double constant_of(const node *tree) {
  guard_descend();
  if (tree->kind == NODE_NUMBER)
    return rational_to_double(to_rational(tree->literal));
  if (calls(tree, "negate"))
    return -constant_of(tree->items[0]);
  if (!calls(tree, "* /") || tree->count != 2)
    return NAN;
  double left = constant_of(tree->items[0]), right = constant_of(tree->items[1]);
  return calls(tree, "*") ? left * right : left / right;
}

// ---- Single calls ----

static void check_tempo(const finder *f, const node *tree, const node *argument) {
  double cps = constant_of(argument);
  if (cps > MAX_USUAL_CPS)
    warn(f, argument->place,
         string_format("the tempo is in cycles a second, so this is %g beats a minute", cps * 240),
         hint_fix(hint_inside(tree), string_format("for %g beats a minute: ", cps), "%s (%g/60/4)",
                  tree->left->name, cps));
  if (cps < 0)
    warn(f, argument->place, "the tempo cannot be negative",
         hint_advice("use hush or mute to pause, and rev to play backwards"));
}

static void check_gain(const finder *f, const node *argument) {
  double gain = constant_of(argument);
  if (gain > MAX_USUAL_GAIN)
    warn(f, argument->place, string_format("a gain of %g is very loud", gain),
         hint_advice("the usual gain is 1, and 1.2 already doubles the amplitude"));
}

// Whether a word such as "0,8" has its comma here. But "0,1" is a common way to pan to both sides.
static bool is_decimal_comma(const char *words, const char *comma) {
  size_t digits = strspn(comma + 1, "0123456789");
  return comma > words && comma[-1] == '0' && (comma - 1 == words || strchr(" [<", comma[-2])) &&
         (digits > 1 || (digits == 1 && comma[1] > '1')) && strchr(" ]>*!@?/", comma[1 + digits]);
}

static void check_decimal_comma(const finder *f, const node *tree, const node *literal) {
  const char *words = string_argument(tree), *comma = strchr(words, ',');
  while (comma && !is_decimal_comma(words, comma))
    comma = strchr(comma + 1, ',');
  if (!comma)
    return;
  char *fixed = heap_copy(words, strlen(words) + 1);
  for (char *at = fixed + 1; *at; at++)
    if (*at == ',' && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]))
      *at = '.';
  warn(f, literal->place, "a comma plays the numbers on both sides of it at the same time",
       hint_fix(literal->place, "a decimal is written with a point: ", "\"%s\"", fixed));
}

// `word` is a part of `words`, the text of the literal.
static void check_sound(const finder *f, const node *literal, const char *words, const char *word,
                        size_t length) {
  const char *name = string_copy(word, length), *extension = strrchr(name, '.');
  const sound_checker *host = &f->context->sounds;
  if (extension && hint_is_among(extension + 1, "wav WAV aif aiff flac mp3 ogg")) {
    warn(f, literal->place, "a sound is named after a folder of samples, not after a file",
         hint_advice("put the file in a folder such as samples/kick, and play it as s \"kick\""));
  } else if (word > words && strchr(" ]>", word[-1]) && name[0] == 'x' && length > 1 &&
             strspn(name + 1, "0123456789") == length - 1) {
    warn(f, literal->place, string_format("`%s` is read as the name of a sound", name),
         hint_fix(literal->place, "a step is repeated with `*`: ", "\"%.*s*%s\"",
                  (int)(word - words) - (word[-1] == ' '), words, word + 1));
  } else if (host->problem && !f->uses_bank && add_key(&f->context->sounds_checked, name)) {
    const char *problem = host->problem(host->data, name);
    if (problem)
      add(f, (struct warning){hint_failure(literal->place, NULL, problem), .is_note = true});
  }
}

static void check_sounds(const finder *f, const node *tree, const node *literal) {
  const char *words = string_argument(tree);
  for (const char *at = words; *at; at += *at != '\0') {
    size_t length = strcspn(at, " \t\n[]<>{}(),|*/!@?%:~^");
    bool is_operand = at > words && strchr("*/:^%@!?", at[-1]);
    if (!is_operand && isalpha((unsigned char)*at))
      check_sound(f, literal, words, at, length);
    at += length;
  }
}

// `s "bd"*4`
static void check_repeat(const finder *f, const node *tree) {
  if (tree->count != 2 || !calls(tree->items[0], "s sound") || tree->items[1]->kind != NODE_NUMBER)
    return;
  const char *words = string_argument(tree->items[0]), *op = tree->left->name;
  if (*words)
    warn(
        f, tree->left->place,
        string_format("outside the quotes, `%s` is arithmetic, and does not change the rhythm", op),
        hint_fix(hint_inside(tree),
                 "put it inside: ", strchr(words, ' ') ? "%s \"[%s]%s%s\"" : "%s \"%s%s%s\"",
                 tree->items[0]->left->name, words, op, hint_code(tree->items[1])));
}

// ---- Names of chords, scales and modes ----

typedef struct {
  const char *what;
  const char *(*name_at)(size_t index); // NULL after the last
  const char *advice;                   // for when no name is near
} vocabulary;

static const char *chord_name(size_t index) { return music_chords[index].name; }
static const char *scale_name(size_t index) { return music_scales[index].name; }

static const vocabulary chords = {"chord", chord_name, "chordList has their names"},
                        scales = {"scale", scale_name, "scaleList has their names"},
                        modes = {"arp mode", arpeggio_mode_name, "`tidalc doc arp` lists them"};

static void check_name(const finder *f, place word, const vocabulary *known) {
  nearest search = {.wanted = place_text(word)};
  for (size_t i = 0; known->name_at(i); i++)
    if (strcmp(known->name_at(i), search.wanted) == 0)
      return;
  for (size_t i = 0; known->name_at(i); i++)
    nearest_offer(&search, known->name_at(i));
  warn(f, word, string_format("there is no %s called `%s`", known->what, search.wanted),
       hint_or(search.best ? hint_edit(word, search.best, "did you mean `%s`?", search.best) : NULL,
               hint_advice("%s", known->advice)));
}

static void check_names(const finder *f, const node *literal, const vocabulary *known) {
  if (literal->kind != NODE_STRING)
    return;
  places words = notation_names(literal->literal.text, literal->place, known == &chords);
  for (size_t i = 0; i < words.count; i++)
    check_name(f, words.items[i], known);
}

// A test for `find` that never succeeds, so it sees every node. A string whose type is not decided
// yet is checked too, as it may be read as notes later.
static bool check_chords(const node *tree, const void *f) {
  if (tree->kind == NODE_STRING && tree->meaning && !type_is(tree->meaning->type, "[]") &&
      strchr(tree->literal.text->bytes, '\''))
    check_names(f, tree, &chords);
  return false;
}

// `scale "D minor"`, `scale "d:minor"`
static void check_scale(const finder *f, const node *tree, const node *literal) {
  const char *words = string_argument(tree);
  size_t length = strcspn(words, " :");
  if (length == 0 || length > 3 || !words[length] || !strchr("abcdefgABCDEFG", words[0]) ||
      !music_find(music_scales, words + length + 1)) {
    check_names(f, literal, &scales);
    return;
  }
  warn(f, literal->place, "a scale has no root note",
       hint_edit(literal->place, string_format("\"%s\"", words + length + 1),
                 "write scale \"%s\", and add the root to the pattern with |+ note \"%s\"",
                 words + length + 1, respell_notes(string_copy(words, length))));
}

// ---- All calls ----

// `is_factor` means that the call is an operand of arithmetic, as in `|* gain 3`.
static void check_call(const finder *f, const node *tree, bool is_factor) {
  const node *argument = tree->items[0];
  const type *takes = type_parameter(hint_type_of_name(tree->left), 0);
  if (hint_is_among(tree->left->name, "setcps cps") && !is_factor)
    check_tempo(f, tree, argument);
  if (calls(tree, "gain") && !is_factor)
    check_gain(f, argument);
  if (calls(tree, "s sound"))
    check_sounds(f, tree, argument);
  if (calls(tree, "* /"))
    check_repeat(f, tree);
  if (calls(tree, "scale"))
    check_scale(f, tree, argument);
  if (calls(tree, "arp"))
    check_names(f, argument, &modes);
  if (type_is(takes, "Pattern") && type_is(type_argument(takes, 0), "Double"))
    check_decimal_comma(f, tree, argument);
}

static void note_older_form(const finder *f, const node *name) {
  if (!name->older || !add_key(&f->context->noted, name->name))
    return;
  const char *message =
      string_format("this use of `%s` is from an older Tidal, and still works", name->name);
  add(f,
      (struct warning){
          hint_failure(name->place, hint_advice("today, %s", name->older->advice), message), true});
}

static void check_calls(const finder *f, const node *tree, bool is_factor) {
  guard_descend();
  if (!tree)
    return;
  if (f->context->has_notes)
    note_older_form(f, tree);
  if (tree->kind == NODE_APPLY && binding_of(tree->left))
    check_call(f, tree, is_factor);
  bool is_arithmetic = (tree->kind == NODE_APPLY || tree->kind == NODE_SECTION) &&
                       tree->left->name && strpbrk(tree->left->name, "*/+-");
  check_calls(f, tree->left, false);
  check_calls(f, tree->right, is_arithmetic);
  for (size_t i = 0; i < tree->count; i++)
    check_calls(f, tree->items[i], is_arithmetic);
}

// ---- Slots ----

// A control and its argument, such as `s "midi"`. A NULL word means any argument.
typedef struct {
  const char *controls, *word;
} setting;

static bool is_setting(const node *tree, const void *data) {
  const setting *wanted = data;
  return calls(tree, wanted->controls) &&
         (!wanted->word || strcmp(string_argument(tree), wanted->word) == 0);
}

static void check_midi(const finder *f, const node *played) {
  static const struct {
    setting present;
    const char *needs, *message, *advice;
  } rules[] = {
      {{"velocity"},
       "",
       "`velocity` does nothing in MIDI",
       "MIDI takes its velocity from amp and gain, as in # amp 0.8"},
      {{"ccv"},
       "ccn cc",
       "`ccv` sends nothing without `ccn`",
       "add the controller's number, as in # ccn 74"},
      {{"ccn"}, "ccv cc", "`ccn` sends nothing without `ccv`", "add the value, as in # ccv 64"},
      {{"midicmd", "control"},
       "ctlNum",
       "this sends nothing without `ctlNum`",
       "add the controller's number, as in # ctlNum 74"},
      {{"midicmd", "program"},
       "progNum",
       "this does not say which program to select",
       "a program change takes its number from progNum, as in # progNum 5"},
  };
  for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
    const node *present = find(played, is_setting, &rules[i].present);
    if (present && !find(played, is_named, rules[i].needs))
      warn(f, present->place, rules[i].message, hint_advice("%s", rules[i].advice));
  }
}

static void check_played(const finder *f, const node *played) {
  if (find(played, hides_controls, NULL))
    return;
  const node *notes = find(played, is_named, "n note up midinote freq");
  if (notes && !find(played, is_named, "s sound"))
    warn(f, notes->place, "this slot has notes but no sound, so nothing will be heard",
         hint_fix(hint_span(played, hint_inside(played).end, hint_inside(played).end),
                  "add one: ...", " # s \"superpiano\""));
  if (find(played, is_setting, &(setting){"s sound", "midi"}))
    check_midi(f, played);
}

static void check_set_once(const finder *f, const node *slot, const node *played) {
  static const char warned = 0; // marks a slot that has had its warning
  table *slots = &f->context->slots;
  const void *earlier = table_get(slots, slot->name);
  if (earlier == &warned)
    return;
  bool stops = played->name == SYMBOL("silence");
  table_put(slots, slot->name, stops ? NULL : earlier ? (void *)&warned : (void *)slot);
  if (!earlier || stops)
    return;
  const hint *other = NULL;
  for (int number = 1; number <= NUMBERED_SLOTS && !other; number++)
    if (!strstr(slot->place.source->text, string_format("d%d", number)))
      other = hint_fix(slot->place, "to hear both, use ", "d%d", number);
  warn(f, slot->place,
       string_format("%s is set again, so its pattern on line %d is not played", slot->name,
                     place_coordinates(((const node *)earlier)->place).line),
       other);
}

// Goes through the lines of a `do`, or looks at a single action.
static void check_actions(const finder *f, const node *action) {
  guard_descend();
  if (action->kind == NODE_LET) {
    check_actions(f, action->left);
  } else if (calls(action, ">>")) {
    for (size_t i = 0; i < action->count; i++)
      check_actions(f, action->items[i]);
  } else if (action->kind == NODE_APPLY && hint_slot_number(action->left->name)) {
    check_played(f, action->items[0]);
    if (f->context->is_script)
      check_set_once(f, action->left, action->items[0]);
  }
}

void warn_about_statement(warning_context *context, const node *statement, const type *value_type,
                          warnings *found) {
  finder f = {context, found};
  find(statement, check_chords, &f);
  if (!context->is_heard)
    return;
  f.uses_bank = find(statement, is_named, "bank") != NULL;
  check_calls(&f, statement, false);
  check_actions(&f, statement);
  if (context->is_script && type_is_control_pattern(value_type))
    warn(&f, statement->place, "this pattern is not in a slot, so it is shown and not played",
         hint_fix(statement->place, "to play it: ", "d1 $ %s", hint_code(statement)));
}

// ---- Definitions ----

// `d1 = ...` or `d1 $ sound = ...`, which define a name that was meant to be used.
static void check_accidental(const finder *f, const binding *defined) {
  const char *name = defined->name;
  const node *clause = defined->body->kind == NODE_FUNCTION ? defined->body->items[0] : NULL;
  bool is_slot = hint_slot_number(clause ? clause->items[0]->name : name);
  bool is_value = type_arity(defined->scheme->type) == 0 && !type_is(defined->scheme->type, "IO");
  const hint *advice = NULL;
  if (is_slot && name == SYMBOL("$"))
    advice =
        hint_advice("take out the `=`; to have the usual `$` again, write: let ($) = (Prelude.$)");
  else if (is_value && (is_slot || name == SYMBOL("setcps")) && library_entry_of_value(name))
    advice = hint_advice(
        "to use it, write %s $ ...; to have the usual one again: let %s = Sound.Tidal.Context.%s",
        name, name, name);
  if (advice)
    warn(f, defined->place, string_format("this gives `%s` a new meaning, and plays nothing", name),
         advice);
}

// `let a = fast 2 a`, meant to build on an earlier `a`.
static void check_recursion(const finder *f, const scope *in, const binding *defined) {
  // Functions, lists and actions are often recursive; patterns and numbers are not.
  const type *t = defined->scheme->type;
  if (!type_is(t, "Pattern") && type_resolve(t)->form != TYPE_VARIABLE)
    return;
  const node *use = find(defined->body, is_use_of, defined);
  const binding *earlier = use ? scope_value(in, NULL, defined->name) : NULL;
  if (earlier && !find(earlier->body, is_use_of, earlier))
    warn(f, use->place,
         string_format("this means the new `%s` itself, not the earlier one, so it may never end",
                       defined->name),
         hint_advice("give the new one another name"));
}

void warn_about_definition(warning_context *context, const scope *in, const binding *defined,
                           warnings *found) {
  // A definition may be given a bank where it is used, so its sounds are not looked up.
  finder f = {context, found, .uses_bank = true};
  check_accidental(&f, defined);
  check_recursion(&f, in, defined);
  find(defined->body, check_chords, &f);
  if (context->is_heard)
    check_calls(&f, defined->body, false);
}
