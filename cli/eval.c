// `tidalc eval`: runs a source's statements and prints their values, as the prompt does.
#include "cli/offline.h"

static int run_eval(const arguments *given) {
  session *s = offline_session(given);
  const source *text = s ? offline_source(s, given) : NULL;
  return text && session_enter_script(s, text) ? 0 : EXIT_FAULT;
}

const command eval_command = {
    .name = "eval",
    .operands = "SOURCE",
    .summary = "Run the statements and print their values.",
    .reads_scripts = true,
    .run = run_eval,
};
