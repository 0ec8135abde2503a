// Setting up a session from the command line, and loading a script without a clock.
#include "cli/offline.h"

#include <string.h>

#include "cli/prompt/commands.h"

enum { MEBIBYTE = 1 << 20 };

static bool samples_at_midpoint(const arguments *given) {
  const char *where = arguments_text(given, "signals");
  if (where && strcmp(where, "start") != 0 && strcmp(where, "midpoint") != 0)
    arguments_refuse(given, "--signals is `start` or `midpoint`, not `%s`", where);
  return where && strcmp(where, "midpoint") == 0;
}

session *session_from_arguments(const arguments *given, atomic_bool *interrupt) {
  bool live = interrupt != NULL;
  // A collection stops the scheduler, and marking 64 MiB takes about a third of the usual latency.
  guard_limits limits = {
      .seconds = arguments_number(given, "time-limit", 5, 0.001, 1e6),
      .memory =
          (size_t)(arguments_number(given, "memory-limit", live ? 64 : 1024, 8, 1e6) * MEBIBYTE),
  };
  sequencer_settings playing = {
      .live = live,
      .samples_at_midpoint = samples_at_midpoint(given),
      .cps = arguments_number(given, "cps", 0, 0.001, 1000),
      .quantize = arguments_time(given, "quantize", rational_whole(0)),
      .limits = limits,
      .onset_limit = arguments_number(given, "onset-limit", live ? 200000 : 1000000, 1, 1e15),
  };
  if (live) {
    playing.latency = arguments_number(given, "latency", 0, 0.001, 10);
    playing.cycles = arguments_number(given, "cycles", 0, 0.001, 1e12);
    arguments_number(given, "quantize", 0, 0, 1e6);
  }
  limits.interrupt = interrupt;
  return session_new(&(session_settings){
      .sequencer = sequencer_new(&playing),
      .is_live = live,
      .keep_going = arguments_text(given, "keep-going") != NULL,
      .limits = limits,
      .source_limit = (size_t)(arguments_number(given, "source-limit", 4, 0.001, 2047) * MEBIBYTE),
      .nesting_limit = (int)arguments_number(given, "nesting-limit", DEFAULT_NESTING_LIMIT, 1, 1e6),
      .commands = prompt_commands,
  });
}

bool session_boot_from_arguments(session *s, const arguments *given) {
  const char *path = NULL;
  for (size_t i = 0; (path = arguments_nth(given, "boot", i)); i++)
    if (!session_boot(s, path))
      return false;
  return true;
}

session *offline_session(const arguments *given) {
  session *s = session_from_arguments(given, NULL);
  log_move_output(true);
  bool booted = session_boot_from_arguments(s, given);
  log_move_output(false);
  return booted ? s : NULL;
}

const source *offline_source(const session *s, const arguments *given) {
  const char *code = arguments_text(given, "e");
  if (given->operand_count + (code != NULL) != 1 || arguments_nth(given, "e", 1))
    arguments_refuse(given, "give one source: a file, - for standard input, or -e CODE");
  return code ? session_read_bytes(s, "<input>", code, strlen(code))
              : session_read_file(s, given->operands[0]);
}

session *offline_load(const arguments *given) {
  session *s = offline_session(given);
  const source *text = s ? offline_source(s, given) : NULL;
  log_move_output(true);
  bool loaded = text && session_load(s, &(script){symbol_of(text->name)}, text, NULL);
  log_move_output(false);
  return loaded ? s : NULL;
}
