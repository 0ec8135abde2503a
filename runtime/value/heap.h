// The collected heap. Only the main thread and those made by thread_start_collected may use it.
// The collector sees stacks, static variables and its own heap, but not malloc's memory.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Starts the collector and gives it GMP's limbs. Call it first, on the main thread.
void heap_start(void);

// Zeroed memory. Both count against the running guard's limits, and so may fail it.
void *heap_new(size_t size);
void *heap_new_array(size_t count, size_t size);

// Memory that holds no pointers, and is not zeroed.
void *heap_new_bytes(size_t size);

void *heap_copy(const void *original, size_t size);

// Makes room for one more item in an array of `count`; returns the array, which may have moved.
// The array must have been grown by this function alone, from NULL.
void *heap_grow(void *items, size_t count, size_t item_size);

// Appends to such an array.
#define HEAP_PUSH(items, count, item)                                                              \
  ((items) = heap_grow((items), (count), sizeof(__typeof__((items)[0]))),                          \
   (items)[(count)] = (item), (void)(count)++)

// Bytes in use after the latest collection.
size_t heap_live_bytes(void);

// The live bytes, plus all that have been allocated since: an upper bound on what is alive now.
size_t heap_used_bytes(void);

// Bytes allocated by all threads since the start.
size_t heap_allocated_bytes(void);

// How many collections there have been, and for how many seconds the latest one stopped the
// threads.
size_t heap_collections(void);
double heap_latest_pause(void);

// Processor time that the calling thread has spent on collections.
double heap_collection_time(void);

void heap_collect(void);

// An address in a form that does not keep its object alive.
static inline const void *heap_hide(const void *object) { return (const void *)~(uintptr_t)object; }

// A list of objects that keeps none of them alive. It starts as {0}, and one thread adds to it.
typedef struct {
  struct weak_link *_Atomic first;
  size_t count, pruned_count;
} weak_list;

void weak_list_add(weak_list *list, void *object);

// Visits those that are still alive, on any thread. `visit` must not allocate.
void weak_list_visit(weak_list *list, void (*visit)(void *object, const void *data),
                     const void *data);
