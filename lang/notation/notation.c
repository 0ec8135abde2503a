// Reading mini-notation: Tidal's way where that works, and otherwise with modifiers chained.
#include "lang/notation/notation.h"

#include "grammar/notation_lexer.h"
#include "lang/syntax/syntax.h"
#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"

static int max_nesting(void) {
  const interpreter_state *own = guard_now.interpreter;
  return own && own->max_nesting ? own->max_nesting : DEFAULT_NESTING_LIMIT;
}

static word_kind words_of(const type *element) {
  static const struct {
    const char *name;
    word_kind words;
  } named[] = {{"Double", WORDS_DOUBLE}, {"Note", WORDS_NOTE},       {"Rational", WORDS_RATIONAL},
               {"Int", WORDS_INT},       {"Integer", WORDS_INTEGER}, {"Bool", WORDS_BOOL},
               {"Char", WORDS_CHAR},     {"ColourD", WORDS_COLOUR}};
  for (size_t i = 0; i < sizeof named / sizeof *named; i++)
    if (type_is(element, named[i].name))
      return named[i].words;
  return WORDS_NAME;
}

typedef struct {
  notation_string string;
  word_kind words;
  dialect rules;
  const pattern *read;
} attempt;

static void try_dialect(void *data) {
  attempt *trial = data;
  const item *tree = notation_parse(&trial->string, trial->words, trial->rules, max_nesting());
  trial->read = notation_bind(&trial->string, tree, trial->rules);
}

const pattern *notation_read(const text *string, const type *element, place literal) {
  attempt trial = {notation_string_of(string, literal), words_of(element), DIALECT_TIDAL, NULL};
  failure ignored;
  if (!guard_run(NULL, try_dialect, &trial, &ignored)) {
    trial.rules = DIALECT_CHAINED;
    try_dialect(&trial);
  }
  return type_is_controls(element) ? pattern_sound(trial.read) : trial.read;
}

typedef struct {
  notation_string string;
  bool of_chords;
  places found;
} name_search;

static void gather_names(name_search *search, const item *it) {
  guard_descend();
  for (; it; it = it->next) {
    if (it->kind == ITEM_WORD && it->words == (search->of_chords ? WORDS_CHORD : WORDS_NAME))
      HEAP_PUSH(search->found.items, search->found.count, it->position->place);
    gather_names(search, it->first);
  }
}

static void search_names(void *data) {
  name_search *search = data;
  gather_names(search, notation_parse(&search->string, search->of_chords ? WORDS_NOTE : WORDS_NAME,
                                      DIALECT_CHAINED, max_nesting()));
}

places notation_names(const text *string, place literal, bool of_chords) {
  name_search search = {notation_string_of(string, literal), of_chords};
  guard_run(NULL, search_names, &search, &(failure){0});
  return search.found;
}

int64_t notation_note(const text *name) {
  notation_string string = notation_string_of(name, (place){0});
  item word = {0};
  bool is_note = name->bytes[0] >= 'a' && notation_lex_word(&string, WORDS_INT, &word);
  return is_note ? word.value.integer : 0;
}
