// A message as bytes, for sending it to another process or instance of the same program.
#pragma once

#include "runtime/slots/output.h"

enum { MAX_MESSAGE_BYTES = 1 << 15, MAX_MESSAGE_FIELDS = 512 };

typedef struct {
  size_t length;
  char bytes[MAX_MESSAGE_BYTES];
} encoded_message;

// False if the message is too large.
bool message_encode(const message *m, encoded_message *out);

// The message points into `bytes` and `fields`.
message message_decode(const char *bytes, field fields[MAX_MESSAGE_FIELDS]);
