// Pipes and descriptors, on POSIX systems.
#include "platform/pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

bool pipe_open(int ends[2], pipe_mode mode) {
  if (pipe2(ends, O_CLOEXEC | (mode == PIPE_NONBLOCKING ? O_NONBLOCK : 0)) == 0)
    return true;
  ends[0] = ends[1] = -1;
  return false;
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
