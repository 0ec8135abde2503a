// Threads, and what they use to wait for one another. Times are on the scale of clock_now.
#pragma once

#include <pthread.h>
#include <stdbool.h>

#if defined(__APPLE__)
#include <dispatch/dispatch.h>
#else
#include <semaphore.h>
#endif

typedef pthread_t thread_id;

// Starts a thread that the garbage collector does not know, so no collection stops it. It must not
// use the collected heap, and it receives no signals.
bool thread_start(thread_id *thread, void *(*run)(void *), void *data);
void thread_join(thread_id thread);

// Starts a thread that may use the collected heap. Its stack is deep enough for users' recursion.
bool thread_start_collected(thread_id *thread, void *(*run)(void *), void *data);
void thread_join_collected(thread_id thread);

typedef enum {
  PRIORITY_TIMING, // above all ordinary work
  PRIORITY_AUDIO,  // above that, and below a sound server
} thread_priority;

// Asks the system to run the calling thread on time, as far as this user is allowed to. A thread
// that already has a real-time priority keeps it.
void thread_raise_priority(thread_priority wanted);

// ---- Mutexes ----

typedef pthread_mutex_t mutex;
#define MUTEX_INITIALIZER PTHREAD_MUTEX_INITIALIZER

static inline void mutex_init(mutex *m) { pthread_mutex_init(m, NULL); }
static inline void mutex_destroy(mutex *m) { pthread_mutex_destroy(m); }
static inline void mutex_lock(mutex *m) { pthread_mutex_lock(m); }
static inline void mutex_unlock(mutex *m) { pthread_mutex_unlock(m); }

// ---- Condition variables ----

typedef pthread_cond_t condition_variable;

void condition_init(condition_variable *c);
static inline void condition_signal(condition_variable *c) { pthread_cond_signal(c); }

// Call it with the mutex locked. False if `time`, which may be infinite, came first.
bool condition_wait_until(condition_variable *c, mutex *locked, double time);

// ---- Counting semaphores ----

#if defined(__APPLE__)
typedef dispatch_semaphore_t semaphore; // macOS has no unnamed POSIX semaphores
#else
typedef sem_t semaphore;
#endif

// The count starts at 0.
void semaphore_init(semaphore *s);
void semaphore_destroy(semaphore *s);

// It never waits and takes no lock.
void semaphore_post(semaphore *s);

// Waits until the count is above 0, and lowers it.
void semaphore_acquire(semaphore *s);

// The same, but it gives up at `time`, which may be infinite, or when a signal arrives.
void semaphore_wait_until(semaphore *s, double time);

// ---- Running a function only once ----

typedef pthread_once_t once_control;
#define ONCE_INITIALIZER PTHREAD_ONCE_INIT

static inline void run_once(once_control *control, void (*run)(void)) {
  pthread_once(control, run);
}
