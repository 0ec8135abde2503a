// Checking a document, and converting between the host's offsets and places in the decoded source.
//
// Checking plans the text as a script (lang/plan.h) and runs none of the steps. A failure sink
// collects what the plan reports. The steps are kept, because each holds the definitions that it
// makes, and from those the scope at any point of the text can be rebuilt.
#include "lang/service/document.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "lang/commands.h"
#include "lang/plan.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/hint.h"
#include "lang/syntax/source.h"
#include "runtime/value/heap.h"

// For one statement or one question. An editor waits for the answer while its user types.
static const double max_seconds = 0.5;

// A point where the two texts agree again after a difference.
typedef struct {
  size_t offset, source_offset;
} anchor;

struct document {
  document_settings settings;
  const char *text;
  size_t length;
  const source *source;
  anchor *anchors; // in order; the first is {0, 0}
  size_t anchor_count;
  plan *plan; // NULL until it is checked
  diagnostics found;
};

static void skip_command(session *s, const scope *in, place argument, buffer *out) {
  (void)s, (void)in, (void)argument, (void)out;
}

static bool is_built_in(const session_command *command) {
  const session_command *each = built_in_commands;
  while (each->name && each->run != command->run)
    each++;
  return each->name != NULL;
}

// A copy of a session with a shorter time limit. The host's commands do nothing in it, and the
// built-in ones change only the copy.
static session *session_for_checking(const session *original) {
  session *copy = heap_copy(original, sizeof *original);
  guard_limits *limits = &copy->settings.limits;
  if (limits->seconds == 0 || limits->seconds > max_seconds) {
    limits->seconds = max_seconds;
    limits->too_slow = "this takes too long to check while you type";
  }
  copy->settings.keep_going = false;
  copy->set_option = NULL;
  session_command *commands = NULL;
  size_t count = 0;
  for (const session_command *each = original->settings.commands; each && each->name; each++) {
    HEAP_PUSH(commands, count, *each);
    if (each->run && !is_built_in(each))
      commands[count - 1].run = skip_command;
  }
  HEAP_PUSH(commands, count, (session_command){0});
  copy->settings.commands = commands;
  return copy;
}

static void ignore_failure(void *data, const failure *what, severity level) {
  (void)data, (void)what, (void)level;
}

bool document_try(const document *d, void (*work)(void *), void *data) {
  static const failure_sink nowhere = {ignore_failure};
  const failure_sink *previous = failure_divert(&nowhere);
  bool done = guard_run(&d->settings.session->settings.limits, work, data, &(failure){0});
  failure_divert(previous);
  return done;
}

// ---- Offsets ----

// The size of the character at `text`. A byte that is not UTF-8 counts as one character.
static size_t character_at(const char *text, int32_t *character) {
  ptrdiff_t size = utf8proc_iterate((const uint8_t *)text, -1, character);
  return size > 0 ? (size_t)size : 1;
}

// Walks the two texts together. Decoding drops format characters, turns CR LF into LF and a dash
// that starts a comment into `--`, and otherwise replaces one character with one other.
static void find_anchors(document *d) {
  const char *from = d->text, *to = d->source->text;
  while (*from && *to) {
    if (*from == *to && (unsigned char)*from < 0x80) {
      from++, to++;
      continue;
    }
    int32_t given = 0, decoded = 0;
    size_t given_size = character_at(from, &given), decoded_size = character_at(to, &decoded);
    if (given == '\r')
      given_size += from[1] == '\n';
    else if (given != decoded && given >= 0 && utf8proc_category(given) == UTF8PROC_CATEGORY_CF)
      decoded_size = 0;
    else if (given != decoded && from[given_size] == ' ' && strncmp(to, "--", 2) == 0)
      decoded_size = 2;
    from += given_size;
    to += decoded_size;
    if (given_size != decoded_size)
      HEAP_PUSH(d->anchors, d->anchor_count,
                ((anchor){(size_t)(from - d->text), (size_t)(to - d->source->text)}));
  }
}

// The last anchor at or before a position in one of the two texts.
static anchor anchor_before(const document *d, size_t position, bool in_source) {
  size_t low = 0, high = d->anchor_count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    const anchor *each = &d->anchors[middle];
    *((in_source ? each->source_offset : each->offset) <= position ? &low : &high) = middle;
  }
  return d->anchors[low];
}

static size_t offset_of(const document *d, uint32_t at) {
  anchor before = anchor_before(d, at, true);
  size_t offset = before.offset + at - before.source_offset;
  return offset < d->length ? offset : d->length;
}

text_range document_range(const document *d, place where) {
  return (text_range){offset_of(d, where.begin), offset_of(d, where.end)};
}

uint32_t document_source_offset(const document *d, size_t offset) {
  anchor before = anchor_before(d, offset, false);
  size_t at = before.source_offset + (offset - before.offset);
  return (uint32_t)(at < d->source->length ? at : d->source->length);
}

// ---- Making and checking ----

static void decode(void *data) {
  document *d = data;
  d->source = source_from_bytes(d->source->name, d->text, d->length,
                                d->settings.session->settings.source_limit);
  find_anchors(d);
}

static void collect(void *data, const failure *what, severity level) {
  document *d = data;
  diagnostic made = {
      .severity = level, .message = what->message, .hint = what->hint, .origin = what->place};
  const source *from = what->place.source;
  if (from == d->source)
    made.range = document_range(d, what->place);
  else if (d->plan)
    made.range = document_range(d, d->plan->outer_block);
  const hint *chosen = what->hints;
  if (chosen && chosen->code && chosen->replaced.source == d->source)
    made.fix = (text_edit){document_range(d, chosen->replaced), chosen->code};
  if (from && from != d->source)
    made.message =
        string_format("%s:%d: %s", from->name, place_coordinates(what->place).line, what->message);
  HEAP_PUSH(d->found.items, d->found.count, made);
}

