// The Language Server Protocol's framing: header lines, an empty line, and then a body whose size
// the header Content-Length gives.
#pragma once

#include <stdbool.h>

#include "runtime/value/buffer.h"

// Starts as {0}.
typedef struct {
  buffer pending; // the header line or the body that is being read
  bool has_length, has_header;
  bool is_in_body;
  size_t remaining; // bytes of the body
  bool is_too_large;
} frame_reader;

typedef struct {
  const char *body; // NULL if the frame is faulty
  size_t length;
  const char *fault;
} frame;

// Reads from `*bytes`, and moves it on, until a frame is complete. False if it reaches `end` first.
bool frame_read(frame_reader *reader, const char **bytes, const char *end, frame *complete);

void frame_write(buffer *out, const char *body);
