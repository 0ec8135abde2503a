// Pipes and descriptors, on POSIX systems.
#include "platform/pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <sys/select.h>
#include <unistd.h>

#include "platform/timespec.h"

bool descriptor_make_private(int descriptor) { return fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0; }

bool descriptor_never_wait(int descriptor) {
  return fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK) == 0;
}

bool pipe_open(int ends[2], pipe_mode mode) {
  if (pipe(ends) != 0) {
    ends[0] = ends[1] = -1;
    return false;
  }
  for (int i = 0; i < 2; i++) {
    descriptor_make_private(ends[i]);
    if (mode == PIPE_NONBLOCKING)
      descriptor_never_wait(ends[i]);
  }
  return true;
}

void pipe_enlarge(int write_end, int bytes) {
#if defined(F_SETPIPE_SZ)
  fcntl(write_end, F_SETPIPE_SZ, bytes);
#else
  (void)write_end, (void)bytes;
#endif
}

void pipe_close(const int ends[2]) {
  for (int i = 0; i < 2; i++)
    if (ends[i] >= 0)
      close(ends[i]);
}

bool pipe_notify(int write_end) { return write(write_end, "", 1) == 1; }

int descriptor_write_all(int descriptor, const void *bytes, size_t length) {
  for (const char *next = bytes; length > 0;) {
    ssize_t written = write(descriptor, next, length);
    if (written >= 0) {
      next += written;
      length -= (size_t)written;
    } else if (errno == EAGAIN) {
      poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

ptrdiff_t descriptor_read(int descriptor, void *bytes, size_t size) {
  return read(descriptor, bytes, size);
}

ptrdiff_t descriptor_write(int descriptor, const void *bytes, size_t length) {
  return write(descriptor, bytes, length);
}

void descriptor_close(int descriptor) { close(descriptor); }

#if defined(__APPLE__)

// On macOS, poll reports devices such as /dev/tty and serial ports as invalid, but select works.
enum { BROKEN_EVENTS = POLLHUP | POLLERR };

unsigned descriptors_wait(const int *descriptors, size_t count, double seconds) {
  fd_set readable;
  FD_ZERO(&readable);
  for (size_t i = 0; i < count; i++)
    if (descriptors[i] >= 0 && descriptors[i] < FD_SETSIZE)
      FD_SET(descriptors[i], &readable);
  const double max_seconds = 1e8; // select refuses more
  struct timespec length = timespec_of(fmin(seconds, max_seconds));
  unsigned ready = 0;
  if (pselect(FD_SETSIZE, &readable, NULL, NULL, isfinite(seconds) ? &length : NULL, NULL) > 0)
    for (size_t i = 0; i < count; i++)
      if (descriptors[i] >= 0 && descriptors[i] < FD_SETSIZE && FD_ISSET(descriptors[i], &readable))
        ready |= 1U << i;
  return ready;
}

#else

enum { BROKEN_EVENTS = POLLHUP | POLLERR | POLLNVAL };

unsigned descriptors_wait(const int *descriptors, size_t count, double seconds) {
  struct pollfd awaited[MAX_AWAITED_DESCRIPTORS];
  for (size_t i = 0; i < count; i++)
    awaited[i] = (struct pollfd){descriptors[i], POLLIN, 0};
  int milliseconds = isfinite(seconds) ? (int)fmin(ceil(1000 * fmax(seconds, 0)), INT_MAX) : -1;
  unsigned ready = 0;
  if (poll(awaited, (nfds_t)count, milliseconds) > 0)
    for (size_t i = 0; i < count; i++)
      ready |= (unsigned)(awaited[i].revents != 0) << i;
  return ready;
}

#endif

bool descriptor_is_broken(int descriptor) {
  struct pollfd watched = {descriptor, POLLIN, 0};
  return poll(&watched, 1, 0) > 0 && watched.revents & BROKEN_EVENTS;
}
