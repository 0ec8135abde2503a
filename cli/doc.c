// `tidalc doc`: a name's type, meaning and example; a topic's names; or the topics.
#include "cli/command.h"
#include "lang/reference/documentation.h"

static void print_documentation(void *data) {
  const arguments *given = data;
  buffer subject = {0}, out = {0};
  for (size_t i = 0; i < given->operand_count; i++)
    buffer_printf(&subject, "%s%s", i ? " " : "", given->operands[i]);
  if (arguments_text(given, "all"))
    documentation_add_all(&out);
  else
    documentation_add(&out, buffer_string(&subject), (place){0});
  log_write(LOG_OUTPUT, out.bytes, out.length);
}

static int run_doc(const arguments *given) {
  return guard_run_reporting(NULL, print_documentation, (void *)given) ? 0 : EXIT_FAULT;
}

static const option doc_options[] = {
    {"all", NULL, "print the whole reference"},
    {0},
};

const command doc_command = {
    .name = "doc",
    .operands = "[NAME | TOPIC]",
    .summary = "Show a name's type, meaning and example, or list the topics.",
    .options = doc_options,
    .takes_any_operand = true,
    .run = run_doc,
};
