// Builds the index of the library. It scans the lines of the embedded text for signatures and
// declarations, without parsing them, so that start-up is fast.
//
// The entries point to nothing on the collected heap. They are kept outside it, because otherwise
// they would be half of what each collection has to mark.
#include "lang/library/index.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/hash.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/table.h"

enum { MAX_ENTRIES = 8192, SLOT_COUNT = 2 * MAX_ENTRIES }; // memory that is not used costs nothing

static struct {
  library_entry *entries;
  size_t count;
  uint16_t *slots; // a hash table by name, with open addressing: an entry's index plus 1, or 0
  table fixities;
  bool is_made;
} library_index;

static bool starts(const char *line, const char *word) {
  return *line == *word && strncmp(line, word, strlen(word)) == 0;
}

static const char *skip_space(const char *at) { return at + strspn(at, " \n"); }

static const char *skip_word(const char *at) {
  while (isalnum((unsigned char)*at) || *at == '_' || *at == '\'' || *at == '.')
    at++;
  return at;
}

static symbol symbol_between(const char *begin, const char *end) {
  return symbol_of_bytes(begin, (size_t)(end - begin));
}

// The name whose signature starts this line, or NULL.
static symbol signature_name(const char *line) {
  size_t bracket = *line == '(';
  const char *end = bracket ? line + strcspn(line, ") \n") : skip_word(line);
  if (end == line || (bracket && *end != ')') || !starts(skip_space(end + bracket), "::"))
    return NULL;
  return symbol_between(line + bracket, end);
}

static const library_entry *entry_in(const uint16_t *slot) {
  return *slot ? &library_index.entries[*slot - 1] : NULL;
}

static uint16_t *slot_of(symbol name, bool is_type) {
  for (uint64_t i = hash_number(is_type, (uintptr_t)name);; i++) {
    uint16_t *slot = &library_index.slots[i % SLOT_COUNT];
    const library_entry *there = entry_in(slot);
    if (!there || (there->name == name && there->is_type == is_type))
      return slot;
  }
}

static void add_entry(symbol name, library_entry model) {
  model.name = name;
  uint16_t *slot = slot_of(name, model.is_type);
  const library_entry *earlier = entry_in(slot);
  if (earlier && earlier->text.source == model.text.source &&
      earlier->text.begin == model.text.begin)
    return; // a field of several constructors, or a scan that was interrupted
  if (library_index.count == MAX_ENTRIES)
    guard_fail("the library has more than %d entries", MAX_ENTRIES);
  library_index.entries[library_index.count++] = model;
  *slot = (uint16_t)library_index.count;
}

// Enters a type, its constructors (the words after `=` and `|`) and its fields.
static void add_declaration(library_entry model) {
  const char *text = model.text.source->text, *end = text + model.text.end;
  const char *at = skip_space(skip_word(text + model.text.begin));
  bool is_synonym = starts(text + model.text.begin, "type "), in_braces = false;
  model.is_declared = model.is_type = true;
  add_entry(symbol_between(at, skip_word(at)), model);
  model.is_type = false;
  for (char before = 0; !is_synonym && at < end; at = skip_space(at)) {
    const char *after = skip_word(at);
    if (starts(at, "--")) {
      at = strchr(at, '\n');
    } else if (after == at) {
      before = *at++;
      in_braces = before == '{' || (in_braces && before != '}');
    } else {
      const char *next = skip_space(after);
      bool is_field = in_braces && (before == '{' || before == ',') &&
                      islower((unsigned char)*at) && (*next == ',' || *next == ':');
      if (is_field || before == '=' || before == '|')
        add_entry(symbol_between(at, after), model);
      before = 0;
      at = after;
    }
  }
}

static void add_fixities(const char *line) {
  associativity side = line[5] == 'l'   ? ASSOCIATES_LEFT
                       : line[5] == 'r' ? ASSOCIATES_RIGHT
                                        : ASSOCIATES_NOT;
  const char *at = skip_space(skip_word(line));
  fixity *declared = heap_copy(&(fixity){side, *at++ - '0'}, sizeof(fixity));
  for (at += strspn(at, " ,`"); *at != '\n'; at += strspn(at, " ,`")) {
    const char *end = at + strcspn(at, " ,`\n");
    table_put(&library_index.fixities, symbol_between(at, end), declared);
    at = end;
  }
}

static void finish_entry(library_entry *open, uint32_t end) {
  open->text.end = end;
  if (open->name)
    add_entry(open->name, *open);
  else if (open->is_declared)
    add_declaration(*open);
  *open = (library_entry){0};
}

static void scan(const source *module) {
  library_entry open = {0};
  place comment = {module};
  for (const char *line = module->text; *line; line = strchr(line, '\n') + 1) {
    uint32_t here = (uint32_t)(line - module->text);
    if (*line == ' ' || *line == '\n')
      continue;
    if (starts(line, "--")) {
      bool opens = starts(line, "-- |");
      if (opens)
        finish_entry(&open, here);
      if (opens || (comment.end == here && here > 0))
        comment =
            (place){module, opens ? here : comment.begin, here + (uint32_t)strcspn(line, "\n") + 1};
    } else if (starts(line, "infix")) {
      finish_entry(&open, here);
      add_fixities(line);
    } else {
      bool declares = starts(line, "data ") || starts(line, "type ") || starts(line, "newtype ");
      symbol name = declares ? NULL : signature_name(line);
      if (!name && !declares)
        continue;
      finish_entry(&open, here);
      open = (library_entry){name, {module, here}, comment, .is_declared = declares};
      comment = (place){module};
    }
  }
  finish_entry(&open, (uint32_t)module->length);
}

static void build_index(void) {
  if (library_index.is_made)
    return;
  if (!library_index.entries)
    library_index.entries = calloc(MAX_ENTRIES, sizeof(library_entry));
  if (!library_index.slots)
    library_index.slots = calloc(SLOT_COUNT, sizeof(uint16_t));
  if (!library_index.entries || !library_index.slots)
    guard_fail("the computer has run out of memory");
  for (const source *module = library_modules; module->name; module++)
    scan(module);
  table_put(&library_index.fixities, symbol_of(":"),
            heap_copy(&(fixity){ASSOCIATES_RIGHT, 5}, sizeof(fixity)));
  library_index.is_made = true;
}

size_t library_entries(const library_entry **entries) {
  build_index();
  *entries = library_index.entries;
  return library_index.count;
}

const library_entry *library_entry_of_value(symbol name) {
  build_index();
  return entry_in(slot_of(name, false));
}

const library_entry *library_entry_of_type(symbol name) {
  build_index();
  return entry_in(slot_of(name, true));
}

fixity library_fixity(symbol name) {
  build_index();
  const fixity *declared = table_get(&library_index.fixities, name);
  return declared ? *declared : (fixity){ASSOCIATES_LEFT, 9};
}
