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

// Seconds of buffer that play without gaps on this kind of device.
double device_usual_buffer(PaDeviceIndex index);
