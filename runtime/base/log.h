// Messages to the user. Any thread but the dispatcher and the audio callback may send them.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

typedef enum { LOG_OUTPUT, LOG_MESSAGE } log_channel; // standard output, standard error

// Writes text unchanged. After log_detach it never waits, and drops the text if the queue is full.
void log_write(log_channel channel, const char *text, size_t length);

// One line, cut short if it is very long. Control characters in it are made harmless.
void log_line(log_channel channel, const char *format, ...) PRINTF_LIKE(2, 3);

// The same on standard error, after "tidalc: ".
void log_notice(const char *format, ...) PRINTF_LIKE(1, 2);
void log_warning(const char *format, ...) PRINTF_LIKE(1, 2);
void log_error(const char *format, ...) PRINTF_LIKE(1, 2);

// Like log_warning, but a text that has been shown is not shown again, and no more than a few new
// ones are shown in a second. One more line then says that some were left out.
void log_warning_once(const char *format, ...) PRINTF_LIKE(1, 2);

// Shows a line of progress on a terminal's standard error, in place of the one before; "" clears
// it. The cursor is left at the start of the line, so that a warning writes over it.
void log_status(const char *text);

// The errno of the first write to standard output that failed, or 0.
int log_output_error(void);

// Starts a writer thread, so that a reader who stops reading blocks no other thread.
void log_detach(void);

// Waits until the queue is written, or for `seconds` at most. False if the time ran out.
bool log_flush(double seconds);

// Sends all text to `sink` instead of the standard streams; NULL undoes it. The sink is called
// under the log's lock, so it must not wait or log.
typedef void log_sink(void *data, log_channel channel, const char *text, size_t length);
void log_divert(log_sink *sink, void *data);

// While this is on, what is written to LOG_OUTPUT goes to LOG_MESSAGE.
void log_move_output(bool moved);

// From now on, notices go to standard output. Editor plugins show all of standard error as errors.
// Call it before any other thread logs.
void log_move_notices(void);

// Whether the channel is a terminal that may be sent colour.
bool log_has_colour(log_channel channel);

// Replaces, in place, the bytes that are not UTF-8 or that a terminal would obey, except newlines.
void log_sanitise(char *text, size_t length);
