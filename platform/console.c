// The standard streams, on POSIX systems.
#include "platform/console.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "platform/pipe.h"

int console_write(console_stream stream, const char *text, size_t length) {
  return descriptor_write_all((int)stream, text, length);
}

bool console_is_terminal(console_stream stream) { return isatty((int)stream); }

bool console_has_colour(console_stream stream) {
  const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
  return !(no_colour && *no_colour) && terminal && strcmp(terminal, "dumb") != 0 &&
         console_is_terminal(stream);
}

void console_survive_closed_pipes(void) { signal(SIGPIPE, SIG_IGN); }

void console_reserve_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}
