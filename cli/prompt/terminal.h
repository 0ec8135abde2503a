// The prompt on a terminal, whether a person or an editor plugin is typing.
#pragma once

#include "cli/prompt/input.h"
#include "platform/terminal.h"

// As input_read_all. The terminal is left as it was found.
bool prompt_read_terminal(input *in);

// ---- Shared with line_editor.c ----

typedef struct {
  input *in;
  terminal_modes ours, theirs; // the modes while tidalc has the terminal, and those to leave it in
} prompt_terminal;

// As input_read. With WAIT_RESUMED, the terminal has our modes again.
wait_result prompt_read(prompt_terminal *t, prompt_state shown, char *bytes, size_t *size);

// The prompt that is due, once what was printed before it has been written.
const char *prompt_text_to_show(const input *in);

// Reads with line editing, history and completion. False, having read nothing, if it cannot.
bool line_editor_read_all(prompt_terminal *t);
