// Hints that are found from the text of a failed block, whatever kind of error it had.
#pragma once

#include "lang/library/scope.h"
#include "lang/syntax/hint.h"

// ---- repairs.c ----

// All the hints for an error in a block: those found from the text, and the error's own.
const hint *repairs_for(const scope *in, place block, const failure *failed);

// ---- notation_repairs.c ----

// For an error inside the mini-notation string at `literal`.
const hint *repair_notation(place literal);

// Mini-notation with its notes and chords in Tidal's spelling: "C#4 Ebm7" gives "cs4 ef'm7".
const char *respell_notes(const char *notation);

// ---- strudel.c ----

// The Tidal code for a statement that is written, wholly or partly, in Strudel's JavaScript. NULL
// if it has no JavaScript in it.
const char *strudel_translate(const scope *in, place statement);
