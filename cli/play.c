// `tidalc [FILE...]`: joins the attachments to a live stage, and plays files and standard input.
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/offline.h"
#include "cli/prompt/input.h"
#include "cli/prompt/terminal.h"
#include "runtime/clock/desk.h"
#include "runtime/value/heap.h"

// How long a reader of our output may keep us from exiting.
static const double last_words_seconds = 2;

static bool boot(session *s, const arguments *given) {
  const char *path = NULL;
  for (size_t i = 0; (path = arguments_nth(given, "boot", i)); i++)
    if (!session_boot(s, path))
      return false;
  return true;
}

// A job in the background that read its terminal would be stopped, and the music with it.
static bool may_read_input(const arguments *given) {
  return !isatty(STDIN_FILENO) ||
         (!arguments_text(given, "view") && tcgetpgrp(STDIN_FILENO) == getpgrp());
}

static int perform(session *s, const arguments *given) {
  const char **files = NULL, *code = NULL;
  size_t count = 0;
  for (size_t i = 0; i < given->operand_count; i++)
    if (strcmp(given->operands[i], "-") != 0)
      HEAP_PUSH(files, count, given->operands[i]);
  player *p = player_new(s, files, count, count > 0 || arguments_text(given, "e"));
  bool all_good = true, is_timed = arguments_text(given, "cycles") != NULL;
  if (!boot(s, given) || !player_load(p, &all_good))
    return EXIT_FAULT;
  for (size_t i = 0; (code = arguments_nth(given, "e", i)); i++) {
    const source *text = session_read_bytes(s, "<input>", code, strlen(code));
    if (!text || !session_enter_script(s, text))
      return EXIT_FAULT;
  }
  if (!all_good && is_timed)
    return EXIT_FAULT;
  if (!all_good)
    log_notice("waiting for that to be mended and saved");
  stage_start(session_stage(s));
  size_t slots = 0;
  desk_channels(session_stage(s), &slots);
  // Code given with -e is like a file if it plays something, and is otherwise all there is to do.
  bool has_code = arguments_text(given, "e") != NULL,
       lasts = count > 0 || is_timed || (has_code && slots > 0);
  bool ended_well = true;
  // With only standard input, cycle 0 waits for the first pattern, whose first beat is then heard.
  if (count > 0 || has_code)
    stage_count_cycles(session_stage(s));
  if ((lasts || !has_code) && may_read_input(given))
    ended_well = (isatty(STDIN_FILENO) ? terminal_read_all : input_read_all)(&(input){p});
  stage_count_cycles(session_stage(s));
  if (lasts)
    player_wait(p, -1);
  return ended_well || count > 0 ? 0 : EXIT_FAULT;
}

static int run_play(const arguments *given) {
  session *s = session_from_arguments(given, player_catch_signals());
  signal(SIGTTIN, SIG_IGN);
  log_detach();
  int status = 0;
  size_t attached = 0;
  while (status == 0 && attachments[attached])
    status = attachments[attached++]->attach(given, session_stage(s));
  if (status == 0)
    status = perform(s, given);
  player_limit_exit();
  while (attached-- > 0)
    if (attachments[attached]->detach)
      attachments[attached]->detach();
  stage_close(session_stage(s));
  log_flush(last_words_seconds);
  return status;
}

static const option play_options[] = {
    {"latency", "SECONDS", "the least time by which an event is sent ahead (0.06)"},
    {"cycles", "N", "exit once this many cycles have been played"},
    {"quantize", "CYCLES", "changes wait for the next multiple of this"},
    {0},
};

const command play_command = {
    .operands = "[FILE...]",
    .summary = "Play the files, reload each when it is saved, and evaluate standard input.",
    .options = play_options,
    .reads_scripts = true,
    .run = run_play,
};
