// Pipes, and reading and writing descriptors. A descriptor is the number of an open file, pipe or
// socket; -1 stands for none.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { PIPE_BLOCKING, PIPE_NONBLOCKING } pipe_mode;

// `ends[0]` is for reading and `ends[1]` for writing. A child process inherits neither. False, with
// errno set and both ends -1, if it fails.
bool pipe_open(int ends[2], pipe_mode mode);

// Closes those of the two ends that are not -1.
void pipe_close(const int ends[2]);

// Writes one byte, to wake a thread that waits on the other end. Safe in a signal handler.
bool pipe_notify(int write_end);

// Writes all the bytes, and waits for room if it must. Gives 0, or the errno of the failure.
int descriptor_write_all(int descriptor, const void *bytes, size_t length);

// One read or write. They give the number of bytes, or -1 with errno set. A read of 0 is the end.
ptrdiff_t descriptor_read(int descriptor, void *bytes, size_t size);
ptrdiff_t descriptor_write(int descriptor, const void *bytes, size_t length);

void descriptor_close(int descriptor);

// Keeps child processes from inheriting it.
bool descriptor_make_private(int descriptor);

// Makes reads and writes fail with EAGAIN instead of waiting.
bool descriptor_never_wait(int descriptor);

// Waits until one of the descriptors can be read, a signal arrives, or `seconds` have passed, which
// may be infinite. Bit i of the result is set if descriptor i can be read. Those of -1 are ignored.
enum { MAX_AWAITED_DESCRIPTORS = 8 };
unsigned descriptors_wait(const int *descriptors, size_t count, double seconds);

static inline bool descriptor_wait(int descriptor, double seconds) {
  return descriptors_wait(&descriptor, 1, seconds) != 0;
}

// Whether the device or the other end has gone away.
bool descriptor_is_broken(int descriptor);

// POSIX promises that a write of this many bytes to a pipe is not split.
enum { PIPE_ATOMIC_BYTES = 512 };

// Asks for a larger buffer, if the system can give one.
void pipe_enlarge(int write_end, int bytes);
