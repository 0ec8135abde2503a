// Telling the player what has been heard: as text or JSON, and as a line of level meters.
#pragma once

#include "runtime/listen/listener.h"

typedef struct {
  bool is_json;
  int figures;        // found so far
  const char *meters; // the line that stands on the terminal, or NULL
} report;

// A listener's `tell`, whose data is a report.
void report_news(void *data, const listener_event *latest);

// Draws the meters on standard error, which must be a terminal, if they have changed.
void report_show_meters(report *r, const listener *l);
void report_hide_meters(report *r);
