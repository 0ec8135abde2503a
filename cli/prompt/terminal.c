// The prompt on a terminal. The terminal's own line mode is off throughout, also while a statement
// runs, because it cuts lines at 4,096 bytes and plugins send without waiting for a prompt.
#include "cli/prompt/terminal.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { END_OF_TEXT = 4, DELETE = 0x7f };

static const double longest_wait_for_output = 0.5;

const char *terminal_prompt(const input *in) {
  log_flush(longest_wait_for_output);
  buffer shown = {0};
  for (const char *at = input_prompt(in); *at; at++)
    if (*at != '\001' && *at != '\002') // GHCi's marks round what takes no room
      buffer_add(&shown, at, 1);
  return buffer_string(&shown);
}

static void show_prompt(const input *in) {
  const char *prompt = terminal_prompt(in);
  if (!player_has_ended(in->player))
    log_write(LOG_OUTPUT, prompt, strlen(prompt));
}

wait_result terminal_read(terminal *t, char *bytes, size_t *size) {
  wait_result woken = input_read(t->in, bytes, size);
  if (woken == WAIT_RESUMED)
    tcsetattr(STDIN_FILENO, TCSANOW, &t->ours);
  if (woken == WAIT_END && player_is_in_background(STDIN_FILENO))
    tcgetattr(STDIN_FILENO, &t->theirs);
  return woken;
}

// For a program that shows what it sends itself, as Emacs does.
static void read_plainly(terminal *t) {
  input *in = t->in;
  show_prompt(in);
  for (;;) {
    char bytes[4096];
    size_t size = sizeof bytes;
    int lines = in->lines_read;
    wait_result woken = terminal_read(t, bytes, &size);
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

bool terminal_read_all(input *in) {
  signal(SIGTTIN, SIG_IGN); // either would stop a job in the background, and the music with it
  signal(SIGTTOU, SIG_IGN);
  while (player_is_in_background(STDIN_FILENO))
    if (player_wait(in->player, STDIN_FILENO) == WAIT_END)
      return true;
  terminal t = {in};
  if (tcgetattr(STDIN_FILENO, &t.theirs) != 0)
    return input_read_all(in);
  t.ours = t.theirs;
  t.ours.c_lflag &= ~(tcflag_t)ICANON;
  t.ours.c_cc[VMIN] = 1;
  t.ours.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &t.ours);
  if (!(t.theirs.c_lflag & ECHO) || !isatty(STDOUT_FILENO) || !line_editor_read_all(&t))
    read_plainly(&t);
  tcsetattr(STDIN_FILENO, TCSANOW, &t.theirs);
  return input_finish(in);
}
