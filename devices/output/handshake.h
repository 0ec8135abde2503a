// SuperDirt's handshake: it tells that SuperDirt is there, and which control buses it has.
#pragma once

#include <stdint.h>

#include "devices/net/udp.h"

typedef struct handshake handshake;

// Called on the handshake's own thread: once it is clear whether SuperDirt answers, and whenever
// that changes.
typedef void handshake_news(void *data, bool answers);

// Keeps asking through the socket until the answer comes. NULL if there is no thread to be had.
handshake *handshake_start(int descriptor, const udp_address *peer, handshake_news *tell,
                           void *data);
void handshake_stop(handshake *shaking);

// The server's number for a pattern's bus. `shaking` may be NULL.
int32_t handshake_bus(const handshake *shaking, int32_t bus);
