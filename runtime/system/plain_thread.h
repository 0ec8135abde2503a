// Threads that the collector does not know, so that no collection stops them. They must not use the
// collected heap.
#pragma once

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>

// The thread takes no signals.
bool plain_thread_start(pthread_t *thread, void *(*run)(void *), void *data);

// Asks the system to wake the calling thread on time, as far as this user is allowed to.
void plain_thread_hurry(void);

// Takes from the semaphore, or gives up at `time` on clock_now's scale, which may be infinite.
void plain_thread_wait(sem_t *wake, double time);
