// The output behind `--out dirt` and `--out auto`: SuperDirt, with or without something else to
// play through for as long as it does not answer.
#pragma once

#include "devices/output/osc.h"

// It opens nothing yet. `open_fallback` is NULL for plain SuperDirt; otherwise it is called on a
// thread of this output's while SuperDirt does not answer, every few seconds until it gives an
// output.
output *superdirt_new(const char *name, const udp_address *address,
                      output *(*open_fallback)(void *data), void *data);

// Opens the socket, unless it is open. With a fallback, it returns when the choice has been made,
// so that the first beat goes to the right place.
void superdirt_open(output *dirt, int bus_port, bool is_verbose);

// A handshake_callback that says on standard output what Tidal would, which some editors wait for.
void superdirt_announce(void *unused, bool answers);
