// A message is written as bytes, in pieces of one size that a pipe never splits. So the pipe stays
// in step when it is full, or when its reader is replaced: at worst, one message is lost.
#include "devices/audio/message_pipe.h"

#include <stdint.h>

#include "platform/pipe.h"

typedef struct {
  bool is_first, is_last;
  uint16_t length;
  char bytes[PIPE_ATOMIC_BYTES - 4];
} piece;

bool message_pipe_write(int descriptor, const message *m) {
  encoded_message out;
  if (!message_encode(m, &out))
    return false;
  for (size_t at = 0; at < out.length;) {
    piece next = {at == 0, out.length - at <= sizeof next.bytes};
    next.length = (uint16_t)(next.is_last ? out.length - at : sizeof next.bytes);
    memcpy(next.bytes, out.bytes + at, next.length);
    if (descriptor_write(descriptor, &next, sizeof next) < 0)
      return false;
    at += next.length;
  }
  return true;
}

read_result message_pipe_read(int descriptor, message_reader *reader) {
  piece next;
  if (descriptor_read(descriptor, &next, sizeof next) != sizeof next)
    return READ_END;
  if (next.is_first)
    reader->length = 0;
  else if (!reader->is_inside)
    return READ_PART;
  memcpy(reader->bytes + reader->length, next.bytes, next.length);
  reader->length += next.length;
  reader->is_inside = !next.is_last;
  if (!next.is_last)
    return READ_PART;
  reader->message = message_decode(reader->bytes, reader->fields);
  return READ_MESSAGE;
}
