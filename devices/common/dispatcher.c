// The dispatcher. Producers allocate deliveries and push them on a lock-free stack; the thread
// keeps them in a heap that is linked through the deliveries themselves, and hands them back on a
// second stack for a later producer to free.
#include "devices/common/dispatcher.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "platform/clock.h"
#include "platform/thread.h"

static const double soon_seconds = 10;

typedef struct delivery {
  struct delivery *next;  // in a stack, or among siblings in the heap
  struct delivery *child; // in the heap, where no child is due before its parent
  double time;
  uint64_t serial;
  dispatch_function *deliver;
  void *target;
  size_t length;
  uint8_t bytes[];
} delivery;

// There is one for the process, since its outputs share one order in time.
static struct {
  delivery *_Atomic posted, *_Atomic finished;
  _Atomic uint64_t serial;
  atomic_size_t bytes;
  _Atomic double wake_time; // when the thread will next look at `posted` without being woken
  semaphore wake, forgotten;
  void *_Atomic to_forget;
  mutex forgetting; // held by callers of dispatcher_forget, never by the thread
  once_control once;
  atomic_bool is_running;
} dispatcher = {.forgetting = MUTEX_INITIALIZER, .once = ONCE_INITIALIZER};

// A stack is always emptied at once, so the ABA problem cannot occur.
static void push(delivery *_Atomic *stack, delivery *item) {
  item->next = atomic_load(stack);
  while (!atomic_compare_exchange_weak(stack, &item->next, item)) {
  }
}

// ---- A pairing heap ----

static delivery *meld(delivery *a, delivery *b) {
  if (!a || !b)
    return a ? a : b;
  bool a_is_first = a->time != b->time ? a->time < b->time : a->serial < b->serial;
  delivery *first = a_is_first ? a : b, *second = a_is_first ? b : a;
  second->next = first->child;
  first->child = second;
  return first;
}

// One heap from a list of them.
static delivery *meld_all(delivery *list) {
  delivery *pairs = NULL, *heap = NULL;
  while (list) {
    delivery *a = list, *b = a->next;
    list = b ? b->next : NULL;
    delivery *pair = meld(a, b);
    pair->next = pairs;
    pairs = pair;
  }
  while (pairs) {
    delivery *pair = pairs;
    pairs = pair->next;
    heap = meld(heap, pair);
  }
  return heap;
}

static delivery *without_target(delivery *heap, const void *target) {
  delivery *kept = NULL;
  if (heap)
    heap->next = NULL;
  for (delivery *unseen = heap; unseen;) {
    delivery *item = unseen;
    unseen = item->next;
    while (item->child) {
      delivery *child = item->child;
      item->child = child->next;
      child->next = unseen;
      unseen = child;
    }
    if (item->target == target)
      push(&dispatcher.finished, item);
    else
      kept = meld(kept, item);
  }
  return kept;
}

// ---- The thread ----

static delivery *deliver_due(delivery *heap) {
  // The clock is read first, so whatever was posted before `now` is delivered in order.
  double now = clock_now();
  heap = meld(heap, meld_all(atomic_exchange(&dispatcher.posted, NULL)));
  while (heap && heap->time <= now) {
    delivery *due = heap;
    due->deliver(due->target, due->bytes, due->length);
    heap = meld_all(due->child);
    push(&dispatcher.finished, due);
  }
  return heap;
}

static void wait_until(double time) {
  atomic_store(&dispatcher.wake_time, time);
  // Whoever posted before that store may have seen an earlier time, and not have woken us.
  if (atomic_load(&dispatcher.posted))
    return;
  semaphore_wait_until(&dispatcher.wake, time);
  atomic_store(&dispatcher.wake_time, -INFINITY);
}

static void *dispatch(void *unused) {
  thread_raise_priority(PRIORITY_TIMING);
  for (delivery *heap = NULL;;) {
    void *target = atomic_exchange(&dispatcher.to_forget, NULL);
    heap = deliver_due(heap);
    if (target) {
      heap = without_target(heap, target);
      semaphore_post(&dispatcher.forgotten);
    }
    wait_until(heap ? heap->time : INFINITY);
  }
  return unused;
}

// ---- Producers ----

static void start(void) {
  semaphore_init(&dispatcher.wake);
  semaphore_init(&dispatcher.forgotten);
  thread_id thread;
  dispatcher.is_running = thread_start(&thread, dispatch, NULL);
}

static void free_finished(void) {
  for (delivery *item = atomic_exchange(&dispatcher.finished, NULL), *next; item; item = next) {
    next = item->next;
    dispatcher.bytes -= sizeof *item + item->length;
    free(item);
  }
}

bool dispatcher_post(double time, dispatch_function *deliver, void *target, const void *bytes,
                     size_t length) {
  run_once(&dispatcher.once, start);
  if (!dispatcher.is_running || length > DISPATCHER_MAX_BYTES)
    return false;
  free_finished();
  size_t size = sizeof(delivery) + length;
  size_t total = atomic_fetch_add(&dispatcher.bytes, size) + size;
  bool fits = total <= DISPATCHER_MAX_BYTES ||
              (total <= 2 * (size_t)DISPATCHER_MAX_BYTES && time < clock_now() + soon_seconds);
  delivery *item = fits ? malloc(size) : NULL;
  if (!item) {
    dispatcher.bytes -= size;
    return false;
  }
  time = isnan(time) ? 0 : time;
  *item = (delivery){NULL, NULL, time, dispatcher.serial++, deliver, target, length};
  if (length)
    memcpy(item->bytes, bytes, length);
  push(&dispatcher.posted, item);
  if (time < atomic_load(&dispatcher.wake_time))
    semaphore_post(&dispatcher.wake);
  return true;
}

void dispatcher_forget(void *target) {
  if (!dispatcher.is_running || !target)
    return;
  mutex_lock(&dispatcher.forgetting);
  dispatcher.to_forget = target;
  semaphore_post(&dispatcher.wake);
  semaphore_acquire(&dispatcher.forgotten);
  mutex_unlock(&dispatcher.forgetting);
  free_finished();
}
