// The terminal under the live view, through ncurses. One thread at a time may use it.
#pragma once

#include <stdbool.h>

#include "runtime/draw/canvas.h"

// Besides characters, screen_key gives these.
enum {
  PRESSED_NOTHING = -1,
  PRESSED_UP = -2,
  PRESSED_DOWN = -3,
  PRESSED_LEFT = -4,
  PRESSED_RIGHT = -5,
  PRESSED_PAGE_UP = -6,
  PRESSED_PAGE_DOWN = -7,
};

// Takes over the terminal, or logs why it cannot. After this, a crash restores the terminal.
bool screen_open(void);
void screen_close(void);

// Restores the terminal without ncurses, and waits only briefly. It is safe in a signal handler.
void screen_restore(void);

// Clears the canvas, and gives it the size of the screen.
void screen_fit(canvas *g);
void screen_show(const canvas *g);

// Waits for a key, but no longer than this.
int screen_key(int milliseconds);
