// Building strings on the heap.
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/base/log.h"

// Starts as {0}. Once anything is added, a NUL follows the bytes.
typedef struct {
  char *bytes;
  size_t length, capacity;
} buffer;

void buffer_add(buffer *out, const char *bytes, size_t length);
void buffer_add_string(buffer *out, const char *string);
void buffer_add_character(buffer *out, int32_t code_point);
void buffer_printf(buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(buffer *out, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

static inline const char *buffer_string(const buffer *out) { return out->bytes ? out->bytes : ""; }

const char *string_format(const char *format, ...) PRINTF_LIKE(1, 2);
const char *string_copy(const char *bytes, size_t length);

// The folder that holds the file at a path; "." if the path names none.
const char *path_folder(const char *path);
