// An output that sends OSC to one target, in any number of shapes.
#pragma once

#include "devices/output/handshake.h"
#include "devices/output/osc_shape.h"

enum { SUPERDIRT_PORT = 57120 };

typedef enum {
  OSC_BUNDLE_STAMP,  // early, in a bundle with a timetag
  OSC_MESSAGE_STAMP, // early, with the time as the first two arguments
  OSC_LIVE,          // when it is due
} osc_schedule;

// What it points to is static or on the collected heap.
typedef struct {
  const char *name;
  udp_address address;
  int bus_port;   // 0 for a target with no control buses, and so no handshake
  double latency; // taken off every time
  osc_schedule schedule;
  const osc_shape *shapes;
  size_t shape_count;
  handshake_news *tell; // may be NULL
  void *data;
} osc_target;

// NULL, with errno set, if there is no socket to be had. The output is on the collected heap.
output *osc_open(const osc_target *target);
