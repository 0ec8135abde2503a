// Serial devices, through libserialport or termios.
#include "devices/output/serial_device.h"

#include "platform/clock.h"
#include "platform/file.h"
#include "platform/pipe.h"
#include "platform/terminal.h"
#include "runtime/base/log.h"

#if HAVE_SERIALPORT

#include <libserialport.h>

#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(sp_close) F(sp_free_port) F(sp_free_port_list) F(sp_get_port_by_name) \
  F(sp_get_port_description) F(sp_get_port_handle) F(sp_get_port_name) F(sp_list_ports) \
  F(sp_open) F(sp_set_baudrate) F(sp_set_bits) F(sp_set_flowcontrol) F(sp_set_parity) \
  F(sp_set_stopbits)
// clang-format on
SHARED_LIBRARY(serialport, SERIALPORT_LIBRARY, FUNCTIONS);

static void close_port(struct sp_port *port) {
  serialport.sp_close(port);
  serialport.sp_free_port(port);
}

static bool open_port(serial_device *device, const char *path, int baud) {
  if (shared_library_load(&serialport.library))
    return false;
  // Names under /dev/serial/by-id are links, which libserialport does not follow.
  char real_path[MAX_PATH_BYTES];
  struct sp_port *port = NULL;
  bool is_known =
      file_real_path(path, real_path) && serialport.sp_get_port_by_name(real_path, &port) == SP_OK;
  if (!is_known)
    return false;
  if (serialport.sp_open(port, SP_MODE_READ_WRITE) != SP_OK ||
      serialport.sp_set_baudrate(port, baud) != SP_OK || serialport.sp_set_bits(port, 8) != SP_OK ||
      serialport.sp_set_parity(port, SP_PARITY_NONE) != SP_OK ||
      serialport.sp_set_stopbits(port, 1) != SP_OK ||
      serialport.sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) != SP_OK ||
      serialport.sp_get_port_handle(port, &device->descriptor) != SP_OK) {
    close_port(port);
    return false;
  }
  device->port = port;
  return true;
}

static void print_ports(void) {
  const char *problem = shared_library_load(&serialport.library);
  if (problem) {
    log_line(LOG_OUTPUT, "  not listed: %s", problem);
    return;
  }
  struct sp_port **ports = NULL;
  bool is_listed = serialport.sp_list_ports(&ports) == SP_OK;
  if (!is_listed || !ports[0])
    log_line(LOG_OUTPUT, "  none");
  for (size_t i = 0; is_listed && ports[i]; i++) {
    const char *description = serialport.sp_get_port_description(ports[i]);
    log_line(LOG_OUTPUT, "  %s%s%s", serialport.sp_get_port_name(ports[i]), description ? "  " : "",
             description ? description : "");
  }
  if (is_listed)
    serialport.sp_free_port_list(ports);
}

#else

static void close_port(struct sp_port *port) { (void)port; }

static bool open_port(serial_device *device, const char *path, int baud) {
  (void)device, (void)path, (void)baud;
  return false;
}

static void print_ports(void) {
  log_line(LOG_OUTPUT, "  not listed: this build of tidalc was made without libserialport");
}

#endif

bool serial_device_open(serial_device *device, const char *path, int baud) {
  *device = (serial_device){.descriptor = -1};
  if (open_port(device, path, baud))
    return true;
  device->descriptor = serial_line_open(path, baud);
  return device->descriptor >= 0;
}

static bool has_unsent_bytes(const serial_device *device) {
  return serial_line_has_unsent_bytes(device->descriptor);
}

void serial_device_close(serial_device *device) {
  if (device->descriptor < 0)
    return;
  for (double limit = clock_now() + 0.25; has_unsent_bytes(device) && clock_now() < limit;)
    clock_sleep_until(clock_now() + 0.005);
  // Closing would otherwise wait half a minute for them.
  if (has_unsent_bytes(device))
    serial_line_discard_output(device->descriptor);
  if (device->port)
    close_port(device->port);
  else
    descriptor_close(device->descriptor);
  *device = (serial_device){.descriptor = -1};
}

void serial_device_list(void) {
  log_line(LOG_OUTPUT, "Serial ports:");
  print_ports();
}
