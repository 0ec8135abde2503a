// Both ends are the same program, so structs are copied as they are, with their strings after them.
#include "runtime/slots/message_bytes.h"

// Once something has not fitted, the length stays above the size.
static void add(encoded_message *out, const void *bytes, size_t length) {
  if (out->length + length <= sizeof out->bytes)
    memcpy(out->bytes + out->length, bytes, length);
  out->length += length;
}

static void add_string(encoded_message *out, const char *text, size_t length) {
  add(out, text ? text : "", length);
  add(out, "", 1);
}

bool message_encode(const message *m, encoded_message *out) {
  out->length = 0;
  add(out, m, sizeof *m);
  add_string(out, m->slot, m->slot ? strlen(m->slot) : 0);
  for (const field *f = m->fields; f < m->fields + m->count; f++) {
    add(out, f, sizeof *f);
    add_string(out, f->key, strlen(f->key));
    add_string(out, f->bytes, f->length);
  }
  return out->length <= sizeof out->bytes && m->count <= MAX_MESSAGE_FIELDS;
}

message message_decode(const char *bytes, field fields[MAX_MESSAGE_FIELDS]) {
  message m;
  memcpy(&m, bytes, sizeof m);
  bytes += sizeof m;
  m.slot = m.slot ? bytes : NULL;
  m.fields = fields;
  bytes += strlen(bytes) + 1;
  for (field *f = fields; f < fields + m.count; f++) {
    memcpy(f, bytes, sizeof *f);
    f->key = bytes + sizeof *f;
    f->bytes = f->key + strlen(f->key) + 1;
    bytes = f->bytes + f->length + 1;
  }
  return m;
}
