// Translating Strudel's JavaScript to Tidal, for hints.
//
// People mix the two, so the text is read as a sequence of terms and other characters, and whatever
// is not JavaScript is copied. A term is a name, a literal or a bracket, followed by any calls:
//   f(a, b)          f a b, or f [a, b] if f takes a list
//   x.control(a)     x # control a
//   x.function(a)    function a $ x
//   x => x.fast(2)   (fast 2)
// The library's types say which names are controls and which take lists. The result is only a
// guess; like any hint, it is checked before it is shown.
#include <ctype.h>
#include <string.h>

#include "lang/advice/repairs.h"
#include "lang/check/lookup.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// How loosely the outermost part of an expression binds, which decides where it needs brackets.
typedef enum { ATOM, CALL, INFIX, DOLLAR } looseness;

typedef struct {
  const char *code;
  looseness outermost;
} term;

typedef struct {
  term *items;
  size_t count;
} terms;

typedef struct {
  const scope *in;
  const char *at; // in a copy of the text, which a NUL ends
  bool has_javascript;
  int slots; // the number of `$:` so far
} reader;

// Strudel's names that differ from Tidal's. Methods that only draw have no Tidal name.
static const struct {
  const char *strudel, *tidal;
} other_names[] = {
    {"seq", "fastcat"}, {"sequence", "fastcat"}, {"clip", "legato"}, {"firstOf", "every"},
    {"dec", "decay"},   {"seg", "segment"},      {"early", "<~"},    {"late", "~>"},
    {"add", "|+"},      {"transpose", "|+"},     {"sub", "|-"},      {"mul", "|*"},
    {"div", "|/"},      {"pianoroll", ""},       {"punchcard", ""},  {"scope", ""},
    {"spiral", ""},     {"color", ""},
};

static const char *tidal_name(const char *name) {
  for (size_t i = 0; i < sizeof other_names / sizeof *other_names; i++)
    if (strcmp(name + (*name == '_'), other_names[i].strudel) == 0)
      return other_names[i].tidal;
  return name;
}

static const type *type_of(const reader *r, const char *name) {
  const binding *named = scope_value(r->in, NULL, symbol_of(name));
  return named && named->scheme ? named->scheme->type : NULL;
}

static bool is_control(const type *t) {
  return t && type_arity(t) == 1 && type_is_control_pattern(type_result(t)) &&
         !type_is_control_pattern(type_parameter(t, 0));
}

// The code, in brackets if it binds more loosely than `allowed`.
static const char *code_within(term t, looseness allowed) {
  return t.outermost > allowed ? string_format("(%s)", t.code) : t.code;
}

static const char *with_commas(terms items) {
  buffer out = {0};
  for (size_t i = 0; i < items.count; i++)
    buffer_printf(&out, "%s%s", i ? ", " : "", items.items[i].code);
  return buffer_string(&out);
}

// ---- Calls ----

static const char *argument_for(const char *name, term given) {
  if (*given.code != '"' || given.outermost != ATOM)
    return code_within(given, ATOM);
  if (strcmp(name, "note") == 0 || strcmp(name, "n") == 0)
    return respell_notes(given.code);
  char *rhythm = heap_copy(given.code, strlen(given.code) + 1);
  for (char *at = rhythm; strcmp(name, "struct") == 0 && *at; at++)
    *at = (char)(*at == 'x' ? 't' : *at);
  return rhythm;
}

static term call_of(const reader *r, const char *name, terms arguments) {
  if (arguments.count == 0)
    return (term){name, ATOM};
  const type *first = type_parameter(type_of(r, name), 0);
  buffer out = {0};
  buffer_add_string(&out, name);
  size_t used = 0;
  if (first && type_is_tuple(first) && arguments.count >= 2) {
    used = 2;
    buffer_printf(&out, " (%s)", with_commas((terms){arguments.items, used}));
  } else if (type_is(first, "[]") && !type_is_string(first) && *arguments.items[0].code != '[') {
    used = arguments.count;
    buffer_printf(&out, " [%s]", with_commas(arguments));
  }
  for (; used < arguments.count; used++)
    buffer_printf(&out, " %s", argument_for(name, arguments.items[used]));
  return (term){out.bytes, CALL};
}

