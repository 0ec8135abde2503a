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
