// `tidalc check`: reports every error in the sources, and runs nothing.
#include <string.h>

#include "cli/offline.h"
#include "cli/sounds.h"
#include "lang/reference/audit.h"

static int run_check(const arguments *given) {
  bool library = arguments_text(given, "library") != NULL;
  if (given->operand_count == 0 && !arguments_text(given, "e") && !library)
    arguments_refuse(given, "give a source: files, - for standard input, or -e CODE");
  session *s = offline_session(given);
  if (!s)
    return EXIT_FAULT;
  s->sounds = sound_checker_new(given, s);
  bool good = !library || library_audit();
  const char *code = NULL;
  for (size_t i = 0; (code = arguments_nth(given, "e", i)); i++) {
    const source *text = session_read_bytes(s, "<input>", code, strlen(code));
    good = text && session_check(s, text) && good;
  }
  for (size_t i = 0; i < given->operand_count; i++) {
    const source *text = session_read_file(s, given->operands[i]);
    good = text && session_check(s, text) && good;
  }
  return good ? 0 : EXIT_FAULT;
}

static const option check_options[] = {
    {"library", NULL, "also check tidalc's own library"},
    {0},
};

const command check_command = {
    .name = "check",
    .operands = "SOURCE...",
    .summary = "Report every error in the sources, and run nothing.",
    .options = check_options,
    .reads_scripts = true,
    .run = run_check,
};
