// Terminals and serial lines, through termios.
#include "platform/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

terminal_size terminal_size_of(int descriptor) {
  struct winsize size = {0};
  ioctl(descriptor, TIOCGWINSZ, &size);
  return (terminal_size){size.ws_col, size.ws_row};
}

bool terminal_get_modes(int descriptor, terminal_modes *modes) {
  return tcgetattr(descriptor, modes) == 0;
}

void terminal_set_modes(int descriptor, const terminal_modes *modes) {
  tcsetattr(descriptor, TCSANOW, modes);
}

terminal_modes terminal_without_line_editing(terminal_modes modes) {
  modes.c_lflag &= ~(tcflag_t)ICANON;
  modes.c_cc[VMIN] = 1;
  modes.c_cc[VTIME] = 0;
  return modes;
}

bool terminal_echoes(const terminal_modes *modes) { return modes->c_lflag & ECHO; }

bool terminal_is_in_background(int descriptor) {
  pid_t foreground = tcgetpgrp(descriptor);
  return foreground > 0 && foreground != getpgrp();
}

void terminal_survive_background(void) {
  signal(SIGTTIN, SIG_IGN);
  signal(SIGTTOU, SIG_IGN);
}

FILE *terminal_open(int *descriptor) {
  const char *name = ttyname(STDOUT_FILENO);
  *descriptor = open("/dev/tty", O_RDWR | O_CLOEXEC | O_NONBLOCK);
  if (*descriptor < 0 && name)
    *descriptor = open(name, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  return *descriptor < 0 ? NULL : fdopen(*descriptor, "r");
}

// Linux has the second of these locales, and macOS the third.
void terminal_use_utf8(void) {
  static const char *const locales[] = {"", "C.UTF-8", "UTF-8"};
  for (size_t i = 0; i < sizeof locales / sizeof *locales; i++)
    if (setlocale(LC_CTYPE, locales[i]) && strcmp(nl_langinfo(CODESET), "UTF-8") == 0)
      return;
}

// ---- Serial lines ----

static bool make_raw(int descriptor, int baud) {
  struct termios settings;
  if (tcgetattr(descriptor, &settings) != 0)
    return false;
  cfmakeraw(&settings);
  settings.c_iflag &= ~IXOFF;
  settings.c_cflag = (settings.c_cflag | CLOCAL) & ~(CSTOPB | CRTSCTS);
  return cfsetspeed(&settings, baud) == 0 && tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

int serial_line_open(const char *path, int baud) {
  int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0 || make_raw(descriptor, baud))
    return descriptor;
  int reason = errno;
  close(descriptor);
  errno = reason;
  return -1;
}

bool serial_line_has_unsent_bytes(int descriptor) {
  int count = 0;
  return ioctl(descriptor, TIOCOUTQ, &count) == 0 && count > 0;
}

void serial_line_discard_input(int descriptor) { tcflush(descriptor, TCIFLUSH); }

void serial_line_discard_output(int descriptor) { tcflush(descriptor, TCOFLUSH); }
