// The thread that sends bytes at the moment they are due: MIDI, serial lines and `Live` OSC.
// It is unknown to the collector, and never allocates, locks, or logs.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The most that may be queued, with its headers: over 100,000 MIDI messages.
// As much again is kept for what is due within a few seconds, so that a pattern which has filled
// the queue with events far in the future does not silence the others.
enum { DISPATCHER_MAX_BYTES = 8 << 20 };

// Runs on the dispatcher thread, so it must not wait either, nor call the functions below.
// The bytes are aligned for any number or pointer.
typedef void dispatch_function(void *target, const uint8_t *bytes, size_t length);

// Copies the bytes, and delivers them at `time` on clock_now's scale; those for one time go in the
// order of posting. It never waits. False if the queue is full. The first call starts the thread.
bool dispatcher_post(double time, dispatch_function *deliver, void *target, const void *bytes,
                     size_t length);

// Delivers what is already due, and drops the rest of what is queued for a target. On return the
// dispatcher will not touch it again.
void dispatcher_forget(void *target);
