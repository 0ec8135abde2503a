// The library's documentation, taken from the comments and signatures at its definitions.
#include "lang/reference/documentation.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lang/check/lookup.h"
#include "lang/library/scope.h"
#include "runtime/base/ascii.h"
#include "runtime/base/nearest.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

enum { LINE_WIDTH = 100, TITLE_WIDTH = 40 };

static symbol topic_of(const library_entry *entry) {
  const char *title = entry->text.source->text + strlen("-- Topic: ");
  return symbol_of_bytes(title, strcspn(title, "\n"));
}

static void offer(void *search, symbol name) { nearest_offer(search, name); }

const library_entry *documentation_find(const char *name, place where) {
  size_t length = strlen(name);
  bool is_wrapped = length > 2 && strchr("(`", name[0]) && strchr(")`", name[length - 1]);
  symbol bare = is_wrapped ? symbol_of_bytes(name + 1, length - 2) : symbol_of(name);
  const library_entry *entry = library_entry_of_value(bare);
  if (!entry || !library_is_public(entry))
    entry = library_entry_of_type(bare);
  if (entry && library_is_public(entry))
    return entry;
  nearest search = {.wanted = bare};
  scope_visit_names(NULL, isupper((unsigned char)bare[0]), offer, &search);
  guard_fail_at(where,
                search.best ? string_format("did you mean `%s`?", search.best)
                            : "`tidalc doc` lists the topics",
                "the library has nothing called `%s`", bare);
}

const char *documentation_name(const char *prefix, const char *name) {
  return string_format(name_is_operator(name) ? "(%s%s)" : "%s%s", prefix, name);
}

// The text from `from` up to the next line that is not indented, on one line and without comments.
static const char *unfolded(const char *from) {
  buffer out = {0};
  for (const char *at = from; *at && !(at[0] == '\n' && at[1] != ' '); at++) {
    if (strncmp(at, "-- ", 3) == 0)
      at = strchr(at, '\n') - 1;
    else if (!isspace((unsigned char)*at))
      buffer_printf(&out, "%s%c", out.length && isspace((unsigned char)at[-1]) ? " " : "", *at);
  }
  return buffer_string(&out);
}

const char *documentation_type(const library_entry *entry) {
  if (entry->is_declared)
    return type_format(library_require(entry->name)->scheme->type);
  return unfolded(strstr(entry->text.source->text + entry->text.begin, "::") + 2);
}

documentation documentation_of(const library_entry *entry) {
  const char *text = entry->text.source->text;
  buffer description = {0}, examples = {0};
  for (const char *line = text + entry->documentation.begin;
       line < text + entry->documentation.end;) {
    size_t length = strcspn(line, "\n"), skipped = strspn(line, "- ");
    bool is_example = line[skipped] == '>';
    if (is_example || line[skipped] == '|')
      skipped += line[skipped + 1] == ' ' ? 2 : 1;
    buffer_printf(is_example ? &examples : &description, "%.*s\n", (int)(length - skipped),
                  line + skipped);
    line += length + 1;
  }
  const binding *named = entry->is_type ? NULL : library_require(entry->name);
  if (named && named->kind == BINDING_REMOVED)
    buffer_printf(&description, "Not supported: %s.\n", named->detail);
  const char *signature = named ? string_format("%s :: %s", documentation_name("", entry->name),
                                                documentation_type(entry))
                                : unfolded(text + entry->text.begin);
  return (documentation){signature, buffer_string(&description), buffer_string(&examples)};
}

static void add_lines(buffer *out, const char *prefix, const char *lines) {
  for (const char *end = NULL; (end = strchr(lines, '\n')); lines = end + 1)
    buffer_printf(out, "%s%.*s\n", prefix, (int)(end - lines), lines);
}

void documentation_add_entry(buffer *out, const library_entry *entry) {
  documentation about = documentation_of(entry);
  buffer_printf(out, "%s\n", about.signature);
  add_lines(out, "  ", about.description);
  add_lines(out, "  > ", about.examples);
}

static int by_title(const void *a, const void *b) {
  return strcmp(((const documentation_topic *)a)->title, ((const documentation_topic *)b)->title);
}

documentation_topic *documentation_topics(size_t *count) {
  documentation_topic *topics = NULL;
  const library_entry *entries = NULL;
  *count = 0;
  for (size_t i = 0, total = library_entries(&entries); i < total; i++) {
    if (!library_is_public(&entries[i]) || (entries[i].is_declared && !entries[i].is_type))
      continue;
    symbol title = topic_of(&entries[i]);
    size_t k = 0;
    while (k < *count && topics[k].title != title)
      k++;
    if (k == *count)
      HEAP_PUSH(topics, *count, (documentation_topic){title});
    HEAP_PUSH(topics[k].entries, topics[k].count, &entries[i]);
  }
  if (topics)
    qsort(topics, *count, sizeof *topics, by_title);
  return topics;
}

// Adds names from `first` on while they fit the line, and returns the index after the last.
static size_t add_names(buffer *out, const documentation_topic *of, size_t first, size_t room) {
  size_t start = out->length, i = first;
  for (; i < of->count && (i == first || out->length - start + strlen(of->entries[i]->name) < room);
       i++)
    buffer_printf(out, " %s", of->entries[i]->name);
  return i;
}

static void add_topics(buffer *out, const documentation_topic *topics, size_t count) {
  buffer_add_string(
      out,
      "Topics. `tidalc doc TOPIC` lists a topic's names, and `tidalc doc NAME` explains one.\n\n");
  for (size_t i = 0; i < count; i++) {
    buffer_printf(out, "  %-*s", TITLE_WIDTH - 2, topics[i].title);
    size_t shown = add_names(out, &topics[i], 0, LINE_WIDTH - TITLE_WIDTH - 4);
    buffer_add_string(out, shown < topics[i].count ? " ...\n" : "\n");
  }
}

void documentation_add(buffer *out, const char *subject, place where) {
  size_t count = 0;
  const documentation_topic *topics = documentation_topics(&count);
  if (!*subject) {
    add_topics(out, topics, count);
    return;
  }
  const library_entry *named = library_entry_of_value(symbol_of(subject));
  for (size_t i = 0; i < count && !(named && library_is_public(named)); i++) {
    if (!ascii_equal(topics[i].title, subject))
      continue;
    buffer_printf(out, "%s:\n", topics[i].title);
    for (size_t next = 0; next < topics[i].count; buffer_add_string(out, "\n"))
      next = add_names(out, &topics[i], next, LINE_WIDTH - 1);
    return;
  }
  documentation_add_entry(out, documentation_find(subject, where));
}

void documentation_add_all(buffer *out) {
  size_t count = 0;
  const documentation_topic *topics = documentation_topics(&count);
  for (size_t i = 0; i < count; i++) {
    buffer_printf(out, "# %s\n\n", topics[i].title);
    for (size_t k = 0; k < topics[i].count; k++) {
      documentation_add_entry(out, topics[i].entries[k]);
      buffer_add_string(out, "\n");
    }
  }
}
