// Messages to the user. They are written at once until log_detach. After that they go into a queue,
// and a writer thread empties it, so that a blocked stream cannot stop the music.
//
// Warnings that are shown only once are remembered by their hashes, in a small table of fixed size.
#include "runtime/base/log.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "platform/clock.h"
#include "platform/console.h"
#include "platform/thread.h"
#include "runtime/base/hash.h"

enum {
  MAX_QUEUE_BYTES = 8 << 20, // larger than any reply, so a full queue means that nobody reads
  // Extra room for messages, so that endless printing cannot hide its own error.
  MESSAGE_RESERVE = 1 << 20,
  MAX_LINE_BYTES = 2048,
  SEEN_SIZE = 1024, // warnings remembered; with more than that, some are shown again
  SEEN_PROBES = 8,
  MAX_WARNINGS_PER_SECOND = 16,
};

typedef struct queued_text {
  struct queued_text *next;
  log_channel channel;
  size_t length;
  char text[];
} queued_text;

// One queue serves both channels, so results and errors keep their order.
static struct {
  mutex lock;
  condition_variable filled;
  queued_text *first, *last;
  size_t queued; // bytes not yet written, including the text being written now
  bool detached, output_is_moved, notices_are_moved, has_dropped;
  log_sink *sink;
  void *sink_data;
  _Atomic int output_error;
  uint64_t seen[SEEN_SIZE];
  double window_start;
  int window_count;
} state = {.lock = MUTEX_INITIALIZER};

static console_stream stream_of(log_channel channel) {
  return channel == LOG_OUTPUT ? CONSOLE_OUTPUT : CONSOLE_ERROR;
}

static void write_all(log_channel channel, const char *text, size_t length) {
  int error = console_write(stream_of(channel), text, length);
  if (error && channel == LOG_OUTPUT && !state.output_error)
    state.output_error = error;
}

static void *write_queue(void *unused) {
  mutex_lock(&state.lock);
  for (;;) {
    while (!state.first)
      condition_wait_until(&state.filled, &state.lock, INFINITY);
    queued_text *next = state.first;
    state.first = next->next;
    mutex_unlock(&state.lock);
    write_all(next->channel, next->text, next->length);
    mutex_lock(&state.lock);
    state.queued -= sizeof(queued_text) + next->length;
    state.has_dropped &= state.queued > 0;
    free(next);
  }
  return unused;
}

static bool enqueue(log_channel channel, const char *text, size_t length, size_t limit) {
  size_t size = sizeof(queued_text) + length;
  queued_text *next = state.queued + size <= limit ? malloc(size) : NULL;
  if (!next)
    return false;
  *next = (queued_text){.channel = channel, .length = length};
  memcpy(next->text, text, length);
  *(state.first ? &state.last->next : &state.first) = next;
  state.last = next;
  state.queued += size;
  condition_signal(&state.filled);
  return true;
}

static void enqueue_or_drop(log_channel channel, const char *text, size_t length) {
  static const char note[] =
      "tidalc: warning: some output was left out, as it was not read in time\n";
  if (!enqueue(channel, text, length,
               MAX_QUEUE_BYTES + (channel == LOG_MESSAGE ? MESSAGE_RESERVE : 0)) &&
      !state.has_dropped)
    state.has_dropped = enqueue(LOG_MESSAGE, note, strlen(note), MAX_QUEUE_BYTES + MESSAGE_RESERVE);
}

void log_write(log_channel channel, const char *text, size_t length) {
  mutex_lock(&state.lock);
  channel = state.output_is_moved ? LOG_MESSAGE : channel;
  bool direct = !state.sink && !state.detached;
  if (state.sink)
    state.sink(state.sink_data, channel, text, length);
  else if (state.detached)
    enqueue_or_drop(channel, text, length);
  mutex_unlock(&state.lock);
  if (direct)
    write_all(channel, text, length);
}

void log_sanitise(char *text, size_t length) {
  for (size_t i = 0, size = 0; i < length; i += size) {
    int32_t code = (unsigned char)text[i];
    utf8proc_ssize_t read =
        code < 0x80 ? 1
                    : utf8proc_iterate((uint8_t *)text + i, (utf8proc_ssize_t)(length - i), &code);
    size = read > 0 ? (size_t)read : 1;
    if (code == '\t')
      text[i] = ' ';
    else if (read <= 0 || (code < ' ' && code != '\n') || (code >= 0x7f && code < 0xa0))
      memset(text + i, '?', size);
  }
}

