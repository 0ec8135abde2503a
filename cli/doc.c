// `tidalc doc`: a name's type, meaning and example; a topic's names; a sound; or the topics.
#include "cli/command.h"
#include "cli/sounds.h"
#include "lang/reference/documentation.h"

static void look_up(void *name) { documentation_add(&(buffer){0}, name, (place){0}); }

// `sine` is both a sound and a signal.
static bool has_library_documentation(const char *name) {
  return guard_run(NULL, look_up, (void *)name, &(failure){0});
}

static void print_documentation(void *data) {
  const arguments *given = data;
  buffer subject = {0}, out = {0};
  for (size_t i = 0; i < given->operand_count; i++)
    buffer_printf(&subject, "%s%s", i ? " " : "", given->operands[i]);
  const char *name = buffer_string(&subject);
  const char *sound = sound_catalogue_describe(sound_catalogue_new(given), name);
  if (arguments_text(given, "all"))
    documentation_add_all(&out);
  else if (!sound || has_library_documentation(name))
    documentation_add(&out, name, (place){0});
  if (sound)
    buffer_printf(&out, "%s%s", out.length ? "\n" : "", sound);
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
    .operands = "[NAME | TOPIC | SOUND]",
    .summary = "Show a name's type, meaning and example, or list the topics.",
    .options = doc_options,
    .uses_sounds = true,
    .takes_any_operand = true,
    .run = run_doc,
};
