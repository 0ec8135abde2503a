// Printing the listener's events as text or JSON, and its levels as a line of meters.
#pragma once

#include "runtime/listen/figure_code.h"
#include "runtime/listen/listener.h"

typedef struct {
  bool is_json;
  code_target target;
  int figures;        // found so far
  bool has_hinted;    // at --kit
  const char *meters; // the line that the terminal shows, or NULL
} report;

// The listener's callback. `data` is a report.
void report_event(void *data, const listener_event *latest);

// Draws the meters on standard error, which must be a terminal, if they have changed.
void report_show_meters(report *r, const listener *l);
void report_hide_meters(report *r);
