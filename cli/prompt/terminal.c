// The prompt on a terminal. The terminal's own line mode is off throughout, also while a statement
// runs, because it cuts lines at 4,096 bytes and plugins send without waiting for a prompt.
#include "cli/prompt/terminal.h"

#include <string.h>

#include "platform/console.h"

enum { END_OF_TEXT = 4, DELETE = 0x7f };

static const double max_flush_seconds = 0.5;

const char *prompt_text_to_show(const input *in) {
  log_flush(max_flush_seconds);
  buffer shown = {0};
  for (const char *at = input_prompt(in); *at; at++)
    if (*at != '\001' && *at != '\002') // GHCi's marks around text that takes no room
      buffer_add(&shown, at, 1);
  return buffer_string(&shown);
}

static void show_prompt(const input *in) {
  const char *prompt = prompt_text_to_show(in);
  if (!player_has_ended(in->player))
    log_write(LOG_OUTPUT, prompt, strlen(prompt));
}

wait_result prompt_read(prompt_terminal *t, prompt_state shown, char *bytes, size_t *size) {
  shown.is_half_typed |= input_is_unfinished(t->in);
  wait_result woken = input_read(t->in, shown, bytes, size);
  if (woken == WAIT_RESUMED)
    terminal_set_modes(CONSOLE_INPUT, &t->ours);
  if (woken == WAIT_END && terminal_is_in_background(CONSOLE_INPUT))
    terminal_get_modes(CONSOLE_INPUT, &t->theirs);
  return woken;
}

// For a program that shows what it sends itself, as Emacs does.
static void read_plainly(prompt_terminal *t) {
  input *in = t->in;
  show_prompt(in);
  for (;;) {
    char bytes[4096];
    size_t size = sizeof bytes;
    int lines = in->lines_read;
    wait_result woken = prompt_read(t, (prompt_state){0}, bytes, &size);
    for (size_t i = 0; i < size; i++) {
      if (bytes[i] == END_OF_TEXT && in->line.length == 0)
        return;
      if (bytes[i] == DELETE && in->line.length > 0)
        in->line.bytes[--in->line.length] = '\0';
      else if (bytes[i] != END_OF_TEXT && bytes[i] != DELETE)
        input_feed(in, bytes + i, 1);
    }
    if (woken == WAIT_END)
      return;
    if (woken == WAIT_INTERRUPT)
      log_write(LOG_OUTPUT, "\n", 1);
    if (woken != WAIT_INPUT || in->lines_read != lines)
      show_prompt(in);
  }
}

bool prompt_read_terminal(input *in) {
  terminal_survive_background();
  while (terminal_is_in_background(CONSOLE_INPUT))
    if (player_wait(in->player, CONSOLE_INPUT) == WAIT_END)
      return true;
  prompt_terminal t = {in};
  if (!terminal_get_modes(CONSOLE_INPUT, &t.theirs))
    return input_read_all(in);
  in->is_from_person = !in->is_as_ghci && terminal_echoes(&t.theirs);
  t.ours = terminal_without_line_editing(t.theirs);
  terminal_set_modes(CONSOLE_INPUT, &t.ours);
  if (!terminal_echoes(&t.theirs) || !console_is_terminal(CONSOLE_OUTPUT) ||
      !line_editor_read_all(&t))
    read_plainly(&t);
  terminal_set_modes(CONSOLE_INPUT, &t.theirs);
  return input_finish(in);
}
