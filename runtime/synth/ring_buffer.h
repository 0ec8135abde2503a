// A queue of equal items from one thread to one other, in which neither ever waits.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char *items;
  size_t item_size, capacity; // a power of two
  atomic_size_t written, taken;
} ring;

static inline bool ring_open(ring *queue, size_t item_size, size_t capacity) {
  *queue = (ring){calloc(capacity, item_size), item_size, capacity};
  return queue->items != NULL;
}

static inline void ring_close(ring *queue) { free(queue->items); }

static inline size_t ring_count(const ring *queue) { return queue->written - queue->taken; }

// False if it is full.
static inline bool ring_put(ring *queue, const void *item) {
  if (ring_count(queue) == queue->capacity)
    return false;
  memcpy(queue->items + queue->written % queue->capacity * queue->item_size, item,
         queue->item_size);
  queue->written++;
  return true;
}

// False if it is empty.
static inline bool ring_take(ring *queue, void *item) {
  if (ring_count(queue) == 0)
    return false;
  memcpy(item, queue->items + queue->taken % queue->capacity * queue->item_size, queue->item_size);
  queue->taken++;
  return true;
}
