// Building lists of hints.
#include "lang/syntax/hint.h"

#include <string.h>

#include "runtime/base/utf8.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// Longer code is shown as its start and its end.
enum { MAX_SHOWN_LENGTH = 100, MAX_HEAD_LENGTH = 60, MAX_TAIL_LENGTH = 30 };

#define FORMAT_INTO(out, format)                                                                   \
  do {                                                                                             \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    buffer_vprintf(out, format, arguments);                                                        \
    va_end(arguments);                                                                             \
  } while (0)

static const char *shortened(const char *code) {
  size_t length = strlen(code), head = strcspn(code, "\n"), tail = length;
  if (head == length && length <= MAX_SHOWN_LENGTH)
    return code;
  while (head > MAX_HEAD_LENGTH || (head > 0 && continues_character(code[head])))
    head--;
  while (tail > head && code[tail - 1] != '\n' &&
         (length - tail < MAX_TAIL_LENGTH || continues_character(code[tail])))
    tail--;
  return string_format("%.*s ... %s", (int)head, code, code + tail + strspn(code + tail, " \t"));
}

static const hint *hint_new(hint model) { return heap_copy(&model, sizeof model); }

const hint *hint_advice(const char *format, ...) {
  buffer words = {0};
  FORMAT_INTO(&words, format);
  return hint_new((hint){buffer_string(&words)});
}

const hint *hint_fix(place replaced, const char *advice, const char *format, ...) {
  buffer code = {0};
  FORMAT_INTO(&code, format);
  return hint_edit(replaced, buffer_string(&code), "%s%s", advice, shortened(buffer_string(&code)));
}

const hint *hint_edit(place replaced, const char *code, const char *format, ...) {
  buffer words = {0};
  FORMAT_INTO(&words, format);
  return hint_new((hint){buffer_string(&words), replaced, code});
}

const hint *hint_or(const hint *first, const hint *second) {
  guard_descend();
  if (!first || !second)
    return first ? first : second;
  return hint_new((hint){first->text, first->replaced, first->code, hint_or(first->next, second)});
}

failure hint_failure(place where, const hint *hints, const char *message) {
  return (failure){
      .place = where, .message = message, .hint = hints ? hints->text : NULL, .hints = hints};
}

void hint_fail(place where, const hint *hints, const char *format, ...) {
  buffer message = {0};
  FORMAT_INTO(&message, format);
  guard_raise(hint_failure(where, hints, buffer_string(&message)));
}
