// The `:commands` that may be typed at the prompt or stand in a script.
#include "cli/prompt_commands.h"

#include <string.h>

#include "lang/infer.h"

static void show_type(session *s, const scope *in, place argument, buffer *out) {
  const scheme *general = infer_general(session_expression(s, in, argument));
  buffer_printf(out, "%s :: %s\n", place_text(argument),
                class_format_qualified(&general->context, general->type));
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
  (void)s, (void)in, (void)argument;
  buffer_add_string(
      out, "Type a statement, such as d1 $ s \"bd sn\", or several lines between :{ and :}.\n");
  for (const session_command *each = prompt_commands; each->name; each++)
    if (each->help)
      buffer_printf(out, "  %-20s %s\n", string_format(":%s %s", each->name, each->usage),
                    each->help);
}

const session_command prompt_commands[] = {
    {"type", "EXPR", "show an expression's type", show_type},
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
    {0},
};
