// Serial devices, through libserialport or termios.
#include "devices/output/serial_device.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "platform/clock.h"
#include "runtime/base/log.h"

#if HAVE_SERIALPORT

#include <libserialport.h>

static void close_port(struct sp_port *port) {
  sp_close(port);
  sp_free_port(port);
}

static bool open_port(serial_device *device, const char *path, int baud) {
  // Names under /dev/serial/by-id are links, which libserialport does not follow.
  char *real_path = realpath(path, NULL);
  struct sp_port *port = NULL;
  bool is_known = real_path && sp_get_port_by_name(real_path, &port) == SP_OK;
  free(real_path);
  if (!is_known)
    return false;
  if (sp_open(port, SP_MODE_READ_WRITE) != SP_OK || sp_set_baudrate(port, baud) != SP_OK ||
      sp_set_bits(port, 8) != SP_OK || sp_set_parity(port, SP_PARITY_NONE) != SP_OK ||
      sp_set_stopbits(port, 1) != SP_OK || sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) != SP_OK ||
      sp_get_port_handle(port, &device->descriptor) != SP_OK) {
    close_port(port);
    return false;
  }
  device->port = port;
  return true;
}

static void print_ports(void) {
  struct sp_port **ports = NULL;
  bool is_listed = sp_list_ports(&ports) == SP_OK;
  if (!is_listed || !ports[0])
    log_line(LOG_OUTPUT, "  none");
  for (size_t i = 0; is_listed && ports[i]; i++) {
    const char *description = sp_get_port_description(ports[i]);
    log_line(LOG_OUTPUT, "  %s%s%s", sp_get_port_name(ports[i]), description ? "  " : "",
             description ? description : "");
  }
  if (is_listed)
    sp_free_port_list(ports);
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

static bool make_raw(int descriptor, int baud) {
  struct termios settings;
  if (tcgetattr(descriptor, &settings) != 0)
    return false;
  cfmakeraw(&settings);
  settings.c_iflag &= ~IXOFF;
  settings.c_cflag = (settings.c_cflag | CLOCAL) & ~(CSTOPB | CRTSCTS);
  return cfsetspeed(&settings, baud) == 0 && tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

bool serial_device_open(serial_device *device, const char *path, int baud) {
  *device = (serial_device){.descriptor = -1};
  if (open_port(device, path, baud))
    return true;
  int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0)
    return false;
  if (!make_raw(descriptor, baud)) {
    int reason = errno;
    close(descriptor);
    errno = reason;
    return false;
  }
  device->descriptor = descriptor;
  return true;
}

static bool has_unsent_bytes(const serial_device *device) {
  int count = 0;
  return ioctl(device->descriptor, TIOCOUTQ, &count) == 0 && count > 0;
}

void serial_device_close(serial_device *device) {
  if (device->descriptor < 0)
    return;
  for (double limit = clock_now() + 0.25; has_unsent_bytes(device) && clock_now() < limit;)
    clock_sleep_until(clock_now() + 0.005);
  // Closing would otherwise wait half a minute for them.
  if (has_unsent_bytes(device))
    tcflush(device->descriptor, TCOFLUSH);
  if (device->port)
    close_port(device->port);
  else
    close(device->descriptor);
  *device = (serial_device){.descriptor = -1};
}

void serial_device_list(void) {
  log_line(LOG_OUTPUT, "Serial ports:");
  print_ports();
}
