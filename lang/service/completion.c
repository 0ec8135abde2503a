// Completion of names, of words inside quotes, of `:commands` and of files.
//
// Names are ranked by type. A probe puts a hole where the word is, which gives the type that is
// wanted there. A name suits the hole if its type, after zero or more arguments, unifies with that
// type. Within a rank, the user's names come before the library's. Then come the names that the
// library's examples and the document use most often, and then the shorter ones.
//
// Inside quotes, the function that receives the string decides which words are offered.
#include "lang/service/completion.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lang/check/lookup.h"
#include "lang/service/probe.h"
#include "lang/syntax/blocks.h"
#include "platform/file.h"
#include "runtime/music/tables.h"
#include "runtime/pattern/transform.h"
#include "runtime/synth/builtin.h"
#include "runtime/value/heap.h"

enum {
  RANK_SUITS,
  RANK_SUITS_RARELY,   // it needs brackets here, or it transforms a pattern and stands after `#`
  RANK_SUITS_ANYTHING, // its result may have any type, as that of `head` may
  RANK_OTHER,
};

typedef struct {
  document *document;
  place word;
  token previous; // the token before the word, or the string that holds it
  probe probe;
  table seen;
  candidate next; // the kind and detail for the words that are being offered
  const char *folder;
  candidates found;
} search;

static bool starts_with_word(const search *job, const char *text) {
  return strncmp(text, job->word.source->text + job->word.begin, job->word.end - job->word.begin) ==
         0;
}

static void offer(void *data, const char *text) {
  search *job = data;
  job->next.text = text;
  if (starts_with_word(job, text))
    HEAP_PUSH(job->found.items, job->found.count, job->next);
}

static bool is_name_byte(char byte) {
  return isalnum((unsigned char)byte) || byte == '_' || (unsigned char)byte >= 0x80;
}

// Moves the start of the word back over letters, digits and the bytes of `others`.
static void extend_word(search *job, const char *others) {
  const char *text = job->word.source->text;
  while (job->word.begin > 0 &&
         (is_name_byte(text[job->word.begin - 1]) || strchr(others, text[job->word.begin - 1])))
    job->word.begin--;
}

static char byte_before_word(const search *job) {
  return job->word.begin > 0 ? job->word.source->text[job->word.begin - 1] : '\n';
}

// ---- Names ----

static type *with_fresh_variables(const type *t) {
  type_variables open = {0};
  type_gather_variables(t, -1, &open);
  return type_replace(t, open.count, open.items, type_fresh_variables(open.count, 0));
}

// Whether `part`, a part of a scheme's type, can be the wanted type within the scheme's classes.
// Controls do not count as numbers here: `d1 $ sine` has a valid type, but nobody means it.
static bool can_be(const type *wanted, const scheme *general, const type *part) {
  size_t count = general->variables.count;
  type **chosen = type_fresh_variables(count, 0), **variables = general->variables.items;
  if (!type_unify(with_fresh_variables(wanted), type_replace(part, count, variables, chosen)))
    return false;
  for (size_t i = 0; i < general->context.count; i++) {
    const predicate *each = &general->context.items[i];
    type *t = type_replace(each->type, count, variables, chosen);
    bool is_controls = type_is_controls(type_is(t, "Pattern") ? type_argument(t, 0) : t);
    if (!class_admits(each->class, t) || (is_controls && each->class & CLASSES_OF_NUMBERS))
      return false;
  }
  return true;
}

static int rank_of(const search *job, const binding *named) {
  const type *wanted = job->probe.wanted, *parameter = NULL;
  if (type_resolve(wanted)->form == TYPE_VARIABLE)
    return RANK_SUITS;
  if (!named->scheme && !named->type)
    return RANK_SUITS_ANYTHING;
  const scheme *general =
      named->scheme ? named->scheme : &(scheme){with_fresh_variables(named->type)};
  for (const type *rest = general->type;; rest = type_argument(rest, 1)) {
    if (can_be(wanted, general, rest)) {
      if (type_head(rest)->form == TYPE_VARIABLE)
        return RANK_SUITS_ANYTHING;
      bool is_rare =
          parameter && (token_ends_operand(job->previous.kind) ||
                        (token_spells(&job->previous, "#") && can_be(wanted, general, parameter)));
      return is_rare ? RANK_SUITS_RARELY : RANK_SUITS;
    }
    if (type_arity(rest) == 0)
      return RANK_OTHER;
    parameter = type_argument(rest, 0);
  }
}

