// The lines typed at the prompt, kept from one run to the next.
#pragma once

enum { MAX_HISTORY_LINES = 1000 };

// Gives the latest lines to `add`, oldest first. The result is the path to append to, or NULL if
// history cannot be kept.
const char *history_load(void (*add)(void *data, const char *line), void *data);

void history_append(const char *path, const char *line);