document *document_new(const document_settings *settings, const char *name, const char *text,
                       size_t length) {
  document *d = heap_copy(&(document){*settings, string_copy(text, length), length}, sizeof *d);
  d->settings.session = session_for_checking(settings->session);
  const source *empty = d->source =
      heap_copy(&(source){string_copy(name, strlen(name)), "", 0, 1}, sizeof(source));
  HEAP_PUSH(d->anchors, d->anchor_count, (anchor){0});
  failure failed;
  if (!guard_run(&d->settings.session->settings.limits, decode, d, &failed)) {
    d->source = empty;
    collect(d, &failed, SEVERITY_ERROR);
  }
  return d;
}

static const plan *plan_of(document *d) {
  if (!d->plan) {
    session *s = (session *)d->settings.session;
    plan made = {s, scope_new(d->settings.scope),
                 .warnings = {.is_heard = true, .has_notes = true, .sounds = s->sounds}};
    const char *extension = strrchr(d->source->name, '.');
    made.is_sent_in_blocks = extension && strcmp(extension, ".tidal") == 0;
    d->plan = heap_copy(&made, sizeof made);
    const failure_sink sink = {collect, d}, *previous = failure_divert(&sink);
    plan_script(d->plan, d->source, false);
    failure_divert(previous);
  }
  return d->plan;
}

diagnostics document_diagnostics(document *d) {
  plan_of(d);
  return d->found;
}

static bool skip_step(plan *p, const step *ready) {
  (void)p, (void)ready;
  return true;
}

const scope *document_boot_scope(const document_settings *settings, const char *path) {
  plan p = {session_for_checking(settings->session), scope_new(settings->scope), skip_step};
  const source *text = session_read_file(p.session, path);
  if (text)
    plan_file(&p, text);
  return p.scope;
}

const source *document_source(const document *d) { return d->source; }

const document_settings *document_settings_of(const document *d) { return &d->settings; }

// ---- Blocks ----

typedef struct {
  const source *text;
  uint32_t line_end; // of the line that is asked about
  place found;       // the last block that starts before that
} block_search;

static void find_block(void *data) {
  block_search *search = data;
  places blocks = blocks_of_script(place_of_all(search->text));
  for (size_t i = 0; i < blocks.count && blocks.items[i].begin <= search->line_end; i++)
    search->found = blocks.items[i];
  places parts = search->found.source && !block_is_command(search->found)
                     ? block_apart(search->found)
                     : (places){0};
  for (size_t i = 0; i < parts.count && parts.items[i].begin <= search->line_end; i++)
    search->found = parts.items[i];
}

// The last block that starts on the line of `at` or above it. `*gap` is the number of line ends
// between the block and `at`.
static place block_before(const document *d, uint32_t at, size_t *gap) {
  const char *text = d->source->text;
  block_search search = {d->source, at + (uint32_t)strcspn(text + at, "\n")};
  document_try(d, find_block, &search);
  *gap = 0;
  for (uint32_t i = search.found.end; i < at; i++)
    *gap += text[i] == '\n';
  return search.found;
}

bool document_block_at(document *d, size_t offset, text_range *block) {
  size_t gap = 0;
  place found = block_before(d, document_source_offset(d, offset), &gap);
  *block = document_range(d, found);
  return found.source && gap == 0;
}

place document_block_near(document *d, uint32_t at) {
  size_t gap = 0;
  place found = block_before(d, at, &gap);
  if (!found.source || at < found.begin || gap > (block_is_command(found) ? 0 : 1))
    return (place){0};
  found.end = at > found.end ? at : found.end;
  return found;
}

// ---- Definitions ----

static void add_own_definitions(const document *d, const scope *from, bool refused,
                                bindings *into) {
  for (size_t i = 0; from && i < from->values.capacity; i++) {
    binding *each = from->values.entries[i].value;
    // A name with a space is one that the checker has made up.
    if (each && each->place.source == d->source && !strchr(each->name, ' ') &&
        (each->kind == BINDING_BROKEN) == refused)
      HEAP_PUSH(into->items, into->count, each);
  }
}

scope *document_scope_at(document *d, uint32_t at) {
  const plan *p = plan_of(d);
  scope *made = scope_new(d->settings.scope);
  for (size_t i = 0; i < p->count; i++) {
    const statement *each = &p->steps[i].statement;
    if (each->place.source == d->source && each->place.begin > at)
      break;
    if (each->defined)
      scope_merge(made, each->defined);
  }
  bindings refused = {0};
  add_own_definitions(d, p->scope, true, &refused);
  for (size_t i = 0; i < refused.count; i++)
    if (refused.items[i]->place.begin < at)
      table_put(&made->values, refused.items[i]->name, refused.items[i]);
  return made;
}

static int by_place(const void *a, const void *b) {
  const binding *first = *(binding *const *)a, *second = *(binding *const *)b;
  if (first->place.begin == second->place.begin)
    return strcmp(first->name, second->name);
  return first->place.begin < second->place.begin ? -1 : 1;
}

bindings document_definitions(document *d) {
  const plan *p = plan_of(d);
  bindings found = {0};
  for (size_t i = 0; i < p->count; i++)
    add_own_definitions(d, p->steps[i].statement.defined, false, &found);
  add_own_definitions(d, p->scope, true, &found);
  if (found.count > 0)
    qsort((void *)found.items, found.count, sizeof(binding *), by_place);
  return found;
}