// Whether a name starts with the word, and is not hidden by one that was offered before.
static bool is_new_match(search *job, symbol name) {
  if (!starts_with_word(job, name) || name_is_operator(name) || table_get(&job->seen, name))
    return false;
  table_put(&job->seen, name, job);
  return true;
}

static void offer_binding(search *job, symbol name, const binding *named) {
  if (!named || named->kind == BINDING_REMOVED)
    return;
  const type *t = named->scheme ? named->scheme->type : named->type;
  job->next = (candidate){.kind = t && type_arity(t) > 0 ? CANDIDATE_FUNCTION : CANDIDATE_VALUE,
                          .detail = binding_type_text(named),
                          .entry = named->is_library ? library_entry_of_value(name) : NULL,
                          .rank = rank_of(job, named)};
  offer(job, name);
}

static void offer_value(void *data, symbol name) {
  search *job = data;
  if (is_new_match(job, name))
    offer_binding(job, name, scope_value(job->probe.scope, NULL, name));
}

static void offer_type(void *data, symbol name) {
  search *job = data;
  job->next = (candidate){NULL, CANDIDATE_TYPE, "", library_entry_of_type(name)};
  if (is_new_match(job, name))
    offer(job, name);
}

// Whether the word follows a `::` on its line, with no end of that type between.
static bool is_in_type(const search *job) {
  place line = {job->word.source, job->word.begin, job->word.begin};
  while (line.begin > 0 && line.source->text[line.begin - 1] != '\n')
    line.begin--;
  int depth = -1; // of the brackets opened since the `::`; negative outside a type
  lexer from = lexer_at(line);
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from)) {
    if (t.kind == TOKEN_HAS_TYPE)
      depth = 0;
    else if (t.kind == TOKEN_SEMICOLON || t.kind == TOKEN_EQUALS)
      depth = -1;
    else if (depth >= 0)
      depth += token_opens(t.kind) - (token_opener_of(t.kind) != 0);
  }
  return depth >= 0;
}

static void offer_names(void *data) {
  search *job = data;
  if (is_in_type(job)) {
    scope_visit_names(job->probe.scope, true, offer_type, job);
    return;
  }
  for (size_t i = 0; i < job->probe.locals.count; i++) {
    const binding *local = job->probe.locals.items[i];
    if (is_new_match(job, local->name))
      offer_binding(job, local->name, local);
  }
  scope_visit_names(job->probe.scope, false, offer_value, job);
}

// Adds one to the count of each candidate that is named in some code.
static void count_uses(const search *job, place code) {
  lexer from = lexer_at(code);
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from)) {
    if (t.kind != TOKEN_VARIABLE || !starts_with_word(job, token_start(&t)))
      continue;
    candidate *named =
        table_get(&job->seen, symbol_of_bytes(token_start(&t), t.place.end - t.place.begin));
    if (named)
      named->uses++;
  }
}

static void count_all_uses(void *data) {
  static const char example_mark[] = "\n-- > ";
  search *job = data;
  job->seen = (table){0};
  for (size_t i = 0; i < job->found.count; i++)
    table_put(&job->seen, job->found.items[i].text, &job->found.items[i]);
  for (const source *module = library_modules; module->text; module++)
    for (const char *at = module->text; (at = strstr(at, example_mark));) {
      at += strlen(example_mark);
      uint32_t begin = (uint32_t)(at - module->text);
      count_uses(job, (place){module, begin, begin + (uint32_t)strcspn(at, "\n")});
    }
  count_uses(job, (place){job->word.source, 0, job->word.begin});
}

