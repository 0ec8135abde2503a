// What Tab offers at the prompt: a name, a word inside quotes, a `:command`, or a file.
#pragma once

#include "cli/player.h"
#include "lang/service/document.h"

typedef struct {
  bool has_word;           // something has been typed that could be completed
  const char *addition;    // the text that all the candidates add; may be ""
  const char **candidates; // the most suitable first
  size_t count;
} completion;

// `typed` is the line up to the cursor.
completion completion_of(const player *p, const char *typed);

// Visits the sounds that a command line, an `arguments`, makes available.
void completion_visit_sounds(void *given, name_visitor *visit, void *data);
