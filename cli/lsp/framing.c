// Cutting a stream of bytes into the protocol's messages.
//
// A wrong Content-Length leaves the rest of its body in front of the next header, on the same line.
// So the header's name is looked for anywhere in a line, and the stream recovers at that point.
#include "cli/lsp/framing.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/base/ascii.h"

enum { MAX_LINE_BYTES = 4096, MAX_BODY_BYTES = 64 << 20, MAX_DIGITS = 18 };

static const char length_name[] = "content-length:";

// Reads a line that ends in the header and a number.
static bool read_length(const buffer *line, size_t *length) {
  size_t end = line->length, start = end, name_length = strlen(length_name);
  while (start > 0 && line->bytes[start - 1] >= '0' && line->bytes[start - 1] <= '9')
    start--;
  size_t name_end = start;
  while (name_end > 0 && line->bytes[name_end - 1] == ' ')
    name_end--;
  if (start == end || end - start > MAX_DIGITS || name_end < name_length ||
      !ascii_equal(string_copy(line->bytes + name_end - name_length, name_length), length_name))
    return false;
  *length = (size_t)strtoull(string_copy(line->bytes + start, end - start), NULL, 10);
  return true;
}

// False if the line ends a header that gave no length.
static bool take_line(frame_reader *r) {
  buffer line = r->pending;
  r->pending = (buffer){0};
  while (line.length > 0 && strchr(" \r\n", line.bytes[line.length - 1]))
    line.length--;
  if (line.length > 0) {
    r->has_header = true;
    r->has_length |= read_length(&line, &r->remaining);
    return true;
  }
  r->is_in_body = r->has_length;
  r->is_too_large = r->remaining > MAX_BODY_BYTES;
  return r->has_length || !r->has_header;
}

bool frame_read(frame_reader *r, const char **bytes, const char *end, frame *complete) {
  while (!r->is_in_body && *bytes < end) {
    if (r->pending.length == MAX_LINE_BYTES) { // only the end of a line matters
      r->pending.length /= 2;
      memmove(r->pending.bytes, r->pending.bytes + r->pending.length, r->pending.length);
    }
    buffer_add(&r->pending, *bytes, 1);
    if (*(*bytes)++ == '\n' && !take_line(r)) {
      *complete = (frame){.fault = "the header has no valid Content-Length"};
      *r = (frame_reader){0};
      return true;
    }
  }
  if (!r->is_in_body)
    return false;
  // A huge length is more likely wrong than true, so the search for a header starts again at once.
  if (r->is_too_large) {
    *complete =
        (frame){.fault = string_format("a message may have %d MiB at most", MAX_BODY_BYTES >> 20)};
  } else {
    size_t available = (size_t)(end - *bytes);
    size_t taken = available < r->remaining ? available : r->remaining;
    buffer_add(&r->pending, *bytes, taken);
    *bytes += taken;
    r->remaining -= taken;
    if (r->remaining > 0)
      return false;
    *complete = (frame){buffer_string(&r->pending), r->pending.length};
  }
  *r = (frame_reader){0};
  return true;
}

void frame_write(buffer *out, const char *body) {
  buffer_printf(out, "Content-Length: %zu\r\n\r\n", strlen(body));
  buffer_add_string(out, body);
}
