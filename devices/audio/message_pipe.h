// Sending messages (runtime/slots/output.h) through a pipe to another process.
#pragma once

#include "runtime/slots/message_bytes.h"

// False if the message is too large, or if the pipe is full and does not wait.
bool message_pipe_write(int descriptor, const message *m);

// Starts as {0}. It holds all that `message` points to.
typedef struct {
  message message;
  field fields[MAX_MESSAGE_FIELDS];
  char bytes[MAX_MESSAGE_BYTES];
  size_t length;
  bool is_inside; // a message's first piece has been read
} message_reader;

typedef enum { READ_MESSAGE, READ_PART, READ_END } read_result;

// Reads one piece, and so waits only if the pipe is empty.
read_result message_pipe_read(int descriptor, message_reader *reader);
