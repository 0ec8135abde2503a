// Keeping the latest messages while the live view has the terminal.
#include "cli/view/messages.h"

#include <stdio.h>
#include <string.h>

#include "platform/clock.h"
#include "platform/thread.h"

// A message that comes this soon after an error belongs to it, and must not replace it.
static const double follow_up_seconds = 0.02;

// Drops whole lines from the front, down to half of the room, so that this is seldom done.
static void make_room(messages *in) {
  const char *middle = in->text + in->length - MESSAGES_SIZE / 2, *end = in->text + in->length;
  const char *line_end = memchr(middle, '\n', (size_t)(end - middle));
  const char *kept = line_end ? line_end + 1 : end;
  in->length = (size_t)(end - kept);
  memmove(in->text, kept, in->length);
  in->held_until = 0;
}

bool messages_is_error(const char *text, size_t length) {
  static const char mark[] = ": error: ";
  for (size_t i = 0; i + strlen(mark) <= length; i++)
    if (memcmp(text + i, mark, strlen(mark)) == 0)
      return true;
  return false;
}

void messages_add(void *data, log_channel channel, const char *text, size_t length) {
  (void)channel;
  messages *into = data;
  length = length < MESSAGES_SIZE / 2 ? length : MESSAGES_SIZE / 2;
  mutex_lock(&into->lock);
  if (into->length + length > MESSAGES_SIZE)
    make_room(into);
  memcpy(into->text + into->length, text, length);
  double now = clock_now();
  if (now > into->held_until) {
    into->last = into->length;
    into->last_time = now;
    into->held_until = messages_is_error(text, length) ? now + follow_up_seconds : 0;
  }
  into->length += length;
  mutex_unlock(&into->lock);
}

double messages_last(messages *from, char *copy, size_t size) {
  mutex_lock(&from->lock);
  snprintf(copy, size, "%.*s", (int)(from->length - from->last), from->text + from->last);
  double time = from->last_time;
  mutex_unlock(&from->lock);
  return time;
}

void messages_release(messages *kept) {
  log_divert(NULL, NULL);
  if (kept->length)
    log_write(LOG_MESSAGE, kept->text, kept->length);
}
