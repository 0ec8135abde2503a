// The prompt on a terminal, whether a person or an editor plugin is typing.
#pragma once

#include <termios.h>

#include "cli/prompt/input.h"

// As input_read_all. The terminal is left as it was found.
bool terminal_read_all(input *in);

// ---- Shared with line_editor.c ----

typedef struct {
  input *in;
  struct termios ours, theirs; // the modes while tidalc has the terminal, and those to leave it in
} terminal;

// As input_read. With WAIT_RESUMED, the terminal has our modes again.
wait_result terminal_read(terminal *t, char *bytes, size_t *size);

// The prompt that is due, once what was printed before it has been written.
const char *terminal_prompt(const input *in);

// Reads with line editing, history and completion. False, having read nothing, if it cannot.
bool line_editor_read_all(terminal *t);
