// The standard streams, and the terminal that they may be connected to.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The values are the streams' descriptors.
typedef enum { CONSOLE_INPUT, CONSOLE_OUTPUT, CONSOLE_ERROR } console_stream;

// Writes all the text. Gives 0, or the errno of the failure.
int console_write(console_stream stream, const char *text, size_t length);

bool console_is_terminal(console_stream stream);

// Whether the stream is a terminal that can show colour, and the user has not set NO_COLOR.
bool console_has_colour(console_stream stream);

// From now on, writing to a pipe that nobody reads fails, and does not end the process.
void console_survive_closed_pipes(void);

// Opens a placeholder for each standard stream that is closed. Otherwise the next file or socket
// would take its number. Using a placeholder still fails.
void console_reserve_streams(void);
