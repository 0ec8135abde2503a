// What Tab offers at the prompt: a name, a `:command`, or the file after `:script` or `:load`.
#pragma once

#include "lang/session.h"

typedef struct {
  bool has_word;           // something has been typed that could be completed
  const char *addition;    // what all the candidates go on with; may be ""
  const char **candidates; // in order
  size_t count;
} completion;

// `typed` is the line up to the cursor.
completion completion_of(const session *s, const char *typed);
