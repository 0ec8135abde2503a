// UDP sockets that never make their sender wait.
#include "platform/udp.h"

#include <errno.h>
#include <netdb.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "platform/pipe.h"

const char *udp_resolve(const char *host, int port, udp_address *found) {
  if (port < 1 || port > UINT16_MAX)
    return "a port is a number from 1 to 65535";
  struct addrinfo *all = NULL;
  int status = getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &all);
  if (status != 0 || !all)
    return gai_strerror(status);
  // SuperCollider listens on IPv4 alone, whatever `localhost` stands for first.
  const struct addrinfo *chosen = all;
  for (const struct addrinfo *each = all; each; each = each->ai_next)
    if (each->ai_family == AF_INET && chosen->ai_family != AF_INET)
      chosen = each;
  *found = (udp_address){.length = chosen->ai_addrlen};
  memcpy(&found->six, chosen->ai_addr, chosen->ai_addrlen);
  freeaddrinfo(all);
  *found = udp_with_port(*found, port);
  return NULL;
}

static bool is_four(const udp_address *address) { return address->any.sa_family == AF_INET; }

int udp_port(const udp_address *of) {
  return ntohs(is_four(of) ? of->four.sin_port : of->six.sin6_port);
}

udp_address udp_with_port(udp_address host, int port) {
  *(is_four(&host) ? &host.four.sin_port : &host.six.sin6_port) = htons((uint16_t)port);
  return host;
}

bool udp_is_localhost(const udp_address *host) {
  return is_four(host) && ntohl(host->four.sin_addr.s_addr) == INADDR_LOOPBACK;
}

static bool udp_is_loopback(const udp_address *host) {
  return is_four(host) ? ntohl(host->four.sin_addr.s_addr) >> 24 == 127
                       : IN6_IS_ADDR_LOOPBACK(&host->six.sin6_addr);
}

int udp_listen(const udp_address *own) {
  int descriptor = socket(own->any.sa_family, SOCK_DGRAM, 0);
  if (descriptor < 0 || (descriptor_make_private(descriptor) && descriptor_never_wait(descriptor) &&
                         bind(descriptor, &own->any, own->length) == 0))
    return descriptor;
  int reason = errno;
  close(descriptor);
  errno = reason;
  return -1;
}

int udp_open_towards(const udp_address *peer) {
  udp_address own = {.length = peer->length};
  own.any.sa_family = peer->any.sa_family;
  if (udp_is_loopback(peer) && is_four(peer))
    own.four.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  else if (udp_is_loopback(peer))
    own.six.sin6_addr = in6addr_loopback;
  int descriptor = udp_listen(&own);
  if (descriptor >= 0) // a target may be a broadcast address
    setsockopt(descriptor, SOL_SOCKET, SO_BROADCAST, &(int){1}, sizeof(int));
  return descriptor;
}

bool udp_send(int descriptor, const udp_address *to, const void *bytes, size_t length) {
  // An earlier packet's refusal is reported in place of sending this one.
  for (int attempts = 0; attempts < 3; attempts++) {
    if (sendto(descriptor, bytes, length, 0, &to->any, to->length) >= 0)
      return true;
    if (errno != ECONNREFUSED && errno != EINTR)
      break;
  }
  return false;
}

ptrdiff_t udp_receive(int descriptor, void *bytes, size_t size) {
  return recv(descriptor, bytes, size, 0);
}

#ifdef IP_RECVERR

void udp_note_refusals(int descriptor) {
  setsockopt(descriptor, IPPROTO_IP, IP_RECVERR, &(int){1}, sizeof(int));
}

bool udp_was_refused(int descriptor, int port) {
  bool refused = false;
  udp_address to = {0};
  // The packet is not needed, but under QEMU a call without a buffer always succeeds.
  struct iovec unused = {&(char){0}, 1};
  struct msghdr error = {
      .msg_name = &to, .msg_namelen = sizeof to.six, .msg_iov = &unused, .msg_iovlen = 1};
  while (recvmsg(descriptor, &error, MSG_ERRQUEUE) >= 0)
    refused |= udp_port(&to) == port;
  return refused;
}

#else

void udp_note_refusals(int descriptor) { (void)descriptor; }

bool udp_was_refused(int descriptor, int port) {
  (void)descriptor, (void)port;
  return false;
}

#endif