// `n("0 2").scale("D:minor")` is `note (scale "minor" "0 2")`, transposed to the root.
static term scale_of(term subject, const char *literal) {
  const char *colon = strchr(literal, ':'), *steps = strstr(subject.code, "n \"");
  const char *end = steps ? strchr(steps + 3, '"') : NULL;
  const char *scale = string_format("scale \"%s", colon ? colon + 1 : literal + 1);
  term notes = {string_format("%s %s", scale, code_within(subject, ATOM)), CALL};
  if (end)
    notes = (term){string_format("%.*snote (%s %.*s)%s", (int)(steps - subject.code), subject.code,
                                 scale, (int)(end - steps - 1), steps + 2, end + 1),
                   subject.outermost};
  const char *root =
      colon ? respell_notes(string_copy(literal + 1, (size_t)(colon - literal - 1))) : "c";
  if (strcmp(root, "c") == 0)
    return notes;
  return (term){
      string_format("%s |+ %s\"%s\"", code_within(notes, INFIX), end ? "note " : "", root), INFIX};
}

static term method_of(const reader *r, term subject, const char *name, terms arguments) {
  if (!*name)
    return subject;
  const char *left = code_within(subject, INFIX);
  term first = arguments.count ? arguments.items[0] : (term){"", ATOM};
  if (*name == '|') {
    // A number that is added to controls is a number of semitones.
    bool is_note = first.outermost == ATOM && strchr("+-", name[1]) && *subject.code != '"';
    const char *control = strncmp(subject.code, "n ", 2) == 0 ? "n " : "note ";
    return (term){
        string_format("%s %s %s%s", left, name, is_note ? control : "", code_within(first, CALL)),
        INFIX};
  }
  if (*name == '<' || *name == '~')
    return (term){string_format("(%s %s) $ %s", code_within(first, ATOM), name, subject.code),
                  DOLLAR};
  if (strcmp(name, "scale") == 0 && *first.code == '"')
    return scale_of(subject, first.code);
  if (is_control(type_of(r, name)) && arguments.count == 0)
    return call_of(r, name, (terms){&subject, 1});
  const char *call = call_of(r, name, arguments).code;
  if (is_control(type_of(r, name)))
    return (term){string_format("%s # %s", left, call), INFIX};
  return (term){string_format("%s $ %s", call, subject.code), DOLLAR};
}

// The shortest form of the function `\parameter -> body`.
static term function_of(const char *parameter, term body) {
  const char *code = body.code, *dollar = strchr(code, '$');
  size_t length = strlen(parameter);
  if (body.outermost == INFIX && strncmp(code, parameter, length) == 0 && code[length] == ' ') {
    const char *operand = strchr(code + length + 1, ' ');
    if (strchr("#|", code[length + 1]) && operand && !strpbrk(operand, "#|$"))
      return (term){string_format("(%s)", code + length + 1), ATOM};
  }
  if (dollar && dollar > code && dollar[1] == ' ' && strcmp(dollar + 2, parameter) == 0)
    return (term){string_copy(code, (size_t)(dollar - 1 - code)), CALL};
  return (term){string_format("(\\%s -> %s)", parameter, code), ATOM};
}

// ---- Reading ----

static const char *past_space(const char *at) {
  for (;;) {
    at += strspn(at, " \t\n");
    if (strncmp(at, "//", 2) != 0 && strncmp(at, "--", 2) != 0)
      return at;
    at += strcspn(at, "\n");
  }
}

static bool is_letter(char c) { return isalpha((unsigned char)c) || c == '_'; }

static bool is_decimal_point(const char *at) {
  return at[0] == '.' && isdigit((unsigned char)at[1]);
}

// A name or a number.
static const char *read_word(reader *r) {
  const char *start = r->at;
  while (isalnum((unsigned char)*r->at) || *r->at == '_' || *r->at == '\'' ||
         is_decimal_point(r->at))
    r->at++;
  return string_format("%s%.*s", *start == '.' ? "0" : "", (int)(r->at - start), start);
}

static term read_sequence(reader *r, bool is_outermost);

// What stands between the commas of the bracket that opens here.
static terms read_items(reader *r) {
  terms items = {0};
  do {
    r->at++;
    term item = read_sequence(r, false);
    if (*item.code)
      HEAP_PUSH(items.items, items.count, item);
  } while (*r->at == ',');
  r->at += *r->at != '\0';
  return items;
}

