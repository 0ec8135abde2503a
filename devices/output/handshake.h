// SuperDirt's handshake: it tells that SuperDirt is there, and which control buses it has.
#pragma once

#include <stdint.h>

#include "platform/udp.h"

typedef struct handshake handshake;

// Called on the handshake's own thread: once it is clear whether SuperDirt answers, and whenever
// that changes.
typedef void handshake_callback(void *data, bool answers);

// Keeps asking through the socket until the answer comes. NULL if there is no thread to be had.
handshake *handshake_start(int descriptor, const udp_address *peer, handshake_callback *notify,
                           void *data);
void handshake_stop(handshake *self);

// The server's number for a pattern's bus. `self` may be NULL.
int32_t handshake_bus(const handshake *self, int32_t bus);
