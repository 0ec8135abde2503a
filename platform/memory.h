// The computer's memory, and where this program's stacks and variables lie in it.
#pragma once

#include <stdint.h>

// The lowest address of the calling thread's stack, or 0 if the system does not tell.
uintptr_t memory_stack_end(void);

// Starts the garbage collector, with this program's static variables as its roots. Call it on the
// main thread.
void memory_start_collector(void);

// How many bytes of memory the computer has.
double memory_total_bytes(void);
