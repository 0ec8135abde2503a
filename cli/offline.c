// Setting up a session from the command line, and loading a script without a clock.
#include "cli/offline.h"

#include <string.h>

#include "cli/draw.h"

enum { MEBIBYTE = 1 << 20 };

static bool samples_at_midpoint(const arguments *given) {
  const char *where = arguments_text(given, "signals");
  if (where && strcmp(where, "start") != 0 && strcmp(where, "midpoint") != 0)
    arguments_refuse(given, "--signals is `start` or `midpoint`, not `%s`", where);
  return where && strcmp(where, "midpoint") == 0;
}

static void record(session *s, const scope *in, place argument, buffer *out) {
  (void)in, (void)out;
  if (argument.begin == argument.end)
    guard_fail("this command needs the name of a file, or `off`");
  if (s->set_option && !s->set_option(s->host, "record", argument_unquoted(argument)))
    guard_fail("there is no output that `:record` can record");
}

static const session_command host_commands[] = {
    {"draw", "EXPR", "draw the first cycle of a pattern", draw_at_prompt},
    {"record", "FILE | off", "record the built-in engine, or stop recording", record},
    {0},
};

static size_t mebibytes_option(const arguments *given, const char *name, size_t otherwise,
                               double least, double most) {
  return (size_t)(arguments_number(given, name, (double)otherwise / MEBIBYTE, least, most) *
                  MEBIBYTE);
}

session *session_from_arguments(const arguments *given, atomic_bool *interrupt) {
  bool live = interrupt != NULL;
  session_settings made = session_default_settings(live);
  made.limits.seconds = arguments_number(given, "time-limit", made.limits.seconds, 0.001, 1e6);
  made.limits.memory = mebibytes_option(given, "memory-limit", made.limits.memory, 8, 1e6);
  sequencer_settings playing = {
      .live = live,
      .samples_at_midpoint = samples_at_midpoint(given),
      .cps = arguments_number(given, "cps", 0, 0.001, 1000),
      .quantize = arguments_time(given, "quantize", rational_whole(0)),
      .limits = made.limits,
      .onset_limit = arguments_number(given, "onset-limit", 0, 1, 1e15),
  };
  if (live) {
    playing.latency = arguments_number(given, "latency", 0, 0.001, 10);
    playing.cycles = arguments_number(given, "cycles", 0, 0.001, 1e12);
    arguments_number(given, "quantize", 0, 0, 1e6);
  }
  made.limits.interrupt = interrupt;
  made.keep_going = arguments_text(given, "keep-going") != NULL;
  made.source_limit = mebibytes_option(given, "source-limit", made.source_limit, 0.001, 2047);
  made.nesting_limit = (int)arguments_number(given, "nesting-limit", made.nesting_limit, 1, 1e6);
  made.commands = host_commands;
  made.sequencer = sequencer_new(&playing);
  session *s = session_new(&made);
  const char *folders = NULL;
  for (size_t i = 0; (folders = arguments_nth(given, "i", i)); i++)
    files_add_import_folders(&s->files, folders);
  return s;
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
