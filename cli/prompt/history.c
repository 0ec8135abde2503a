// The file of the prompt's history: a first line that gives the format's version, and then one line
// of UTF-8 for each entry. An entry is appended as soon as it is typed, so it survives a crash, and
// several tidalcs can share the file. At start-up, a file that has grown long is shortened.
#include "cli/prompt/history.h"

#include <stdio.h>
#include <string.h>

#include "platform/file.h"
#include "runtime/value/buffer.h"

static const char header[] = "tidalc history 1\n";

// Far more than the file ever holds. A larger one is not ours, and is left alone.
enum { MAX_FILE_BYTES = 16 << 20 };

static bool read_all(const char *path, buffer *text) {
  file_status status = file_status_of(path);
  if (status.kind == FILE_MISSING)
    return true;
  FILE *file =
      status.kind == FILE_ORDINARY && status.size <= MAX_FILE_BYTES ? fopen(path, "rb") : NULL;
  if (!file)
    return false;
  char bytes[4096];
  while (!feof(file) && !ferror(file))
    buffer_add(text, bytes, fread(bytes, 1, sizeof bytes, file));
  bool is_read = !ferror(file);
  return fclose(file) == 0 && is_read;
}

static bool replace(const char *path, const char *entries) {
  file_replacement made;
  if (!file_replacement_begin(&made, path))
    return false;
  FILE *file = fopen(made.temporary, "wb");
  bool is_written = file && fprintf(file, "%s%s", header, entries) >= 0;
  if (file && fclose(file) == 0 && is_written)
    return file_replacement_commit(&made);
  file_replacement_abandon(&made);
  return false;
}

static const char *next_line(const char *line) {
  line += strcspn(line, "\n");
  return line + (*line == '\n');
}

const char *history_load(void (*add)(void *data, const char *line), void *data) {
  char home[MAX_PATH_BYTES];
  if (!folder_of_user(USER_STATE, home))
    return NULL;
  const char *path = string_format("%s/%s/history", home, PACKAGE);
  buffer text = {0};
  if (!folder_create(path_folder(path)) || !read_all(path, &text))
    return NULL;
  if (text.length == 0)
    return replace(path, "") ? path : NULL;
  if (strncmp(text.bytes, header, strlen(header)) != 0) {
    log_warning("%s is not a history that this tidalc can read, so it is left as it is", path);
    return NULL;
  }
  log_sanitise(text.bytes, text.length);
  const char *first = text.bytes + strlen(header);
  size_t count = 0;
  for (const char *line = first; *line; line = next_line(line))
    count++;
  for (size_t i = MAX_HISTORY_LINES; i < count; i++)
    first = next_line(first);
  if (count > (size_t)2 * MAX_HISTORY_LINES)
    replace(path, first);
  for (const char *line = first; *line; line = next_line(line))
    add(data, string_copy(line, strcspn(line, "\n")));
  return path;
}

void history_append(const char *path, const char *line) {
  FILE *file = file_exists(path) ? fopen(path, "ab") : NULL;
  bool is_written = file && fprintf(file, "%s\n", line) >= 0;
  if (!file || fclose(file) != 0 || !is_written)
    log_warning_once("cannot add to the history in %s", path);
}
