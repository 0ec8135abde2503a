// Opening serial devices. libserialport sets up those it knows; any other terminal, such as a pty
// or a Bluetooth link, is set up directly.
#pragma once

#include <stdbool.h>

typedef struct {
  int descriptor;       // writing to it never waits; -1 while it is closed
  struct sp_port *port; // NULL unless libserialport opened it
} serial_device;

// Eight bits, no parity, one stop bit, no flow control. False, with errno set, if that fails.
bool serial_device_open(serial_device *device, const char *path, int baud);

// Waits briefly for written bytes to be sent, but not for a device that has stalled.
void serial_device_close(serial_device *device);

// Prints the serial ports that there are.
void serial_device_list(void);
