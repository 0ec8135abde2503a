// UDP sockets that never make their sender wait.
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

enum { UDP_MAX_PACKET_BYTES = 65507 };

typedef struct {
  union {
    struct sockaddr any;
    struct sockaddr_in four;
    struct sockaddr_in6 six;
  };
  socklen_t length;
} udp_address;

// NULL, or else why the host is not known.
const char *udp_resolve(const char *host, int port, udp_address *found);

int udp_port(const udp_address *of);
udp_address udp_with_port(udp_address host, int port);

// Whether it is 127.0.0.1, where SuperDirt usually is.
bool udp_is_localhost(const udp_address *host);

// A socket for talking to `peer`, which the network cannot reach if the peer is on this computer.
// These two give -1, with errno set, if they fail.
int udp_open_towards(const udp_address *peer);
int udp_listen(const udp_address *own);

// False, with errno set, if it was not sent.
bool udp_send(int descriptor, const udp_address *to, const void *bytes, size_t length);

// The length of the next packet, or -1 if none is waiting.
ptrdiff_t udp_receive(int descriptor, void *bytes, size_t size);

// Has the socket record when a packet is sent to a closed port, if the system can do that.
void udp_note_refusals(int descriptor);

// Removes all such records, and tells whether any was for this port.
bool udp_was_refused(int descriptor, int port);
