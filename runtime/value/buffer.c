// Building strings on the heap.
#include "runtime/value/buffer.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "runtime/value/heap.h"

static char *reserve(buffer *out, size_t more) {
  if (out->length + more >= out->capacity) {
    size_t capacity = 2 * out->length + more + 1;
    char *bytes = heap_new_bytes(capacity);
    if (out->length)
      memcpy(bytes, out->bytes, out->length);
    out->bytes = bytes;
    out->capacity = capacity;
  }
  return out->bytes + out->length;
}

void buffer_add(buffer *out, const char *bytes, size_t length) {
  char *end = reserve(out, length);
  if (length)
    memcpy(end, bytes, length);
  end[length] = '\0';
  out->length += length;
}

void buffer_add_string(buffer *out, const char *string) { buffer_add(out, string, strlen(string)); }

void buffer_add_character(buffer *out, int32_t code_point) {
  uint8_t bytes[4];
  ptrdiff_t length =
      utf8proc_encode_char(utf8proc_codepoint_valid(code_point) ? code_point : 0xfffd, bytes);
  buffer_add(out, (const char *)bytes, (size_t)length);
}

void buffer_vprintf(buffer *out, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  int length = vsnprintf(NULL, 0, format, again);
  va_end(again);
  if (length < 0)
    return;
  vsnprintf(reserve(out, (size_t)length), (size_t)length + 1, format, arguments);
  out->length += (size_t)length;
}

void buffer_printf(buffer *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  buffer_vprintf(out, format, arguments);
  va_end(arguments);
}

const char *string_format(const char *format, ...) {
  buffer out = {0};
  va_list arguments;
  va_start(arguments, format);
  buffer_vprintf(&out, format, arguments);
  va_end(arguments);
  return buffer_string(&out);
}

const char *string_copy(const char *bytes, size_t length) {
  buffer out = {0};
  buffer_add(&out, bytes, length);
  return out.bytes;
}

const char *path_folder(const char *path) {
  const char *slash = strrchr(path, '/');
  return !slash ? "." : slash == path ? "/" : string_copy(path, (size_t)(slash - path));
}
