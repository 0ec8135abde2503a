// Reading source text as people save it.
#pragma once

#include "runtime/value/place.h"

// Decodes bytes: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, with any line
// ends. Fails the guard for binary data, or for more than `size_limit` bytes.
//
// Look-alikes of the space, minus, apostrophe and tilde become ASCII, and zero-width characters are
// dropped, inside strings too. Curly double quotes stay, so a string's quotes may take over a byte.
source *source_from_bytes(const char *name, const char *bytes, size_t length, size_t size_limit);

// The same for a file, or for standard input if the path is "-". Fails the guard if it is
// unreadable.
source *source_from_file(const char *path, size_t size_limit);
