// The library: its embedded text, and an index of the entries in it.
// It belongs to the evaluator thread.
#pragma once

#include "lang/syntax/syntax.h"

extern const source library_modules[]; // ends with {0}

typedef struct {
  symbol name;
  place text;          // from its signature, `data` or `type` to its end
  place documentation; // its comment lines; empty for a private entry
  bool is_type;        // a type's own name, rather than a value's
  bool is_declared;    // it is a type, or a constructor or field of one
} library_entry;

static inline bool library_is_public(const library_entry *entry) {
  return entry->documentation.end > entry->documentation.begin;
}

// All entries, in the order of the text.
size_t library_entries(const library_entry **entries);

// NULL if there is none.
const library_entry *library_entry_of_value(symbol name);
const library_entry *library_entry_of_type(symbol name);

fixity library_fixity(symbol name);