static void complete_name(search *job) {
  const char *text = job->word.source->text;
  extend_word(job, "'");
  token whole = token_before(job->word.source, job->word.end);
  if (whole.place.end >= job->word.end && whole.name_begin > whole.place.begin)
    job->word.begin = whole.place.begin; // a qualified name
  if (job->word.begin < job->word.end && isdigit((unsigned char)text[job->word.begin]))
    return;
  job->previous = token_before(job->word.source, job->word.begin);
  job->probe = probe_hole(job->document, job->word);
  document_try(job->document, offer_names, job);
  document_try(job->document, count_all_uses, job);
}

// ---- Words inside quotes ----

static void offer_table(search *job, const char *sort, const music_entry *entries) {
  job->next.detail = sort;
  for (; entries->name; entries++)
    offer(job, entries->name);
}

static void offer_copy(void *data, const char *name) {
  search *job = data;
  if (starts_with_word(job, name))
    offer(job, string_copy(name, strlen(name)));
}

static void offer_sounds(search *job) {
  const document_settings *settings = document_settings_of(job->document);
  job->next.detail = "sound";
  if (settings->visit_sounds)
    settings->visit_sounds(settings->host, offer_copy, job);
  builtin_visit(offer, job);
}

static void offer_scales(search *job) { offer_table(job, "scale", music_scales); }
static void offer_chords(search *job) { offer_table(job, "chord", music_chords); }
static void offer_drums(search *job) { offer_table(job, "MIDI drum", music_drums); }

static void offer_arpeggio_modes(search *job) {
  job->next.detail = "arp mode";
  extend_word(job, "&");
  for (size_t i = 0; arpeggio_mode_name(i); i++)
    offer(job, arpeggio_mode_name(i));
}

static void offer_vowels(search *job) {
  job->next.detail = "vowel";
  for (const char *each = "aeiou"; *each; each++)
    offer(job, string_copy(each, 1));
}

static const struct {
  const char *function;
  size_t argument;
  void (*offer)(search *job);
} vocabularies[] = {
    {"s", 0, offer_sounds},           {"sound", 0, offer_sounds},     {"samples", 0, offer_sounds},
    {"scale", 0, offer_scales},       {"scaleWith", 0, offer_scales}, {"getScale", 1, offer_scales},
    {"chordL", 0, offer_chords},      {"drum", 0, offer_drums},       {"vowel", 0, offer_vowels},
    {"arp", 0, offer_arpeggio_modes},
};

// False if no call around the string has a vocabulary.
static bool offer_vocabulary(search *job) {
  const ancestry *from = job->probe.at;
  size_t index = 0;
  for (const binding *callee = NULL; (callee = probe_next_call(&from, &index));)
    for (size_t i = 0; i < sizeof vocabularies / sizeof *vocabularies; i++)
      if (callee->is_library && strcmp(callee->name, vocabularies[i].function) == 0 &&
          index == vocabularies[i].argument) {
        vocabularies[i].offer(job);
        return true;
      }
  return false;
}

static void offer_words(void *data) {
  search *job = data;
  const node *string = job->probe.at ? job->probe.at->node : NULL;
  const type *t = string && string->meaning ? string->meaning->type : NULL;
  const type *element = type_is(t, "Pattern") ? type_argument(t, 0) : t;
  bool is_open = !element || type_resolve(element)->form == TYPE_VARIABLE;
  job->next.kind = CANDIDATE_WORD;
  if (byte_before_word(job) == '\'')
    offer_chords(job);
  else if (type_is(element, "ColourD"))
    offer_table(job, "colour", music_colours);
  else if (byte_before_word(job) != ':' && (is_open || type_is_string(element)) &&
           !offer_vocabulary(job) && is_open)
    offer_sounds(job);
}

static void complete_word(search *job) {
  extend_word(job, "");
  if (job->word.begin <= job->previous.place.begin) // the opening quote is a curly one
    job->word.begin = job->previous.place.begin + (uint32_t)strlen("“");
  job->probe = probe_at(job->document, job->previous.place.begin);
  if (job->word.begin <= job->word.end)
    document_try(job->document, offer_words, job);
}

// ---- Commands and files ----

