// Quick fixes: the code that a hint offers, as an edit of the document.
#pragma once

#include "lang/service/document.h"

typedef struct {
  text_range range;
  const char *text; // replaces the range
} text_edit;

// False unless the hint offers code, and the fault is gone once that code is put in.
bool fix_for(document *d, const diagnostic *fault, text_edit *edit);
