// Mini-notation between its stages: the string, the tree that the grammar makes of it, and errors.
//
// Which step an operator applies to depends on the type of the words and on the spaces, so the tree
// holds only the nesting of brackets. Within a layer, steps and operators stand in one list, and an
// operator's operand is the item after it.
#pragma once

#include "runtime/pattern/pattern.h"

// What the words of a stretch of notation mean.
typedef enum {
  WORDS_NOTE,
  WORDS_DOUBLE,
  WORDS_INT,
  WORDS_INTEGER,
  WORDS_RATIONAL,
  WORDS_NAME,
  WORDS_BOOL,
  WORDS_CHAR,
  WORDS_COLOUR,
  WORDS_CHORD,
  WORDS_VOICING,
} word_kind;

static inline bool words_take_chords(word_kind words) { return words <= WORDS_INTEGER; }
static inline bool words_are_numbers(word_kind words) { return words <= WORDS_RATIONAL; }

static inline value_kind words_number_kind(word_kind words) {
  return (value_kind[]){KIND_NOTE, KIND_DOUBLE, KIND_INT, KIND_INTEGER, KIND_RATIONAL}[words];
}

typedef enum {
  ITEM_WORD,        // its value is the word's
  ITEM_REST,        // ~
  ITEM_CONTROL,     // ^name; its value is the name
  ITEM_STACK,       // [a, b], or the whole string
  ITEM_CHOICE,      // [a | b]
  ITEM_ALTERNATION, // <a b>
  ITEM_POLYMETER,   // {a b}
  ITEM_FOOT,        // .
  ITEM_FAST,        // *
  ITEM_SLOW,        // /
  ITEM_DEGRADE,     // ?; this and the next two have a rational value
  ITEM_REPEAT,      // !
  ITEM_WEIGHT,      // @ or _
  ITEM_EUCLID,      // (3, 8)
  ITEM_RANGE,       // ..
  ITEM_CHORD,       // '
  ITEM_COUNTS,      // % after a polymeter
  ITEM_LAYER,       // what stands between a group's commas or bars
  ITEM_PUNCTUATION, // not in the tree
} item_kind;

typedef struct item {
  item_kind kind;
  word_kind words;
  bool spaced;         // a space separates it from the item before
  bool plain;          // it holds no rest, no chord and, among notes, no length
  uint32_t begin, end; // characters of the string; of a group, its opening bracket
  value value;
  const position *position;  // of a word
  struct item *first, *last; // a group's layers, or a layer's items
  struct item *next;
} item;

static inline bool item_is_step(const item *it) { return it && it->kind <= ITEM_POLYMETER; }

// ---- The string (quoted.c) ----

// In `shapes`, any character outside ASCII is a space or one of these.
enum { SHAPE_LETTER = 0x80, SHAPE_OTHER = 0x81 };

typedef struct {
  const text *text;
  place literal;               // between the quotes; nowhere for a computed string
  const unsigned char *shapes; // a byte for each character, and a NUL
  uint32_t length;
  // Where each character starts, in the text and in the source. NULL when all are one byte long.
  const uint32_t *text_offsets, *source_offsets;
} notation_string;

notation_string notation_string_of(const text *string, place literal);

// The characters from `begin` up to `end`, as a String and as a place in the source.
value notation_slice(const notation_string *string, uint32_t begin, uint32_t end);
place notation_place(const notation_string *string, uint32_t begin, uint32_t end);

// ---- Errors (errors.c). Each fails the guard ----

// The message is `before`, the text of `at` in backticks, and `after`.
_Noreturn void notation_fail(const notation_string *string, const item *at, const char *before,
                             const char *after, const char *hint);

// For a character at which nothing can be read. `after` is the operator that wanted it, or NULL.
_Noreturn void notation_fail_word(const notation_string *string, uint32_t at, word_kind words,
                                  const item *after);

// For a token that the grammar does not accept. `opener` is the bracket around it, or NULL.
_Noreturn void notation_fail_syntax(const notation_string *string, const item *after,
                                    const item *token, const item *opener);

// ---- The stages ----

// Tidal's dialect is tried first. The chained dialect accepts more: any series of modifiers,
// applied from left to right, and a rest anywhere. In it, `%` takes one number or group.
typedef enum { DIALECT_TIDAL, DIALECT_CHAINED } dialect;

// The string as one group (tokens.c).
const item *notation_parse(const notation_string *string, word_kind words, dialect rules,
                           int nesting_limit);

// (binding.c)
const pattern *notation_bind(const notation_string *string, const item *tree, dialect rules);
