// Events as lines of `key=value` on a serial device. A line is sent whole or not at all, a device
// that stops reading only loses lines, and one that is unplugged is opened again when it is back.
#include "devices/output/serial.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "devices/common/dispatcher.h"
#include "devices/common/periodic_task.h"
#include "devices/output/serial_device.h"
#include "platform/pipe.h"
#include "platform/terminal.h"
#include "runtime/base/log.h"

// About a tenth of a second at the usual speed, and more than a microcontroller wants to hold.
enum { MAX_LINE_BYTES = 1024 };

typedef struct {
  char bytes[MAX_LINE_BYTES + 1];
  size_t length; // above the limit once something has not fitted
} line;

typedef struct {
  output base;
  serial_device device;
  int baud;
  periodic_task *periodic_task;
  // Only the dispatcher clears this, and only then may the periodic task change the device.
  atomic_bool is_connected;
  atomic_bool has_dropped, has_remainder;
  line remainder; // the dispatcher's own: what is left of a line that was begun
  char path[];
} serial_output;

// ---- Lines ----

static void add(line *out, const char *format, ...) PRINTF_LIKE(2, 3);
static void add(line *out, const char *format, ...) {
  if (out->length > MAX_LINE_BYTES)
    return;
  va_list arguments;
  va_start(arguments, format);
  out->length +=
      vsnprintf(out->bytes + out->length, sizeof out->bytes - out->length, format, arguments);
  va_end(arguments);
}

static void add_text(line *out, const char *text, size_t length) {
  for (size_t i = 0; i < length && out->length <= MAX_LINE_BYTES; i++) {
    unsigned char byte = text[i];
    add(out, byte <= ' ' || byte > '~' || byte == '%' || byte == '=' ? "%%%02X" : "%c", byte);
  }
}

// With no exponent, which small parsers do not read.
static void add_number(line *out, double number) {
  bool has_sign = fabs(number) > 0.5e-6; // printf would give one to NaN, and to what rounds to 0
  add(out, "%.6f", has_sign ? number : fabs(number));
  if (out->length > MAX_LINE_BYTES)
    return;
  while (out->bytes[out->length - 1] == '0')
    out->length--;
  out->length -= out->bytes[out->length - 1] == '.';
}

static void add_field(line *out, const field *item) {
  add(out, "%s", out->length ? " " : "");
  add_text(out, item->key, strlen(item->key));
  add(out, "=");
  if (item->kind == FIELD_STRING)
    add_text(out, item->bytes, item->length);
  else if (item->kind != FIELD_BYTES)
    add_number(out, item->number);
  else
    for (size_t i = 0; i < item->length && out->length <= MAX_LINE_BYTES; i++)
      add(out, i ? ",%d" : "%d", (unsigned char)item->bytes[i]);
}

static void add_event(line *out, const message *m) {
  const field timing[] = {{"cps", FIELD_FLOAT, m->cps},
                          {"cycle", FIELD_FLOAT, m->cycle},
                          {"delta", FIELD_FLOAT, m->delta}};
  size_t timing_count = sizeof timing / sizeof *timing;
  for (size_t i = 0, j = 0; i < m->count || j < timing_count;) {
    int order = j == timing_count ? -1
                : i == m->count   ? 1
                                  : strcmp(m->fields[i].key, timing[j].key);
    add_field(out, order <= 0 ? &m->fields[i++] : &timing[j]);
    j += order >= 0;
  }
  add(out, "\n");
}

// ---- On the dispatcher thread ----

static void disconnect(void *target, const uint8_t *bytes, size_t length) {
  (void)bytes, (void)length;
  serial_output *out = target;
  out->remainder.length = 0;
  out->is_connected = false;
}

// False if none of it was taken.
static bool write_some(serial_output *out, const void *bytes, size_t length) {
  ptrdiff_t written = descriptor_write(out->device.descriptor, bytes, length);
  if (written < 0 && errno != EAGAIN)
    disconnect(out, NULL, 0);
  if (written <= 0)
    return false;
  out->remainder.length = length - written;
  memmove(out->remainder.bytes, (const char *)bytes + written, out->remainder.length);
  return true;
}

static void deliver(void *target, const uint8_t *bytes, size_t length) {
  serial_output *out = target;
  if (out->is_connected && out->remainder.length > 0)
    write_some(out, out->remainder.bytes, out->remainder.length);
  if (out->is_connected && length > 0 &&
      (out->remainder.length > 0 || !write_some(out, bytes, length)) && out->is_connected)
    out->has_dropped = true;
  out->has_remainder = out->remainder.length > 0;
}

// ---- On the periodic task's thread ----

static void check_device(void *data) {
  serial_output *out = data;
  if (atomic_exchange(&out->has_dropped, false))
    log_warning_once("%s is not taking lines as fast as they come; some are not sent", out->path);
  if (out->is_connected) {
    // A board may block if its own output is never read.
    serial_line_discard_input(out->device.descriptor);
    // A device that has gone must be closed, or it would come back under another name.
    if (descriptor_is_broken(out->device.descriptor))
      dispatcher_post(0, disconnect, out, NULL, 0);
    else if (out->has_remainder)
      dispatcher_post(0, deliver, out, NULL, 0);
  } else if (out->device.descriptor >= 0) {
    log_warning("%s has gone; waiting for it to come back", out->path);
    serial_device_close(&out->device);
  } else if (serial_device_open(&out->device, out->path, out->baud)) {
    out->is_connected = true;
    log_notice("%s is connected", out->path);
  }
}

// ---- The output ----

static void send(output *self, const message *m) {
  serial_output *out = (serial_output *)self;
  if (!m->is_onset)
    return;
  line text = {.length = 0};
  add_event(&text, m);
  if (text.length > MAX_LINE_BYTES)
    log_warning_once("a line for %s may be %d bytes long; longer ones are not sent", out->path,
                     MAX_LINE_BYTES);
  else if (!dispatcher_post(m->time, deliver, out, text.bytes, text.length))
    out->has_dropped = true;
}

static void close_output(output *self) {
  serial_output *out = (serial_output *)self;
  periodic_task_stop(out->periodic_task);
  dispatcher_forget(out);
  serial_device_close(&out->device);
  free(out);
}

output *serial_output_open(const char *path, int baud) {
  static const output_type type = {.send = send, .close = close_output};
  size_t path_size = strlen(path) + 1;
  serial_output *out = calloc(1, sizeof *out + path_size);
  if (!out || !serial_device_open(&out->device, path, baud)) {
    log_error("cannot open %s: %s", path,
              errno == ENOTTY   ? "it is not a serial device"
              : errno == EINVAL ? "it cannot run at that speed"
                                : strerror(errno));
    free(out);
    return NULL;
  }
  out->base.type = &type;
  out->baud = baud;
  out->is_connected = true;
  memcpy(out->path, path, path_size);
  out->periodic_task = periodic_task_start(check_device, out, 0.2);
  return &out->base;
}
