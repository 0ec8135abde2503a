// Taking apart an OSC packet. liblo reads the messages, but bundles only for a server of its own.
#include "devices/net/osc_packet.h"

#include <stdint.h>
#include <string.h>

enum { BUNDLE_HEADER = 16, MAX_BUNDLE_DEPTH = 8 };

typedef struct {
  osc_message_handler *handle; // NULL only to check
  void *data;
} reader;

static bool read_message(const reader *r, char *bytes, size_t length) {
  lo_message parsed =
      length && bytes[0] == '/' ? lo_message_deserialise(bytes, length, NULL) : NULL;
  if (!parsed)
    return false;
  if (r->handle)
    r->handle(r->data,
              &(osc_message){bytes, lo_message_get_types(parsed), lo_message_get_argv(parsed)});
  lo_message_free(parsed);
  return true;
}

static bool read_element(const reader *r, char *bytes, size_t length, int depth) {
  if (length < BUNDLE_HEADER || memcmp(bytes, "#bundle", sizeof "#bundle") != 0)
    return read_message(r, bytes, length);
  size_t at = BUNDLE_HEADER;
  for (uint32_t size = 0; depth < MAX_BUNDLE_DEPTH && length - at >= sizeof size; at += size) {
    memcpy(&size, bytes + at, sizeof size);
    size = osc_word(size);
    at += sizeof size;
    if (size > length - at || size % 4 != 0 || !read_element(r, bytes + at, size, depth + 1))
      return false;
  }
  return at == length;
}

bool osc_packet_read(char *packet, size_t length, osc_message_handler *handle, void *data) {
  return read_element(&(reader){0}, packet, length, 0) &&
         read_element(&(reader){handle, data}, packet, length, 0);
}

// liblo's union is aligned for a double and the arguments are not, so they are copied out.
double osc_number_at(const osc_message *m, size_t index) {
  return (double)lo_hires_val((lo_type)m->types[index], m->arguments[index]);
}

const char *osc_string_at(const osc_message *m, size_t index) {
  return (const char *)m->arguments[index];
}
