// The output that sends each event to a serial device as a line of text, when it is due.
#pragma once

#include "runtime/slots/output.h"

// NULL, with the reason logged, if the device cannot be opened.
output *serial_output_open(const char *path, int baud);
