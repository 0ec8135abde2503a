// The output that plays the engine on an audio device, and opens the device again if it is lost.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/slots/output.h"

typedef struct {
  const char *name;      // a device's number or a part of its name; empty for the default
  double buffer;         // seconds; 0 to choose by the device
  int speakers, outputs; // as in engine_settings
  strings sample_directories;
} audio_settings;

enum { AUDIO_REASON_SIZE = 256 };

// NULL if that fails, and then `why` says why. The name must outlast the output.
output *audio_output_open(const audio_settings *settings, char why[AUDIO_REASON_SIZE]);

// Any thread may call these two. They also hold after the device has been lost and found again.

// Records to a file: from now on, or from cycle 0 if that is still to come. "" stops the recording.
void audio_output_record(output *audio, const char *path);

void audio_output_add_samples(output *audio, const char *directory);
