// Converting between byte offsets and the protocol's positions, and between paths and URIs.
#include "cli/lsp/positions.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "platform/file.h"
#include "runtime/base/utf8.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static bool ends_line(const char *text, size_t length, size_t i) {
  return text[i] == '\n' || (text[i] == '\r' && (i + 1 == length || text[i + 1] != '\n'));
}

line_index line_index_of(const char *text, size_t length) {
  size_t count = 1;
  for (size_t i = 0; i < length; i++)
    count += ends_line(text, length, i);
  line_index made = {text, length, heap_new_bytes(count * sizeof(size_t)), 1};
  made.starts[0] = 0;
  for (size_t i = 0; i < length; i++)
    if (ends_line(text, length, i))
      made.starts[made.count++] = i + 1;
  return made;
}

// A character of four bytes is two UTF-16 units. They are counted at its first byte.
static size_t units_of(char byte) {
  return continues_character(byte) ? 0 : (unsigned char)byte >= 0xf0 ? 2 : 1;
}

lsp_position line_index_position(const line_index *lines, size_t offset) {
  size_t low = 0, high = lines->count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    *(lines->starts[middle] <= offset ? &low : &high) = middle;
  }
  lsp_position found = {low, 0};
  for (size_t i = lines->starts[low]; i < offset && i < lines->length; i++)
    found.character += units_of(lines->text[i]);
  return found;
}

size_t line_index_offset(const line_index *lines, lsp_position position) {
  if (position.line >= lines->count)
    return lines->length;
  size_t at = lines->starts[position.line];
  for (size_t units = 0; at < lines->length; at++) {
    units += units_of(lines->text[at]);
    if (units > position.character || lines->text[at] == '\r' || lines->text[at] == '\n')
      break;
  }
  return at;
}

const char *uri_to_path(const char *uri) {
  if (strncmp(uri, "file:", strlen("file:")) != 0)
    return NULL;
  const char *at = uri + strlen("file:");
  if (strncmp(at, "//", 2) == 0) // a host's name follows, which is most often empty
    at += 2 + strcspn(at + 2, "/");
  buffer path = {0};
  for (; *at; at++) {
    char byte = *at;
    if (byte == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
      byte = (char)strtol((char[]){at[1], at[2], 0}, NULL, 16);
      at += 2;
    }
    buffer_add(&path, &byte, 1);
  }
  return buffer_string(&path);
}

const char *uri_of_path(const char *path) {
  char real[MAX_PATH_BYTES];
  if ((path[0] != '/' || strstr(path, "/.")) && file_real_path(path, real))
    path = real;
  buffer uri = {0};
  buffer_add_string(&uri, "file://");
  for (; *path; path++) {
    unsigned char byte = (unsigned char)*path;
    bool is_plain = (byte < 0x80 && isalnum(byte)) || strchr("/-._~", byte);
    buffer_printf(&uri, is_plain ? "%c" : "%%%02X", byte);
  }
  return buffer_string(&uri);
}