static term read_string(reader *r) {
  char quote = *r->at++;
  buffer out = {0};
  for (; *r->at && *r->at != quote; r->at++)
    if (!isspace((unsigned char)*r->at) || !isspace((unsigned char)r->at[1]))
      buffer_add(&out, *r->at == '\n' ? " " : r->at, 1);
  r->at += *r->at != '\0';
  return (term){string_format("\"%s\"", buffer_string(&out)), ATOM};
}

static term read_primary(reader *r) {
  if (strchr("\"'`", *r->at))
    return read_string(r);
  if (*r->at == '[')
    return (term){string_format("[%s]", with_commas(read_items(r))), ATOM};
  if (*r->at == '(') {
    terms items = read_items(r);
    if (items.count == 1 && items.items[0].outermost == ATOM)
      return items.items[0];
    return (term){string_format("(%s)", with_commas(items)), ATOM};
  }
  const char *name = read_word(r);
  if (*r->at != '(' || !is_letter(*name))
    return (term){name, ATOM};
  terms arguments = read_items(r);
  r->has_javascript |= arguments.count != 1;
  return call_of(r, is_letter(*tidal_name(name)) ? tidal_name(name) : name, arguments);
}

// Whether `.name(` comes next.
static bool is_method(const char *at) {
  if (at[0] != '.' || !is_letter(at[1]))
    return false;
  for (at++; isalnum((unsigned char)*at) || *at == '_';)
    at++;
  return *at == '(';
}

static term read_term(reader *r) {
  term read = read_primary(r);
  if (strncmp(past_space(r->at), "=>", 2) == 0) {
    r->at = past_space(r->at) + 2;
    r->has_javascript = true;
    return function_of(read.code, read_sequence(r, false));
  }
  while (is_method(past_space(r->at))) {
    r->at = past_space(r->at) + 1;
    r->has_javascript = true;
    const char *name = tidal_name(read_word(r));
    read = method_of(r, read, name, read_items(r));
  }
  return read;
}

static bool starts_term(const char *at) {
  return isalnum((unsigned char)*at) || strchr("_\"'`([", *at) || is_decimal_point(at);
}

static bool ends_sequence(const char *at) { return !*at || strchr(",)]", *at); }

// Whether nothing that follows could become a part of the expression before it.
static bool ends_expression(const char *at) {
  const char *next = past_space(at);
  return ends_sequence(next) || *next == ';' || strncmp(next, "$:", 2) == 0 ||
         (memchr(at, '\n', (size_t)(next - at)) && starts_term(next));
}

// Copies the space up to `next` as one space, or as a line end with the indentation after it.
static void copy_space(const char *at, const char *next, bool keeps_lines, buffer *out) {
  const char *line = next;
  while (line > at && *line != '\n')
    line--;
  if (keeps_lines && *line == '\n')
    buffer_add(out, line, (size_t)(next - line));
  else if (next > at)
    buffer_add_string(out, " ");
}

// Only the outermost sequence keeps its line ends, since its layout may matter.
static term read_sequence(reader *r, bool is_outermost) {
  guard_descend();
  buffer out = {0};
  looseness outermost = ATOM;
  char before = '$'; // the last character that was copied; 0 after a term
  for (const char *next = past_space(r->at); !ends_sequence(next); next = past_space(r->at)) {
    if (out.length > 0)
      copy_space(r->at, next, is_outermost, &out);
    r->at = next;
    looseness added = ATOM;
    if (starts_term(next)) {
      term read = read_term(r);
      bool is_alone = (before == '$' || before == '=') && ends_expression(r->at);
      buffer_add_string(&out, code_within(read, is_alone ? DOLLAR : before ? CALL : ATOM));
      added = is_alone ? read.outermost : CALL;
      before = 0;
    } else if (strncmp(next, "$:", 2) == 0) {
      buffer_printf(&out, "d%d $ ", ++r->slots);
      r->at = past_space(next + 2);
      r->has_javascript = true;
      before = '$';
    } else if (*r->at++ != ';') {
      buffer_add(&out, next, 1);
      before = *next;
      added = before == '$' ? DOLLAR : INFIX;
    }
    outermost = added > outermost ? added : outermost;
  }
  r->at = past_space(r->at);
  return (term){buffer_string(&out), outermost};
}

const char *strudel_translate(const scope *in, place statement) {
  reader r = {in, place_text(statement)};
  term read = read_sequence(&r, true);
  return r.has_javascript && !*r.at ? read.code : NULL;
}
