// How the protocol names a point in a text, and a file.
#pragma once

#include <stddef.h>

// Both count from 0. `character` counts UTF-16 units.
typedef struct {
  size_t line, character;
} lsp_position;

// Where the lines of a UTF-8 text start. A line ends with LF, CR or both.
typedef struct {
  const char *text;
  size_t length;
  size_t *starts;
  size_t count;
} line_index;

// It refers to the text.
line_index line_index_of(const char *text, size_t length);

lsp_position line_index_position(const line_index *lines, size_t offset);

// A position past the end of its line, or of the text, means that end.
size_t line_index_offset(const line_index *lines, lsp_position position);

// The path in a `file:` URI; NULL for any other.
const char *uri_to_path(const char *uri);

// A relative path is made absolute.
const char *uri_of_path(const char *path);
