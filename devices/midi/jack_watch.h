// What RtMidi does not tell about JACK: whether the server is running, and whether a port is
// connected. This is a client of its own, with no ports. libjack is reached through RtMidi's link
// to it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Counts a user of JACK. False, and nothing to release, if there is no server to use.
bool jack_watch_acquire(void);
void jack_watch_release(void);

// Any thread may ask this, and it does not wait. It stays true until the last user is released.
bool jack_watch_has_lost_server(void);

bool jack_watch_is_connected(const char *port_name);

// A number that changes with each of the server's periods. Any thread may ask, and it does not
// wait.
uint32_t jack_watch_period_start(void);

// The length of the server's period, in seconds.
double jack_watch_period(void);
