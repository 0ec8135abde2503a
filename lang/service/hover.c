// Hover, signature help and going to a definition. Each reads its answer from a probe.
#include "lang/service/hover.h"

#include <string.h>

#include "lang/check/lookup.h"
#include "lang/notation/notation.h"
#include "lang/service/cycle_drawing.h"
#include "lang/service/probe.h"
#include "platform/file.h"
#include "runtime/value/heap.h"

// The token at a cursor, and what it stands for.
typedef struct {
  token token;
  probe probe;
  const binding *value;
  const type_definition *type;
  const library_entry *type_entry;
  hover *hover;
} subject;

static bool is_name(int kind) {
  return kind == TOKEN_VARIABLE || kind == TOKEN_CONSTRUCTOR || kind == TOKEN_OPERATOR ||
         kind == TOKEN_MINUS;
}

static void look_up(void *data) {
  subject *s = data;
  const token *t = &s->token;
  const char *text = t->place.source->text;
  const node *found = s->probe.at ? s->probe.at->node : NULL;
  symbol name = symbol_of_bytes(text + t->name_begin, t->place.end - t->name_begin);
  symbol qualifier = t->name_begin > t->place.begin
                         ? symbol_of_bytes(token_start(t), t->name_begin - t->place.begin - 1)
                         : NULL;
  if (found && found->name == name && found->meaning)
    s->value = found->meaning->binding;
  for (size_t i = 0; !s->value && !qualifier && i < s->probe.locals.count; i++)
    if (s->probe.locals.items[i]->name == name)
      s->value = s->probe.locals.items[i];
  if (!s->value && !(found && found->kind == NODE_TYPE_NAME))
    s->value = scope_value(s->probe.scope, qualifier, name);
  if (!s->value) {
    s->type = scope_type(s->probe.scope, name);
    s->type_entry = library_entry_of_type(name);
  }
}

// A cursor just after a name counts as on it.
static subject subject_at(document *d, size_t offset) {
  uint32_t at = document_source_offset(d, offset);
  subject s = {token_before(document_source(d), at + 1)};
  if (!is_name(s.token.kind) && s.token.kind != TOKEN_STRING)
    s.token = token_before(document_source(d), at);
  if (at > s.token.place.end || (!is_name(s.token.kind) && s.token.kind != TOKEN_STRING))
    return (subject){{TOKEN_END}};
  s.probe = probe_at(d, s.token.place.begin);
  if (is_name(s.token.kind))
    document_try(d, look_up, &s);
  return s;
}

static bool is_users(const type_definition *declared) { return declared && declared->fingerprint; }

// Its signature is NULL if the type is not known.
static documentation describe_value(const binding *named) {
  const library_entry *entry = named->is_library ? library_entry_of_value(named->name) : NULL;
  if (entry)
    return documentation_of(entry);
  const char *type = binding_type_text(named);
  return (documentation){
      *type ? string_format("%s :: %s", documentation_name("", named->name), type) : NULL, "", ""};
}

// A string whose type is still open is drawn as a pattern of names.
static void describe_string(const node *string, hover *into) {
  const type *t = string->meaning->type;
  into->about.signature = string_format("%s :: %s", place_text(string->place), type_format(t));
  const type *element = type_is(t, "Pattern") ? type_argument(t, 0) : t;
  if (type_head(element)->form == TYPE_VARIABLE) {
    into->about.signature = place_text(string->place);
    element = type_string();
  } else if (!type_is(t, "Pattern")) {
    return;
  }
  into->drawing =
      cycle_drawing(notation_read(string->literal.text, element, string->place), element);
}

static void describe(void *data) {
  const subject *s = data;
  const node *found = s->probe.at ? s->probe.at->node : NULL;
  if (s->value)
    s->hover->about = describe_value(s->value);
  else if (is_users(s->type))
    s->hover->about.signature = place_text(s->type->place);
  else if (s->type_entry)
    s->hover->about = documentation_of(s->type_entry);
  else if (found && found->kind == NODE_STRING && found->meaning && found->meaning->type)
    describe_string(found, s->hover);
}

bool hover_at(document *d, size_t offset, hover *found) {
  subject s = subject_at(d, offset);
  *found = (hover){document_range(d, s.token.place), {NULL, "", ""}};
  s.hover = found;
  document_try(d, describe, &s);
  return found->about.signature != NULL;
}

// ---- Signature help ----

// Cuts the type in a signature at the arrows outside brackets. What follows the last is the result.
static void find_parameters(signature_help *help) {
  const char *text = help->about.signature, *start = strstr(text, " :: ") + strlen(" :: ");
  int depth = 0;
  for (const char *at = start; *at; at++) {
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    bool is_arrow = strncmp(at, " -> ", 4) == 0;
    if (depth == 0 && is_arrow)
      HEAP_PUSH(help->parameters, help->count,
                ((text_range){(size_t)(start - text), (size_t)(at - text)}));
    if (depth == 0 && (is_arrow || strncmp(at, " => ", 4) == 0))
      start = at + 4;
  }
}

typedef struct {
  const ancestry *from;
  signature_help *help;
  bool is_found;
} call_search;

// A call that already has all its arguments is passed over for the one around it.
static void find_call(void *data) {
  call_search *search = data;
  size_t index = 0;
  const binding *callee = NULL;
  while (!search->is_found && (callee = probe_next_call(&search->from, &index))) {
    *search->help = (signature_help){describe_value(callee), .active = index};
    if (search->help->about.signature)
      find_parameters(search->help);
    search->is_found = index < search->help->count;
  }
}

bool signature_at(document *d, size_t offset, signature_help *found) {
  uint32_t at = document_source_offset(d, offset);
  const source *text = document_source(d);
  token last = token_before(text, at);
  bool is_in_argument =
      at <= last.place.end && (token_ends_operand(last.kind) || last.kind == TOKEN_UNCLOSED_STRING);
  probe p = is_in_argument ? probe_at(d, at - 1) : probe_hole(d, (place){text, at, at});
  call_search search = {p.at, found};
  return document_try(d, find_call, &search) && search.is_found;
}

// ---- Definitions ----

static place start_of_file(const source *naming, const char *path) {
  path = string_copy(path, strcspn(path, "\""));
  if (!file_exists(path))
    path = string_format("%s/%s", path_folder(naming->name), path);
  if (file_status_of(path).kind != FILE_ORDINARY)
    return (place){0};
  return (place){heap_copy(&(source){path, "", 0, 1}, sizeof(source))};
}

place definition_at(document *d, size_t offset) {
  place block = document_block_near(d, document_source_offset(d, offset));
  place path = block.source ? command_path(block) : block;
  if (path.source)
    return start_of_file(block.source, place_text(path));
  subject s = subject_at(d, offset);
  place found = {0};
  if (s.value && !s.value->is_library && s.value->place.source)
    found = binding_name_place(s.value);
  else if (is_users(s.type))
    found = s.type->place;
  // The probe's copy has the same offsets as the document.
  if (found.source && found.source == s.probe.source)
    found.source = document_source(d);
  return found;
}
