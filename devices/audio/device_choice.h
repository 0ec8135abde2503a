// Choosing among PortAudio's devices. Only those that can play in stereo count.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "devices/audio/portaudio_start.h"

// By its number or a part of its name, or the default for "". paNoDevice if there is none.
PaDeviceIndex card_find(const char *wanted);

// Writes what tells a device from others after it has been unplugged, as its number does not.
void card_identify(PaDeviceIndex index, char *identity, size_t size);
PaDeviceIndex card_find_again(const char *identity);
bool card_is_jack(const char *identity);
