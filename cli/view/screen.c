// The terminal under the live view, through ncurses.
#include "cli/view/screen.h"

#if HAVE_NCURSES

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <stdlib.h>
#include <string.h>

#include "platform/clock.h"
#include "platform/pipe.h"
#include "platform/signals.h"
#include "platform/terminal.h"

enum { REDRAW_KEY = 'L' - '@', ESCAPE_MILLISECONDS = 50, RESTORE_MILLISECONDS = 500 };

// There is one terminal, and a signal handler must be able to find it.
static struct {
  atomic_bool is_open;
  bool has_colour;
  int keyboard;
  terminal_modes modes;
  char reset_codes[256]; // the codes that undo the view
} terminal;

void screen_restore(void) {
  if (!atomic_exchange(&terminal.is_open, false))
    return;
  terminal_set_modes(terminal.keyboard, &terminal.modes);
  // The terminal refuses a write while it is full, or busy with a frame from another thread.
  const char *left = terminal.reset_codes;
  for (int tries = 0; *left && tries < RESTORE_MILLISECONDS; tries++) {
    ptrdiff_t written = descriptor_write(terminal.keyboard, left, strlen(left));
    if (written > 0)
      left += written;
    else
      clock_sleep_until(clock_now() + 0.001);
  }
}

static void prepare_restore(void) {
  static const char *const undoing[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
  for (size_t i = 0; i < sizeof undoing / sizeof *undoing; i++) {
    const char *code = tigetstr(undoing[i]);
    size_t used = strlen(terminal.reset_codes);
    snprintf(terminal.reset_codes + used, sizeof terminal.reset_codes - used, "%s",
             code ? code : "");
  }
  terminal.is_open = true;
  signals_on_crash(screen_restore);
}

// Keys come from the terminal itself, since standard input may be a pipe from an editor.
bool screen_open(void) {
  FILE *keys = terminal_open(&terminal.keyboard);
  terminal_use_utf8();
  bool is_usable =
      keys && terminal_get_modes(terminal.keyboard, &terminal.modes) && newterm(NULL, stdout, keys);
  if (!is_usable || !tigetstr("cup")) {
    if (is_usable)
      endwin();
    log_error("--view cannot use this terminal (TERM is `%s`)",
              getenv("TERM") ? getenv("TERM") : "");
    return false;
  }
  prepare_restore();
  terminal.has_colour = log_has_colour(LOG_OUTPUT) && has_colors() && start_color() == OK &&
                        use_default_colors() == OK;
  raw(); // so that pressing Ctrl-Z or Ctrl-S by mistake stops nothing
  noecho();
  curs_set(0);
  keypad(stdscr, true);
  nodelay(stdscr, true);
  set_escdelay(ESCAPE_MILLISECONDS);
  return true;
}

void screen_close(void) {
  if (atomic_exchange(&terminal.is_open, false))
    endwin();
}

void screen_fit(canvas *g) {
  g->has_colour = terminal.has_colour;
  canvas_resize(g, COLS, LINES);
}

static int colour_number(rgb which) {
  if (!rgb_is_literal(which))
    return -1;
  return COLORS > 256 ? (int)which : COLORS == 256 ? rgb_among_256(which) : rgb_among_8(which);
}

static void show_cell(const cell *shown, int column, int row) {
  attr_t style = (shown->attributes & CELL_BOLD ? A_BOLD : 0) |
                 (shown->attributes & CELL_REVERSE ? A_REVERSE : 0) |
                 (shown->attributes & CELL_UNDERLINE ? A_UNDERLINE : 0) |
                 (rgb_is_literal(shown->foreground) || shown->foreground == RGB_TEXT ? 0 : A_DIM);
  int foreground = colour_number(shown->foreground), background = colour_number(shown->background),
      pair = 0;
  if (terminal.has_colour && (foreground >= 0 || background >= 0))
    pair = alloc_pair(foreground, background);
  pair = pair < 0 ? 0 : pair;
  cchar_t packed;
  setcchar(&packed, (wchar_t[]){shown->character, 0}, style, 0, &pair);
  mvadd_wch(row, column, &packed);
}

void screen_show(const canvas *g) {
  for (int row = 0; row < g->rows; row++)
    for (int column = 0; column < g->columns; column++)
      if (canvas_cell(g, column, row)->character)
        show_cell(canvas_cell(g, column, row), column, row);
  if (terminal.is_open)
    refresh();
}

int screen_key(int milliseconds) {
  int key = getch();
  if (key == ERR) {
    double until = clock_now() + milliseconds / 1000.0;
    descriptor_wait(terminal.keyboard, milliseconds / 1000.0);
    if (descriptor_is_broken(terminal.keyboard)) // then waiting for it would return at once
      clock_sleep_until(until);
    key = getch();
  }
  if (key == REDRAW_KEY)
    clearok(curscr, true);
  static const int named[][2] = {{KEY_UP, PRESSED_UP},         {KEY_DOWN, PRESSED_DOWN},
                                 {KEY_LEFT, PRESSED_LEFT},     {KEY_RIGHT, PRESSED_RIGHT},
                                 {KEY_PPAGE, PRESSED_PAGE_UP}, {KEY_NPAGE, PRESSED_PAGE_DOWN},
                                 {ERR, PRESSED_NOTHING}};
  for (size_t i = 0; i < sizeof named / sizeof *named; i++)
    if (key == named[i][0])
      return named[i][1];
  return key;
}

#endif