static void offer_file(void *data, const char *name) {
  search *job = data;
  if (!starts_with_word(job, name) || (name[0] == '.' && job->word.begin == job->word.end))
    return;
  file_kind kind = file_status_of(string_format("%s%s", job->folder, name)).kind;
  if (kind != FILE_MISSING)
    offer(job, string_format("%s%s", name, kind == FILE_FOLDER ? "/" : ""));
}

static void offer_files(search *job, place path) {
  job->word = path;
  for (uint32_t i = path.begin; i < path.end; i++)
    if (path.source->text[i] == '/')
      job->word.begin = i + 1;
  const char *typed = place_text((place){path.source, path.begin, job->word.begin});
  const char *beside = path_folder(path.source->name);
  job->next.kind = CANDIDATE_FILE;
  job->folder = *typed ? typed : "./";
  folder_visit(job->folder, offer_file, job);
  job->folder = string_format("%s/%s", beside, typed);
  if (typed[0] != '/' && strcmp(beside, ".") != 0)
    folder_visit(job->folder, offer_file, job);
}

// False unless the cursor is in the name of a command, or in the path that one takes.
static bool complete_command(search *job) {
  place line = job->word;
  const char *text = line.source->text;
  while (line.begin > 0 && text[line.begin - 1] != '\n')
    line.begin--;
  line.begin += (uint32_t)strspn(text + line.begin, " \t");
  if (line.begin >= line.end || text[line.begin] != ':')
    return false;
  place path = command_path(line);
  if (path.source) {
    offer_files(job, path);
    return true;
  }
  if (line.begin + strcspn(text + line.begin, " \t\n") < line.end)
    return false;
  job->word.begin = line.begin + 1;
  const session_command *each = document_settings_of(job->document)->session->settings.commands;
  for (; each->name; each++) {
    job->next = (candidate){.kind = CANDIDATE_COMMAND, .detail = each->help};
    if (each->help)
      offer(job, each->name);
  }
  return true;
}

// ---- Choosing what to complete ----

// Whether the space between two tokens ends inside a comment.
static bool ends_in_comment(place gap) {
  const char *at = gap.source->text + gap.begin, *end = gap.source->text + gap.end;
  int depth = 0;
  for (; at + 1 < end; at++) {
    if (depth == 0 && strncmp(at, "--", 2) == 0 && (at += strcspn(at, "\n")) >= end)
      return true;
    depth += (strncmp(at, "{-", 2) == 0) - (strncmp(at, "-}", 2) == 0);
  }
  return depth > 0;
}

static int by_suitability(const void *a, const void *b) {
  const candidate *first = a, *second = b;
  if (first->rank != second->rank)
    return first->rank - second->rank;
  if (!first->entry != !second->entry)
    return first->entry ? 1 : -1;
  if (first->uses != second->uses)
    return second->uses - first->uses;
  int longer = (int)strlen(first->text) - (int)strlen(second->text);
  return longer ? longer : strcmp(first->text, second->text);
}

static void sort_without_repeats(candidates *found) {
  if (found->count == 0)
    return;
  qsort(found->items, found->count, sizeof *found->items, by_suitability);
  size_t kept = 1;
  for (size_t i = 1; i < found->count; i++)
    if (strcmp(found->items[i].text, found->items[kept - 1].text) != 0)
      found->items[kept++] = found->items[i];
  found->count = kept;
}

candidates completion_at(document *d, size_t offset) {
  uint32_t at = document_source_offset(d, offset);
  const source *text = document_source(d);
  search job = {d, {text, at, at}, token_before(text, at), .next.detail = ""};
  uint32_t token_end = job.previous.place.end;
  bool is_quoted = (job.previous.kind == TOKEN_STRING && at < token_end) ||
                   (job.previous.kind == TOKEN_UNCLOSED_STRING && at <= token_end);
  if (!complete_command(&job)) {
    if (is_quoted)
      complete_word(&job);
    else if (token_end >= at || !ends_in_comment((place){text, token_end, at}))
      complete_name(&job);
  }
  sort_without_repeats(&job.found);
  job.found.word = document_range(d, job.word);
  return job.found;
}
