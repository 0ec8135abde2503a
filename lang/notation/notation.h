// Mini-notation: from a string to a pattern of the type that it is used at.
#pragma once

#include "lang/types/type.h"
#include "runtime/pattern/pattern.h"

// `element` is the `a` of `Pattern a`: String, Char, Bool, Int, Integer, Double, Rational, Note,
// ColourD or ValueMap. `literal` is the place of the string in the source, quotes included, or
// nowhere for a computed one. An error fails the guard, with its caret inside the quotes.
// It is safe on any thread.
const pattern *notation_read(const text *string, const type *element, place literal);

// The places of the names in a literal, in order: those of its chords, or else of all its words.
// There are none if it is not valid mini-notation.
places notation_names(const text *string, place literal, bool of_chords);

// The semitones of the note name that a string starts with, or 0.
int64_t notation_note(const text *name);
