// SuperDirt's handshake: it tells that SuperDirt is there, and which control buses it has.
#pragma once

#include <stdint.h>

#include "platform/udp.h"

typedef struct handshake handshake;

// Called on the handshake's own thread: once it is clear whether SuperDirt answers, and whenever
// that changes. A repeated handshake also calls it each time that there is still no answer.
typedef void handshake_callback(void *data, bool answers);

// Asks through the socket until the answer comes, or for ever if `repeats`. NULL if no thread can
// be started.
handshake *handshake_start(int descriptor, const udp_address *peer, bool repeats,
                           handshake_callback *notify, void *data);
void handshake_stop(handshake *self);

// The server's number for a pattern's bus. `self` may be NULL.
int32_t handshake_bus(const handshake *self, int32_t bus);
