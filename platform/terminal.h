// Terminals and serial lines, each given by its descriptor (pipe.h).
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <termios.h>

typedef struct {
  int columns, rows;
} terminal_size;

// {0, 0} if it is no terminal.
terminal_size terminal_size_of(int descriptor);

typedef struct termios terminal_modes;

bool terminal_get_modes(int descriptor, terminal_modes *modes);
void terminal_set_modes(int descriptor, const terminal_modes *modes);

// The same modes, but input is passed on byte by byte instead of line by line.
terminal_modes terminal_without_line_editing(terminal_modes modes);

bool terminal_echoes(const terminal_modes *modes);

// Whether it is the terminal of a job that is now in the background.
bool terminal_is_in_background(int descriptor);

// From now on, using the terminal from the background fails, and does not stop the process.
void terminal_survive_background(void);

// Opens the user's terminal, even if standard input is a pipe. Reads and writes never wait. NULL if
// there is none; otherwise `*descriptor` is set too.
FILE *terminal_open(int *descriptor);

// Has the C library treat text as UTF-8, with the user's own locale if that uses UTF-8.
void terminal_use_utf8(void);

// ---- Serial lines ----

// Opens a line for raw bytes, with writes that never wait. -1, with errno set, if it fails.
int serial_line_open(const char *path, int baud);

bool serial_line_has_unsent_bytes(int descriptor);
void serial_line_discard_input(int descriptor);
void serial_line_discard_output(int descriptor);
