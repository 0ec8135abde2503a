// The answers of lang/service as the protocol's JSON. Each function returns a new reference.
#pragma once

#include <jansson.h>

#include "cli/lsp/positions.h"
#include "lang/service/document.h"

// What an editor has said that it can show.
typedef struct {
  bool has_markdown_hover, has_markdown_completion, has_nested_symbols;
} client_features;

// A question about an open file.
typedef struct {
  const client_features *client;
  const char *uri;
  document *document;
  const line_index *lines;
  text_range range; // empty at the cursor, for a question about a position
} question;

json_t *answer_diagnostics(const question *q);
json_t *answer_code_actions(const question *q);
json_t *answer_completion(const question *q);
json_t *answer_hover(const question *q);
json_t *answer_signature(const question *q);
json_t *answer_definition(const question *q);
json_t *answer_outline(const question *q);

// A JSON string. Bytes that are not UTF-8, as a path may have, are replaced.
json_t *json_of_text(const char *text);
