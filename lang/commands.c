// The `:commands` that every host has. They may be typed at the prompt or stand in a script.
#include "lang/commands.h"

#include <string.h>

#include "lang/check/infer.h"
#include "lang/check/lookup.h"
#include "lang/reference/documentation.h"
#include "runtime/value/heap.h"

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
  places names = argument_words(argument);
  for (size_t i = 0; i < names.count; i++)
    describe_name(in, names.items[i], out);
}

// Pulsar reads this for its completions, and takes a name to be what follows the last dot.
static void browse(session *s, const scope *in, place argument, buffer *out) {
  (void)s, (void)in;
  const char *module =
      argument.begin < argument.end ? string_format("%s.", place_text(argument)) : "";
  const library_entry *entries = NULL;
  for (size_t i = 0, count = library_entries(&entries); i < count; i++) {
    const library_entry *each = &entries[i];
    if (library_is_public(each) && !each->is_type && !strchr(each->name, '.') &&
        library_require(each->name)->kind != BINDING_REMOVED)
      buffer_printf(out, "%s :: %s\n", documentation_name(module, each->name),
                    documentation_type(each));
  }
}

static void set_prompt(session *s, const scope *in, place argument, const char **text) {
  const node *quoted =
      argument.source->text[argument.begin] == '"' ? session_expression(s, in, argument) : NULL;
  *text =
      quoted && quoted->kind == NODE_STRING ? quoted->literal.text->bytes : place_text(argument);
}

// Whether it is a setting of GHCi that changes nothing in the music or in what is printed.
static bool is_harmless_setting(const char *name) {
  static const char *const names[] = {
      "args", "prog", "editor", "stop", "local-config", "prompt-function", "prompt-cont-function"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (strcmp(name, names[i]) == 0)
      return true;
  return false;
}

static void set_for_host(session *s, host_setting given) {
  if (!s->set_option)
    HEAP_PUSH(s->host_settings, s->host_setting_count, given);
  else if (!s->set_option(s->host, given.name, given.value))
    failure_warn(&(failure){
        .place = given.where,
        .message = string_format("there is no setting `%s`, so this is ignored", given.name)});
}

// `:set NAME VALUE`. GHC's flags are read by lang/plan.c.
static void set_option(session *s, const scope *in, place argument, buffer *out) {
  (void)out;
  places words = argument_words(argument);
  if (words.count == 0)
    return;
  const char *name = place_text(words.items[0]);
  argument.begin = words.count > 1 ? words.items[1].begin : argument.end;
  if (strcmp(name, "prompt") == 0)
    set_prompt(s, in, argument, &s->prompt_text);
  else if (strcmp(name, "prompt-cont") == 0 || strcmp(name, "prompt2") == 0)
    set_prompt(s, in, argument, &s->continuation_text);
  else if (!is_harmless_setting(name))
    set_for_host(s, (host_setting){name, argument_unquoted(argument), words.items[0]});
}

static void warn_of_macro(session *s, const scope *in, place argument, buffer *out) {
  (void)s, (void)in, (void)out;
  failure_warn(&(failure){.place = argument,
                          .message = "tidalc does not have `:def`, so this command is not defined",
                          .hint = "define an action with `let` instead"});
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
    {"load", "FILE...", "run scripts, or define what Haskell modules do"},
    {"add", "FILE...", "the same, and keep the earlier ones for :reload"},
    {"reload", "", "load those files again"},
    {"cd", "FOLDER", "look for files there"},
    {"set", "NAME VALUE", "change prompt or prompt-cont; or set a flag: +m, -iFOLDER", set_option},
    {"help", "", "show this list", help},
    {"?", "", NULL, help},
    {"quit", "", "stop", quit},
    {"module"},
    {"unset"},
    {"seti"},
    {"def!", "", NULL, warn_of_macro},
    {0},
};
