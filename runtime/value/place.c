// Turning places into lines and columns, and failures into messages with a caret.
#include "runtime/value/place.h"

#include <string.h>
#include <utf8proc.h>

#include "runtime/base/log.h"
#include "runtime/base/utf8.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

// Of a very long line, this many bytes are shown on either side of the place.
enum { MAX_CONTEXT_BYTES = 160 };

// A message or a hint may quote a user's string of any length.
enum { MAX_MESSAGE_BYTES = 2000 };

// A checkpoint stores the coordinates at every multiple of this offset, so that many errors in a
// long text do not each read all of it.
enum { CHECKPOINT_BYTES = 1024 };

static coordinates walk(coordinates at, const char *text, size_t length) {
  for (size_t i = 0; i < length; i++) {
    if (text[i] == '\n')
      at = (coordinates){at.line + 1, 1};
    else if (!continues_character(text[i]))
      at.column++;
  }
  return at;
}

// Lines count from 0 here. Two threads may both build the table; they get the same result.
static const coordinates *checkpoints_of(const source *of) {
  if (!of->checkpoints) {
    coordinates *made = heap_new_bytes((of->length / CHECKPOINT_BYTES + 1) * sizeof *made);
    made[0] = (coordinates){0, 1};
    for (size_t i = 0; i < of->length / CHECKPOINT_BYTES; i++)
      made[i + 1] = walk(made[i], of->text + i * CHECKPOINT_BYTES, CHECKPOINT_BYTES);
    ((source *)of)->checkpoints = made;
  }
  return of->checkpoints;
}

coordinates place_coordinates(place where) {
  size_t index = where.source->is_library ? 0 : where.begin / CHECKPOINT_BYTES;
  coordinates at =
      walk(index ? checkpoints_of(where.source)[index] : (coordinates){0, 1},
           where.source->text + index * CHECKPOINT_BYTES, where.begin - index * CHECKPOINT_BYTES);
  at.line += where.source->first_line;
  return at;
}

const char *place_text(place where) {
  return string_copy(where.source->text + where.begin, where.end - where.begin);
}

static int display_width(const char *text, size_t length) {
  int width = 0;
  for (size_t i = 0; i < length;) {
    int32_t character = 0;
    ptrdiff_t size =
        utf8proc_iterate((const uint8_t *)text + i, (ptrdiff_t)(length - i), &character);
    width += size > 1 ? utf8proc_charwidth(character) : 1;
    i += size > 0 ? (size_t)size : 1;
  }
  return width;
}

static void add_sanitised(buffer *out, const char *text, size_t length) {
  buffer_add(out, text, length);
  log_sanitise(out->bytes + out->length - length, length);
}

static void add_sentence(buffer *out, const char *text) {
  size_t length = strnlen(text, MAX_MESSAGE_BYTES);
  while (length > 0 && continues_character(text[length]))
    length--;
  add_sanitised(out, text, length);
  buffer_add_string(out, text[length] ? "...\n" : "\n");
}

static void add_excerpt(buffer *out, place where, int line, const char *mark, const char *plain) {
  const char *text = where.source->text;
  size_t begin = where.begin, end = where.begin;
  while (begin > 0 && text[begin - 1] != '\n' &&
         (where.begin - begin < MAX_CONTEXT_BYTES || continues_character(text[begin])))
    begin--;
  while (end < where.source->length && text[end] != '\n' &&
         (end - where.begin < MAX_CONTEXT_BYTES || continues_character(text[end])))
    end++;
  buffer_printf(out, "%5d | ", line);
  add_sanitised(out, text + begin, end - begin);
  buffer_printf(out, "\n      | %*s%s^", display_width(text + begin, where.begin - begin), "",
                mark);
  size_t marked_end = where.end < end ? where.end : end;
  int width =
      marked_end > where.begin ? display_width(text + where.begin, marked_end - where.begin) : 0;
  for (int i = 1; i < width; i++)
    buffer_add_string(out, "~");
  buffer_printf(out, "%s\n", plain);
}

// "FILE:LINE:COLUMN: LABEL: message", the line with a caret, and the hint; ends in a newline.
static const char *failure_format(const failure *what, const char *label, bool colour) {
  const char *mark = colour ? "\033[1;31m" : "", *plain = colour ? "\033[m" : "";
  const source *from = what->place.source;
  buffer out = {0};
  coordinates at = {0};
  if (from) {
    at = place_coordinates(what->place);
    add_sanitised(&out, from->name, strlen(from->name));
    buffer_printf(&out, ":%d:%d", at.line, at.column);
  }
  buffer_printf(&out, "%s: %s%s:%s ", from ? "" : "tidalc", mark, label, plain);
  add_sentence(&out, what->message);
  if (from)
    add_excerpt(&out, what->place, at.line, mark, plain);
  if (what->hint) {
    buffer_add_string(&out, "hint: ");
    add_sentence(&out, what->hint);
  }
  return buffer_string(&out);
}

// It belongs to the thread, as the guard does, because any code may warn.
static _Thread_local const failure_sink *current_sink;

const failure_sink *failure_divert(const failure_sink *sink) {
  const failure_sink *previous = current_sink;
  current_sink = sink;
  return previous;
}

static void report(const failure *what, severity level) {
  static const char *const labels[] = {"error", "warning", "note"};
  if (current_sink) {
    current_sink->receive(current_sink->data, what, level);
    return;
  }
  const char *text = failure_format(what, labels[level], log_has_colour(LOG_MESSAGE));
  log_write(LOG_MESSAGE, text, strlen(text));
}

void failure_report(const failure *what) { report(what, SEVERITY_ERROR); }

void failure_warn(const failure *what) { report(what, SEVERITY_WARNING); }

void failure_note(const failure *what) { report(what, SEVERITY_NOTE); }
