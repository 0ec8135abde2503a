// A thread that waits for packets on a socket. The collector knows it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct udp_listener udp_listener;

typedef struct {
  // The packet may be written to, and is aligned for any number.
  void (*receive)(void *data, char *packet, size_t length);
  // Called before each wait, and gives the time until which to wait, or infinity. May be NULL.
  double (*poll_timers)(void *data);
} udp_listener_type;

// NULL if no thread can be started. The socket stays the caller's.
udp_listener *udp_listener_start(int descriptor, const udp_listener_type *type, void *data);
void udp_listener_stop(udp_listener *listener);
