// A document's outline: the slots that it sets and the names that it defines.
#pragma once

#include "lang/service/document.h"

typedef enum { OUTLINE_SLOT, OUTLINE_FUNCTION, OUTLINE_VALUE } outline_kind;

typedef struct {
  outline_kind kind;
  const char *name;
  const char *detail; // a definition's type, or the start of a slot's code
  text_range whole, name_range;
} outline_item;

typedef struct {
  outline_item *items; // in the order of the text
  size_t count;
} outline;

outline outline_of(document *d);
