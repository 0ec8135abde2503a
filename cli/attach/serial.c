// The --serial option of playing.
#include <stdlib.h>

#include "cli/command.h"
#include "devices/output/serial.h"
#include "devices/output/serial_device.h"
#include "runtime/value/buffer.h"
#include "runtime/value/table.h"

enum { DEFAULT_BAUD = 115200, MAX_BAUD = 100000000 };

// A path may contain colons, so only digits after the last colon are the baud rate.
static output *open_device(const arguments *given, const char *text) {
  const char *mark = strrchr(text, ':');
  if (!mark || !mark[1] || mark[1 + strspn(mark + 1, "0123456789")])
    return serial_output_open(text, DEFAULT_BAUD);
  long baud = strtol(mark + 1, NULL, 10);
  if (baud < 50 || baud > MAX_BAUD)
    arguments_refuse(given, "%s is not a serial speed; %d is a usual one", mark + 1, DEFAULT_BAUD);
  return serial_output_open(string_copy(text, mark - text), (int)baud);
}

static int attach(void *context, const arguments *given, sequencer *live) {
  (void)context;
  // Names for one device share its output, so that their lines are not mixed.
  table opened = {0};
  const char *text = NULL;
  for (size_t i = 0; (text = arguments_nth(given, "serial", i)); i++) {
    const char *mark = strchr(text, '=');
    if (!mark || mark == text || !mark[1])
      arguments_refuse(given, "--serial needs NAME=DEVICE, as in `--serial robot=/dev/ttyACM0`");
    symbol device = symbol_of(mark + 1);
    output *out = table_get(&opened, device);
    if (!out && !(out = open_device(given, device)))
      return EXIT_FAULT;
    table_put(&opened, device, out);
    sequencer_add_route(live, symbol_of_bytes(text, mark - text), out);
  }
  return 0;
}

static const option options[] = {
    {"serial", "NAME=DEVICE[:BAUD]", "send s \"NAME\" to a serial device, a line an event"},
    {0},
};

const attachment serial_attachment = {
    .options = options,
    .attach = attach,
    .list_devices = serial_device_list,
};
