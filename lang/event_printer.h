// Printing or counting the events of a query, for every host.
#pragma once

#include "lang/types/type.h"
#include "runtime/pattern/pattern.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"

typedef struct {
  void (*write_line)(const char *line); // the line has no newline
  bool as_json, fragments;
  const type *bare_type; // of the values of the pattern that has no slot
  guard_limits limits;   // for one value

  bool has_failed; // a value had an error, which has been reported
  size_t count;

  // The event that is being printed.
  const char *slot;
  const event *event;
  buffer line;
} event_printer;

// Visitors for sequencer_walk, whose data is an event_printer.
void event_printer_count(void *data, const char *slot, const event *e);
void event_printer_print(void *data, const char *slot, const event *e);
