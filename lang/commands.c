// The `:commands` that every host has. They may be typed at the prompt or stand in a script.
#include "lang/commands.h"

#include <string.h>

#include "lang/check/infer.h"
#include "lang/check/lookup.h"
#include "lang/reference/documentation.h"

// The library's own spelling keeps names such as Time, which inference has expanded.
static const char *type_of(node *tree) {
  const binding *named = tree->kind == NODE_VARIABLE ? tree->meaning->binding : NULL;
  if (named && named->is_library)
    return documentation_type(library_entry_of_value(named->name));
  const scheme *general = infer_general(tree);
  return class_format_qualified(&general->context, general->type);
}

static void show_type(session *s, const scope *in, place argument, buffer *out) {
  buffer_printf(out, "%s :: %s\n", place_text(argument),
                type_of(session_expression(s, in, argument)));
}

static void show_documentation(session *s, const scope *in, place argument, buffer *out) {
  (void)s, (void)in;
  documentation_add(out, place_text(argument), argument);
}

static void describe_name(const scope *in, place argument, buffer *out) {
  const char *text = place_text(argument);
  size_t trim = text[0] == '(' && strlen(text) > 2;
  symbol name = symbol_of_bytes(text + trim, strlen(text) - 2 * trim);
  const binding *named = scope_value(in, NULL, name);
  const type_definition *declared = named ? NULL : scope_type(in, name);
  if (named && !named->is_library && named->scheme) {
    buffer_printf(out, "%s :: %s\n  Defined at %s:%d.\n", documentation_name("", name),
                  class_format_qualified(&named->scheme->context, named->scheme->type),
                  named->place.source->name, place_coordinates(named->place).line);
  } else if (declared && declared->fingerprint) {
    buffer_printf(out, "%s\n", place_text(declared->place));
  } else {
    documentation_add_entry(out, documentation_find(text, argument));
  }
  if (named && (documentation_name("", name)[0] == '(' || named->fixity.precedence != 9))
    buffer_printf(out, "infix%s %d %s\n",
                  (const char *[]){"l", "r", ""}[named->fixity.associativity],
                  named->fixity.precedence, name);
}

static void show_information(session *s, const scope *in, place argument, buffer *out) {
  (void)s;
  if (argument.begin == argument.end)
    guard_fail("this command needs a name, as in `:info every`");
  const char *text = argument.source->text;
  for (place name = argument; name.begin < argument.end;) {
    name.end = name.begin + (uint32_t)strcspn(text + name.begin, " \t\n");
    name.end = name.end < argument.end ? name.end : argument.end;
    describe_name(in, name, out);
    name.begin = name.end + (uint32_t)strspn(text + name.end, " \t\n");
  }
}

// Pulsar reads this for its completions, and takes a name to be what follows the last dot.
static void browse(session *s, const scope *in, place argument, buffer *out) {
  (void)s, (void)in;
  const char *module =
      argument.begin < argument.end ? string_format("%s.", place_text(argument)) : "";
  library_entry *const *entries = NULL;
  for (size_t i = 0, count = library_entries(&entries); i < count; i++) {
    const library_entry *each = entries[i];
    if (library_is_public(each) && !each->is_type && !strchr(each->name, '.') &&
        library_require(each->name)->kind != BINDING_REMOVED)
      buffer_printf(out, "%s :: %s\n", documentation_name(module, each->name),
                    documentation_type(each));
  }
}

// Takes a word, and the space after it, off the front of a place.
static bool take_word(place *text, const char *word) {
  const char *at = text->source->text + text->begin;
  size_t length = strlen(word), left = text->end - text->begin;
  if (left < length || strncmp(at, word, length) != 0 ||
      (left > length && !strchr(" \t", at[length])))
    return false;
  size_t taken = length + strspn(at + length, " \t");
  text->begin += (uint32_t)(taken < left ? taken : left);
  return true;
}

// GHC's own flags mean nothing here, and are passed over.
static void set_option(session *s, const scope *in, place argument, buffer *out) {
  (void)out;
  const char **text = take_word(&argument, "prompt")        ? &s->prompt_text
                      : take_word(&argument, "prompt-cont") ? &s->continuation_text
                                                            : NULL;
  if (!text)
    return;
  const node *quoted =
      argument.source->text[argument.begin] == '"' ? session_expression(s, in, argument) : NULL;
  *text =
      quoted && quoted->kind == NODE_STRING ? quoted->literal.text->bytes : place_text(argument);
}

static void pass_over(session *s, const scope *in, place argument, buffer *out) {
  (void)s, (void)in, (void)argument, (void)out;
}

static void quit(session *s, const scope *in, place argument, buffer *out) {
  (void)argument, (void)out;
  s->has_quit = in == s->prompt || in == s->boot;
}

static void help(session *s, const scope *in, place argument, buffer *out) {
  (void)in, (void)argument;
  buffer_add_string(
      out, "Type a statement, such as d1 $ s \"bd sn\", or several lines between :{ and :}.\n");
  for (const session_command *each = s->settings.commands; each->name; each++)
    if (each->help)
      buffer_printf(out, "  %-20s %s\n", string_format(":%s %s", each->name, each->usage),
                    each->help);
}

const session_command built_in_commands[] = {
    {"type", "EXPR", "show an expression's type", show_type},
    {"info", "NAME...", "show what a name is, and an operator's fixity", show_information},
    {"doc", "[NAME]", "explain a name of the library, or list the topics", show_documentation},
    {"browse", "", "list the library's names with their types", browse},
    {"script", "FILE", "run a file's lines"},
    {"load", "FILE", "run a script, or define what a Haskell module does"},
    {"set", "prompt TEXT", "change the prompt (or prompt-cont); other settings are passed over",
     set_option},
    {"help", "", "show this list", help},
    {"?", "", NULL, help},
    {"quit", "", "stop", quit},
    {"module", "", NULL, pass_over},
    {"unset", "", NULL, pass_over},
    {"seti", "", NULL, pass_over},
    {"def!", "", NULL, pass_over},
    {0},
};
