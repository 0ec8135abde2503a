// The prompt on a terminal. The terminal's own line mode is off throughout, also while a statement
// runs, because it cuts lines at 4,096 bytes and plugins send without waiting for a prompt.
#include "cli/prompt/terminal.h"

#include <string.h>
#include <termios.h>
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

// For a program that shows what it sends itself, as Emacs does.
static void read_plainly(input *in) {
  char bytes[4096];
  show_prompt(in);
  for (ptrdiff_t size = 0; (size = input_read(in, bytes, sizeof bytes)) != 0;) {
    int lines = in->lines_read;
    for (ptrdiff_t i = 0; i < size; i++) {
      if (bytes[i] == END_OF_TEXT && in->line.length == 0)
        return;
      if (bytes[i] == DELETE && in->line.length > 0)
        in->line.bytes[--in->line.length] = '\0';
      else if (bytes[i] != END_OF_TEXT && bytes[i] != DELETE)
        input_feed(in, bytes + i, 1);
    }
    if (size < 0)
      log_write(LOG_OUTPUT, "\n", 1);
    if (size < 0 || in->lines_read != lines)
      show_prompt(in);
  }
}

bool terminal_read_all(input *in) {
  struct termios found, wanted;
  if (tcgetattr(STDIN_FILENO, &found) != 0)
    return input_read_all(in);
  wanted = found;
  wanted.c_lflag &= ~(tcflag_t)ICANON;
  wanted.c_cc[VMIN] = 1;
  wanted.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &wanted);
  if (!(found.c_lflag & ECHO) || !isatty(STDOUT_FILENO) || !line_editor_read_all(in))
    read_plainly(in);
  tcsetattr(STDIN_FILENO, TCSANOW, &found);
  return input_finish(in);
}
