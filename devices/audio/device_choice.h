// Choosing among PortAudio's devices. Only those that can play in stereo count.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "devices/audio/portaudio_start.h"

// By its number or a part of its name, or the default for "". paNoDevice if there is none.
PaDeviceIndex device_find(const char *wanted);

enum { DEVICE_IDENTITY_SIZE = 256 };

// Writes what tells a device from others after it has been unplugged, as its number does not.
void device_identify(PaDeviceIndex index, char identity[DEVICE_IDENTITY_SIZE]);
PaDeviceIndex device_find_again(const char *identity);
bool device_is_jack(const char *identity);

typedef struct {
  double buffer; // seconds
  double rate;
  unsigned long period; // frames in each call, or paFramesPerBufferUnspecified
} device_settings;

// What to ask of a device. A `buffer` of 0 stands for the usual one for its kind.
device_settings device_settings_for(PaDeviceIndex index, double buffer);
