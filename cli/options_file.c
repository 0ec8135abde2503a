// Splitting the file of options into names and values. cli/arguments.c checks them.
#include "cli/options_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "platform/file.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

enum { MAX_FILE_BYTES = 1 << 16 };

static const char current_format[] = "1";
static const char byte_order_mark[] = "\xEF\xBB\xBF";

const char *path_with_home(const char *path) {
  const char *home = getenv("HOME");
  bool is_in_home = home && path[0] == '~' && (path[1] == '/' || !path[1]);
  return is_in_home ? string_format("%s%s", home, path + 1) : path;
}

// Gives the reason if it fails.
static const char *read_text(const char *path, source *into) {
  if (file_status_of(path).kind != FILE_ORDINARY)
    return "it is not an ordinary file";
  FILE *file = fopen(path, "rb");
  if (!file)
    return strerror(errno);
  char *text = heap_new_bytes(MAX_FILE_BYTES + 2);
  size_t length = 0;
  for (int c, before = 0; length <= MAX_FILE_BYTES && (c = getc(file)) != EOF; before = c)
    if (c != '\n' || before != '\r')
      text[length++] = (char)(c == '\t' ? ' ' : c == '\r' ? '\n' : c);
  const char *problem = ferror(file) ? strerror(errno) : NULL;
  fclose(file);
  if (memchr(text, '\0', length))
    return "it is not UTF-8 text; save it as UTF-8";
  text[length] = '\0';
  log_sanitise(text, length);
  if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
    text += strlen(byte_order_mark);
  *into = (source){.name = path, .text = text, .length = strlen(text), .first_line = 1};
  return length > MAX_FILE_BYTES ? "it is larger than 64 KiB" : problem;
}

static bool is_quote(char c) { return c == '"' || c == '\''; }

// The value reaches to the end of the line, or to a ` #` outside quotes.
static place find_value(const source *file, uint32_t begin, uint32_t line_end) {
  const char *text = file->text;
  const char *closing =
      is_quote(text[begin]) ? memchr(text + begin + 1, text[begin], line_end - begin - 1) : NULL;
  uint32_t end = closing ? (uint32_t)(closing - text) : begin;
  while (end < line_end && !(text[end] == '#' && text[end - 1] == ' '))
    end++;
  while (end > begin && text[end - 1] == ' ')
    end--;
  return (place){file, begin, end};
}

static const char *without_quotes(const char *text) {
  size_t length = strlen(text);
  bool is_quoted = length >= 2 && is_quote(text[0]) && text[length - 1] == text[0];
  return is_quoted ? string_copy(text + 1, length - 2) : text;
}

static option_line read_line(const source *file, uint32_t begin, uint32_t end) {
  const char *text = file->text;
  uint32_t at = begin + (uint32_t)strcspn(text + begin, " =\n");
  option_line line = {.name_place = {file, begin, at}};
  line.name = place_text(line.name_place) + strspn(text + begin, "-");
  at += (uint32_t)strspn(text + at, " ");
  at += text[at] == '=';
  at += (uint32_t)strspn(text + at, " ");
  line.text_place = find_value(file, at, end);
  if (line.text_place.end > at)
    line.text = path_with_home(without_quotes(place_text(line.text_place)));
  return line;
}

bool options_file_read(option_line **lines, size_t *count) {
  char folder[MAX_PATH_BYTES];
  const char *path =
      folder_of_user(USER_CONFIG, folder) ? string_format("%s/tidalc/options", folder) : NULL;
  if (!path || !file_exists(path))
    return true;
  source *file = heap_new(sizeof *file);
  const char *problem = read_text(path, file);
  if (problem) {
    log_error("cannot read %s: %s", path, problem);
    return false;
  }
  for (uint32_t begin = 0, end = 0; begin < file->length; begin = end + 1) {
    begin += (uint32_t)strspn(file->text + begin, " ");
    end = begin + (uint32_t)strcspn(file->text + begin, "\n");
    if (begin == end || file->text[begin] == '#')
      continue;
    option_line line = read_line(file, begin, end);
    if (strcmp(line.name, "format") != 0) {
      HEAP_PUSH(*lines, *count, line);
    } else if (!line.text || strcmp(line.text, current_format) != 0) {
      failure_report(&(failure){FAILURE_ERROR, line.text_place,
                                "this tidalc reads only format 1 of the file of options"});
      return false;
    }
  }
  return true;
}
