// The output that plays the engine on an audio device, and opens it again if it is lost.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/slots/output.h"

// What it points to must outlast the output.
typedef struct {
  const char *name; // a device's number or a part of its name; empty for the default
  double notice;    // the least time by which messages come ahead
  strings sample_directories;
} audio_settings;

enum { AUDIO_REASON_SIZE = 256 };

// NULL if that fails, and then `why` says why.
output *audio_output_open(const audio_settings *request, char why[AUDIO_REASON_SIZE]);
