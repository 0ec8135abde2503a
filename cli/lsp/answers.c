// The answers of lang/service as the protocol's JSON.
#include "cli/lsp/answers.h"

#include <string.h>

#include "lang/service/completion.h"
#include "lang/service/hover.h"
#include "lang/service/outline.h"

// More than these would only slow the editor down. It asks for completions again as the word grows.
enum { MAX_COMPLETIONS = 200, MAX_DIAGNOSTICS = 1000 };

json_t *json_of_text(const char *text) {
  json_t *made = json_string(text);
  if (made)
    return made;
  char *copy = (char *)string_copy(text, strlen(text));
  log_sanitise(copy, strlen(copy));
  return json_string(copy);
}

static json_t *json_of_position(const line_index *lines, size_t offset) {
  lsp_position at = line_index_position(lines, offset);
  return json_pack("{sI sI}", "line", (json_int_t)at.line, "character", (json_int_t)at.character);
}

static json_t *json_of_range(const line_index *lines, text_range range) {
  return json_pack("{so so}", "start", json_of_position(lines, range.begin), "end",
                   json_of_position(lines, range.end));
}

static json_t *json_of_edit(const question *q, text_edit edit) {
  return json_pack("{so so}", "range", json_of_range(q->lines, edit.range), "newText",
                   json_of_text(edit.text));
}

static json_t *json_of_location(const question *q, place where) {
  if (where.source == document_source(q->document))
    return json_pack("{ss so}", "uri", q->uri, "range",
                     json_of_range(q->lines, document_range(q->document, where)));
  line_index lines = line_index_of(where.source->text, where.source->length);
  return json_pack("{ss so}", "uri", uri_of_path(where.source->name), "range",
                   json_of_range(&lines, (text_range){where.begin, where.end}));
}

// ---- Diagnostics ----

static json_t *json_of_diagnostic(const question *q, const diagnostic *fault) {
  static const int severities[] = {
      [SEVERITY_ERROR] = 1, [SEVERITY_WARNING] = 2, [SEVERITY_NOTE] = 3};
  const char *message =
      fault->hint ? string_format("%s\nhint: %s", fault->message, fault->hint) : fault->message;
  json_t *made =
      json_pack("{so si ss so}", "range", json_of_range(q->lines, fault->range), "severity",
                severities[fault->severity], "source", "tidalc", "message", json_of_text(message));
  const source *from = fault->origin.source;
  if (from && from != document_source(q->document) && !from->is_library)
    json_object_set_new(made, "relatedInformation",
                        json_pack("[{so ss}]", "location", json_of_location(q, fault->origin),
                                  "message", "the mistake is here"));
  return made;
}

json_t *answer_diagnostics(const question *q) {
  diagnostics found = document_diagnostics(q->document);
  json_t *list = json_array();
  for (size_t i = 0; i < found.count && i < MAX_DIAGNOSTICS; i++)
    json_array_append_new(list, json_of_diagnostic(q, &found.items[i]));
  return list;
}

// A fix is offered anywhere on the lines of its diagnostic.
json_t *answer_code_actions(const question *q) {
  diagnostics found = document_diagnostics(q->document);
  size_t first = line_index_position(q->lines, q->range.begin).line;
  size_t last = line_index_position(q->lines, q->range.end).line;
  json_t *list = json_array();
  for (size_t i = 0; i < found.count && i < MAX_DIAGNOSTICS; i++) {
    const diagnostic *each = &found.items[i];
    if (!each->fix.text || line_index_position(q->lines, each->range.begin).line > last ||
        line_index_position(q->lines, each->range.end).line < first)
      continue;
    json_array_append_new(
        list, json_pack("{so ss s[o] sb s{s{s[o]}}}", "title", json_of_text(each->hint), "kind",
                        "quickfix", "diagnostics", json_of_diagnostic(q, each), "isPreferred", 1,
                        "edit", "changes", q->uri, json_of_edit(q, each->fix)));
  }
  return list;
}

// ---- Documentation ----

// In Markdown, code is fenced with more backticks than it holds in a row, so that it stays text.
static void add_paragraph(buffer *out, const char *text, const char *language, bool is_markdown) {
  if (!text || !*text)
    return;
  buffer fence = {0};
  while (language && is_markdown && (fence.length < 3 || strstr(text, fence.bytes)))
    buffer_add_string(&fence, "`");
  buffer_add_string(out, out->length > 0 ? "\n" : "");
  if (fence.length > 0)
    buffer_printf(out, "%s%s\n", fence.bytes, language);
  buffer_printf(out, "%s%s", text, text[strlen(text) - 1] == '\n' ? "" : "\n");
  if (fence.length > 0)
    buffer_printf(out, "%s\n", fence.bytes);
}

