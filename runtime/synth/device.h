// The engine on a sound card, through PortAudio.
#pragma once

#include "runtime/clock/output.h"
#include "runtime/synth/folders.h"

typedef struct {
  const char *name; // a device's number or a part of its name; NULL for the default
  double notice;    // the least time by which messages come ahead
  strings sample_directories;
} device_request;

// NULL if that fails, and then `*why` says why.
output *device_open(const device_request *request, const char **why);

// Prints the devices that can play.
void device_list(void);
