// The output that plays the engine on an audio device, and opens it again if it is lost.
#pragma once

#include "runtime/clock/output.h"
#include "runtime/synth/folders.h"

// What it points to must outlast the output.
typedef struct {
  const char *name; // a device's number or a part of its name; empty for the default
  double notice;    // the least time by which messages come ahead
  strings sample_directories;
} device_request;

enum { DEVICE_REASON_SIZE = 256 };

// NULL if that fails, and then `why` says why.
output *device_open(const device_request *request, char why[DEVICE_REASON_SIZE]);
