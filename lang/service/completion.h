// Completion: what could be typed at an offset, the most suitable first.
#pragma once

#include "lang/library/index.h"
#include "lang/service/document.h"

typedef enum {
  CANDIDATE_FUNCTION,
  CANDIDATE_VALUE,
  CANDIDATE_TYPE,
  CANDIDATE_WORD, // inside quotes: a sound, a scale, a chord and so on
  CANDIDATE_COMMAND,
  CANDIDATE_FILE, // a folder's name ends with a slash
} candidate_kind;

typedef struct {
  const char *text;
  candidate_kind kind;
  const char *detail;         // a name's type, or what sort of word it is; may be ""
  const library_entry *entry; // for documentation_of; NULL unless it is a name of the library
  int rank;                   // lower is more suitable
  int uses;                   // of a name, in the document and in the library's examples
} candidate;

typedef struct {
  text_range word; // what has been typed of it. Every candidate starts with this, and replaces it
  candidate *items;
  size_t count;
} candidates;

// With an empty word there may be thousands, of which a host shows the first.
candidates completion_at(document *d, size_t offset);
