// What is known about the code at an offset: its description, its call, and its definition.
#pragma once

#include "lang/reference/documentation.h"
#include "lang/service/document.h"

typedef struct {
  text_range range;
  documentation about; // a user's own name, and a string, have only a signature
  const char *drawing; // lines that draw the first cycle of a mini-notation string; or NULL
} hover;

// False if there is nothing to say.
bool hover_at(document *d, size_t offset, hover *found);

typedef struct {
  documentation about;
  text_range *parameters; // within `about.signature`
  size_t count;
  size_t active; // the index of the argument at the offset
} signature_help;

// The function whose argument is being typed. False if there is none.
bool signature_at(document *d, size_t offset, signature_help *found);

// The name in the user's definition of the name at an offset, or the start of the file on a
// `:script` line. It may be in another source than the document's. Nowhere if there is none.
place definition_at(document *d, size_t offset);
