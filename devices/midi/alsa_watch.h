// What RtMidi does not tell about ALSA: whether one of our ports still has a connection. The kernel
// ends it when a device is unplugged, even if the device is back a moment later.
#pragma once

#include <stdbool.h>

typedef struct alsa_watch alsa_watch;

// Watches the first port of the client with this name. NULL if there is none.
alsa_watch *alsa_watch_open(const char *client_name);
void alsa_watch_close(alsa_watch *watch); // accepts NULL

// Whether the client's port is connected to that port, whose name ends in " CLIENT:PORT".
bool alsa_watch_is_connected(const alsa_watch *watch, const char *other_port, bool is_input);
