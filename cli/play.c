// `tidalc [FILE...]`: connects the attachments to a live sequencer, and plays files and standard
// input.
#include <string.h>

#include "cli/offline.h"
#include "cli/prompt/ghci.h"
#include "cli/prompt/input.h"
#include "cli/prompt/terminal.h"
#include "platform/console.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/heap.h"

// How long the exit waits for a slow reader of our output.
static const double max_flush_seconds = 2;

static bool enter_code(session *s, const arguments *given) {
  const char *code = NULL;
  for (size_t i = 0; (code = arguments_nth(given, "e", i)); i++) {
    const source *text = session_read_bytes(s, "<input>", code, strlen(code));
    if (!text || !session_enter_script(s, text))
      return false;
  }
  return true;
}

static bool run_interruptibly(player *p, bool (*run)(session *s, const arguments *given),
                              const arguments *given) {
  player_set_evaluating(p, true);
  bool succeeded = run(player_session(p), given);
  player_set_evaluating(p, false);
  return succeeded;
}

// False if a block was left open. With the view, the prompt does not read the terminal.
static bool read_input(player *p, const arguments *given) {
  bool is_terminal = console_is_terminal(CONSOLE_INPUT);
  if (is_terminal && arguments_text(given, "view"))
    return true;
  input *in = input_new(p, ghci_is_imitated(given));
  return is_terminal ? prompt_read_terminal(in) : input_read_all(in);
}

static int play(session *s, const arguments *given, const attached *parts) {
  const char **files = NULL;
  size_t count = 0, slots = 0;
  for (size_t i = 0; i < given->operand_count; i++)
    if (strcmp(given->operands[i], "-") != 0)
      HEAP_PUSH(files, count, given->operands[i]);
  bool has_code = arguments_text(given, "e") != NULL, all_good = true,
       is_timed = arguments_text(given, "cycles") != NULL;
  player *p = player_new(s, given, parts, files, count, count > 0 || has_code);
  // The view shows only the latest message, so that line would hide what the script prints.
  if (console_is_terminal(CONSOLE_ERROR) && !arguments_text(given, "view"))
    player_report_saves(p);
  if (!run_interruptibly(p, session_boot_from_arguments, given) || !player_load(p, &all_good) ||
      !run_interruptibly(p, enter_code, given) || (!all_good && is_timed))
    return EXIT_FAULT;
  if (!all_good)
    log_notice("waiting for that to be corrected and saved");
  sequencer_start(session_sequencer(s));
  remote_slots(session_sequencer(s), &slots);
  // Code given with -e is like a file if it plays something. Otherwise the program ends after it.
  bool lasts = count > 0 || is_timed || (has_code && slots > 0);
  // With only standard input, cycle 0 waits for the first pattern, whose first beat is then heard.
  if (count > 0 || has_code)
    sequencer_count_cycles(session_sequencer(s));
  bool ended_well = (has_code && !lasts) || read_input(p, given);
  sequencer_count_cycles(session_sequencer(s));
  if (lasts)
    player_wait(p, -1);
  return ended_well || count > 0 ? 0 : EXIT_FAULT;
}

static int run_play(const arguments *given) {
  session *s = session_from_arguments(given, player_catch_signals());
  if (ghci_is_imitated(given))
    log_move_notices();
  log_detach();
  int status = 0;
  attached *parts = NULL;
  size_t count = 0;
  for (const attachment *const *type = attachments; status == 0 && *type; type++) {
    HEAP_PUSH(parts, count, ((attached){*type, heap_new((*type)->context_size)}));
    status = (*type)->attach(parts[count - 1].context, given, session_sequencer(s));
  }
  HEAP_PUSH(parts, count, (attached){0});
  if (status == 0)
    status = play(s, given, parts);
  player_limit_exit();
  for (size_t i = count - 1; i-- > 0;)
    if (parts[i].type->detach)
      parts[i].type->detach(parts[i].context);
  sequencer_close(session_sequencer(s));
  log_flush(max_flush_seconds);
  return status;
}

static const option play_options[] = {
    {"latency", "SECONDS", "the least time by which an event is sent ahead (0.06)"},
    {"cycles", "N", "exit once this many cycles have been played"},
    {"quantize", "CYCLES", "changes wait for the next multiple of this (0)"},
    {0},
};

const command play_command = {
    .operands = "[FILE...]",
    .summary = "Play the files, reload each when it is saved, and evaluate standard input.",
    .options = play_options,
    .reads_scripts = true,
    .run = run_play,
};
