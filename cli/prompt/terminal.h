// The prompt on a terminal, whether a person or an editor plugin is typing.
#pragma once

#include "cli/prompt/input.h"

// As input_read_all. The terminal is left as it was found.
bool terminal_read_all(input *in);

// For line_editor.c: the prompt that is due, once what was printed before it has been written.
const char *terminal_prompt(const input *in);

// Reads with line editing, history and completion. False, having read nothing, if it cannot.
bool line_editor_read_all(input *in);