static json_t *json_of_markup(documentation about, const char *drawing, bool is_markdown) {
  buffer out = {0};
  add_paragraph(&out, about.signature, "haskell", is_markdown);
  add_paragraph(&out, about.description, NULL, is_markdown);
  add_paragraph(&out, about.examples, "haskell", is_markdown);
  add_paragraph(&out, drawing, "text", is_markdown);
  return json_pack("{ss so}", "kind", is_markdown ? "markdown" : "plaintext", "value",
                   json_of_text(buffer_string(&out)));
}

json_t *answer_hover(const question *q) {
  hover found;
  if (!hover_at(q->document, q->range.begin, &found))
    return json_null();
  return json_pack("{so so}", "contents",
                   json_of_markup(found.about, found.drawing, q->client->has_markdown_hover),
                   "range", json_of_range(q->lines, found.range));
}

json_t *answer_signature(const question *q) {
  signature_help found;
  if (!signature_at(q->document, q->range.begin, &found))
    return json_null();
  line_index label = line_index_of(found.about.signature, strlen(found.about.signature));
  json_t *parameters = json_array();
  for (size_t i = 0; i < found.count; i++)
    json_array_append_new(
        parameters,
        json_pack("{s[II]}", "label",
                  (json_int_t)line_index_position(&label, found.parameters[i].begin).character,
                  (json_int_t)line_index_position(&label, found.parameters[i].end).character));
  return json_pack("{s[{so so so}] si sI}", "signatures", "label",
                   json_of_text(found.about.signature), "documentation",
                   json_of_text(found.about.description), "parameters", parameters,
                   "activeSignature", 0, "activeParameter", (json_int_t)found.active);
}

// ---- Completion, definitions and the outline ----

json_t *answer_completion(const question *q) {
  static const int kinds[] = {
      [CANDIDATE_FUNCTION] = 3, [CANDIDATE_VALUE] = 6,    [CANDIDATE_TYPE] = 7,
      [CANDIDATE_WORD] = 12,    [CANDIDATE_COMMAND] = 14, [CANDIDATE_FILE] = 17};
  candidates found = completion_at(q->document, q->range.begin);
  json_t *items = json_array();
  for (size_t i = 0; i < found.count && i < MAX_COMPLETIONS; i++) {
    const candidate *each = &found.items[i];
    json_t *item =
        json_pack("{so si so ss so}", "label", json_of_text(each->text), "kind", kinds[each->kind],
                  "detail", json_of_text(each->detail), "sortText", string_format("%03zu", i),
                  "textEdit", json_of_edit(q, (text_edit){found.word, each->text}));
    if (each->entry) {
      documentation about = documentation_of(each->entry);
      about.signature = NULL;
      json_object_set_new(item, "documentation",
                          json_of_markup(about, NULL, q->client->has_markdown_completion));
    }
    json_array_append_new(items, item);
  }
  return json_pack("{sb so}", "isIncomplete", found.count > MAX_COMPLETIONS, "items", items);
}

json_t *answer_definition(const question *q) {
  place found = definition_at(q->document, q->range.begin);
  return found.source ? json_of_location(q, found) : json_null();
}

json_t *answer_outline(const question *q) {
  // The protocol's Event, Function and Variable.
  static const int kinds[] = {[OUTLINE_SLOT] = 24, [OUTLINE_FUNCTION] = 12, [OUTLINE_VALUE] = 13};
  outline found = outline_of(q->document);
  json_t *list = json_array();
  for (size_t i = 0; i < found.count; i++) {
    const outline_item *each = &found.items[i];
    json_t *whole = json_of_range(q->lines, each->whole);
    json_t *item =
        q->client->has_nested_symbols
            ? json_pack("{so so so}", "detail", json_of_text(each->detail), "range", whole,
                        "selectionRange", json_of_range(q->lines, each->name_range))
            : json_pack("{s{ss so}}", "location", "uri", q->uri, "range", whole);
    json_object_set_new(item, "name", json_of_text(each->name));
    json_object_set_new(item, "kind", json_integer(kinds[each->kind]));
    json_array_append_new(list, item);
  }
  return list;
}
