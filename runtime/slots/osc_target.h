// A description of an OSC target, as a boot file gives it. The host opens it.
#pragma once

#include "runtime/slots/output.h"

typedef enum { SHAPE_NAMED, SHAPE_LIST, SHAPE_HIGHLIGHT } osc_shape_kind;

typedef struct {
  field fallback; // the default value; its key is the argument's name
  bool is_required;
} osc_argument;

// The form of a message: its path, and which of an event's fields go where.
typedef struct {
  osc_shape_kind kind;
  const char *path; // which may hold {key} and {key=text}
  const osc_argument *arguments;
  size_t count;
} osc_shape;

// `/dirt/play`, with named arguments that must include `s`.
static inline const osc_shape *osc_superdirt_shape(void) {
  static const osc_argument sound = {{.key = "s"}, true};
  static const osc_shape shape = {SHAPE_NAMED, "/dirt/play", &sound, 1};
  return &shape;
}

static inline bool osc_shape_is_superdirt(const osc_shape *shape) {
  return shape->kind == SHAPE_NAMED && strcmp(shape->path, osc_superdirt_shape()->path) == 0 &&
         shape->count == 1 && strcmp(shape->arguments[0].fallback.key, "s") == 0;
}

typedef enum {
  OSC_BUNDLE_STAMP,  // sent early, in a bundle with a timetag
  OSC_MESSAGE_STAMP, // sent early, with the time as the first two arguments
  OSC_LIVE,          // sent when it is due
} osc_schedule;

// Everything that it points to is static or on the collected heap.
typedef struct {
  const char *name, *host;
  int port;
  const void *address; // the host's own form of `host` and `port`, set by `resolve`
  bool is_localhost;   // the address is 127.0.0.1; also set by `resolve`
  int bus_port;        // 0 for a target with no control buses, and so no handshake
  double latency;      // subtracted from every time
  osc_schedule schedule;
  const osc_shape *shapes;
  size_t shape_count;
  bool is_verbose;
  bool is_watched; // the handshake is repeated, to notice when SuperDirt stops
} osc_target;

// What a host provides so that scripts can start streams. Both fail the guard on an error.
typedef struct {
  void (*resolve)(osc_target *target);
  output *(*open)(const osc_target *target);
} osc_opener;
