// The shapes of OSC messages.
#include "devices/output/osc_shape.h"

#include <math.h>
#include <stdio.h>

#include "platform/udp.h"
#include "runtime/base/decimal.h"

int32_t osc_integer(double number) { return (int32_t)fmax(fmin(number, INT32_MAX), INT32_MIN); }

void osc_add_field(lo_message into, const field *added) {
  if (added->kind == FIELD_FLOAT) {
    lo_message_add_float(into, (float)added->number);
  } else if (added->kind == FIELD_INTEGER) {
    lo_message_add_int32(into, osc_integer(added->number));
  } else if (added->kind == FIELD_STRING) {
    lo_message_add_string(into, added->bytes);
  } else {
    // A longer one could not be sent either, and is reported as such.
    size_t length = added->length < UDP_MAX_PACKET_BYTES ? added->length : UDP_MAX_PACKET_BYTES;
    lo_blob blob = lo_blob_new((int32_t)length, added->bytes);
    if (blob)
      lo_message_add_blob(into, blob);
    lo_blob_free(blob);
  }
}

bool osc_shape_arguments(const osc_shape *shape, const message *m, lo_message into) {
  for (const osc_argument *each = shape->arguments; each && each < shape->arguments + shape->count;
       each++) {
    const field *found = message_find(m, each->fallback.key);
    if (!found && each->is_required)
      return false;
    if (shape->kind == SHAPE_LIST)
      osc_add_field(into, found ? found : &each->fallback);
  }
  for (size_t i = 0; shape->kind == SHAPE_NAMED && i < m->count; i++) {
    lo_message_add_string(into, m->fields[i].key);
    osc_add_field(into, &m->fields[i]);
  }
  return true;
}

// ---- Paths ----

typedef struct {
  char *bytes;
  size_t length;
} path_writer;

// A value is one piece of the path: it may not start another, nor be read as a wildcard.
static void put(path_writer *out, const char *piece, size_t length, bool is_value) {
  for (size_t i = 0; i < length && out->length + 1 < OSC_MAX_PATH_LENGTH; i++) {
    bool is_special = (unsigned char)piece[i] <= ' ' || strchr("#*,/?[]{}\177", piece[i]);
    out->bytes[out->length++] = (char)(is_value && is_special ? '_' : piece[i]);
  }
  out->bytes[out->length] = '\0';
}

static void put_value(path_writer *out, const field *found) {
  if (found->kind > FIELD_INTEGER) {
    put(out, found->bytes, found->length, true);
    return;
  }
  char digits[DECIMAL_SIZE];
  decimal_format(digits, found->number);
  put(out, digits, strlen(digits), true);
  if (found->kind == FIELD_FLOAT && !strpbrk(digits, ".en"))
    put(out, ".0", 2, true);
}

static bool put_placeholder(path_writer *out, const message *m, const char *inside, size_t length) {
  const char *equals = memchr(inside, '=', length);
  size_t key_length = equals ? (size_t)(equals - inside) : length;
  for (size_t i = 0; i < m->count; i++) {
    if (strncmp(m->fields[i].key, inside, key_length) == 0 && !m->fields[i].key[key_length]) {
      put_value(out, &m->fields[i]);
      return true;
    }
  }
  if (equals)
    put(out, equals + 1, length - key_length - 1, false);
  return equals != NULL;
}

bool osc_shape_path(const osc_shape *shape, const message *m, char path[OSC_MAX_PATH_LENGTH]) {
  path_writer out = {path, 0};
  for (const char *rest = shape->path;;) {
    const char *opening = strchr(rest, '{'), *closing = opening ? strchr(opening, '}') : NULL;
    put(&out, rest, closing ? (size_t)(opening - rest) : strlen(rest), false);
    if (!closing)
      return true;
    if (!put_placeholder(&out, m, opening + 1, (size_t)(closing - opening - 1)))
      return false;
    rest = closing + 1;
  }
}
