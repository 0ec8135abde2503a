// What tidalc would have printed while the live view has the terminal.
#pragma once

#include "platform/thread.h"
#include "runtime/base/log.h"

enum { MESSAGES_SIZE = 16 << 10 };

// Starts with its lock initialised, and the rest zero.
typedef struct {
  mutex lock;
  char text[MESSAGES_SIZE]; // the latest messages
  size_t length;
  size_t last; // where the last one starts
  double last_time, held_until;
} messages;

log_sink messages_add;

bool messages_is_error(const char *text, size_t length);

// Copies the last message, and gives when it came, or 0 if there is none.
double messages_last(messages *from, char *copy, size_t size);

// Ends the diversion, and logs what was kept, so that it is still there after the view.
void messages_release(messages *kept);