// The entry that holds a hash, or else the entry in which to store it.
static uint64_t *find_seen_entry(uint64_t hash) {
  for (uint64_t i = 0; i < SEEN_PROBES; i++) {
    uint64_t *each = &state.seen[(hash + i) % SEEN_SIZE];
    if (*each == hash || !*each)
      return each;
  }
  return &state.seen[hash % SEEN_SIZE];
}

static bool should_show_warning(const char *line, size_t length) {
  uint64_t hash = hash_bytes(HASH_START, line, length);
  double now = clock_now();
  mutex_lock(&state.lock);
  if (now - state.window_start >= 1) {
    state.window_start = now;
    state.window_count = 0;
  }
  uint64_t *seen = find_seen_entry(hash);
  bool fresh = *seen != hash && state.window_count < MAX_WARNINGS_PER_SECOND;
  bool is_first_dropped = *seen != hash && state.window_count == MAX_WARNINGS_PER_SECOND;
  if (fresh)
    *seen = hash;
  state.window_count += fresh || is_first_dropped;
  mutex_unlock(&state.lock);
  if (is_first_dropped)
    log_warning("there are more warnings; only %d new ones are shown in a second",
                MAX_WARNINGS_PER_SECOND);
  return fresh;
}

PRINTF_LIKE(4, 0)
static void format_and_write(log_channel channel, const char *label, bool once, const char *format,
                             va_list arguments) {
  char line[MAX_LINE_BYTES];
  size_t length = (size_t)snprintf(line, sizeof line, "%s", label);
  vsnprintf(line + length, sizeof line - length - 1, format, arguments);
  length = strlen(line);
  log_sanitise(line, length);
  line[length++] = '\n';
  if (!once || should_show_warning(line, length))
    log_write(channel, line, length);
}

void log_line(log_channel channel, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_and_write(channel, "", false, format, arguments);
  va_end(arguments);
}

void log_notice(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_and_write(state.notices_are_moved ? LOG_OUTPUT : LOG_MESSAGE, "tidalc: ", false, format,
                   arguments);
  va_end(arguments);
}

void log_warning(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_and_write(LOG_MESSAGE, "tidalc: warning: ", false, format, arguments);
  va_end(arguments);
}

void log_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_and_write(LOG_MESSAGE, "tidalc: error: ", false, format, arguments);
  va_end(arguments);
}

void log_warning_once(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_and_write(LOG_MESSAGE, "tidalc: warning: ", true, format, arguments);
  va_end(arguments);
}

void log_status(const char *text) {
  log_write(LOG_MESSAGE, text, strlen(text));
  log_write(LOG_MESSAGE, "\033[K\r", strlen("\033[K\r"));
}

int log_output_error(void) { return state.output_error; }

void log_detach(void) {
  console_survive_closed_pipes();
  mutex_lock(&state.lock);
  thread_id writer;
  if (!state.detached) {
    condition_init(&state.filled);
    state.detached = thread_start(&writer, write_queue, NULL);
  }
  mutex_unlock(&state.lock);
}

bool log_flush(double seconds) {
  double deadline = clock_now() + seconds;
  for (;;) {
    mutex_lock(&state.lock);
    bool empty = state.queued == 0;
    mutex_unlock(&state.lock);
    if (empty || clock_now() >= deadline)
      return empty;
    clock_sleep_until(clock_now() + 0.0002);
  }
}

void log_divert(log_sink *sink, void *data) {
  mutex_lock(&state.lock);
  state.sink = sink;
  state.sink_data = data;
  mutex_unlock(&state.lock);
}

void log_move_output(bool moved) {
  mutex_lock(&state.lock);
  state.output_is_moved = moved;
  mutex_unlock(&state.lock);
}

void log_move_notices(void) { state.notices_are_moved = true; }

bool log_has_colour(log_channel channel) {
  mutex_lock(&state.lock);
  bool diverted = state.sink != NULL;
  mutex_unlock(&state.lock);
  return !diverted && console_has_colour(stream_of(channel));
}
