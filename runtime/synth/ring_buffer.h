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
} ring_buffer;

static inline bool ring_buffer_open(ring_buffer *queue, size_t item_size, size_t capacity) {
  *queue = (ring_buffer){calloc(capacity, item_size), item_size, capacity};
  return queue->items != NULL;
}

static inline void ring_buffer_close(ring_buffer *queue) { free(queue->items); }

static inline size_t ring_buffer_count(const ring_buffer *queue) {
  return queue->written - queue->taken;
}

// False if it is full.
static inline bool ring_buffer_put(ring_buffer *queue, const void *item) {
  if (ring_buffer_count(queue) == queue->capacity)
    return false;
  memcpy(queue->items + queue->written % queue->capacity * queue->item_size, item,
         queue->item_size);
  queue->written++;
  return true;
}

// False if it is empty.
static inline bool ring_buffer_take(ring_buffer *queue, void *item) {
  if (ring_buffer_count(queue) == 0)
    return false;
  memcpy(item, queue->items + queue->taken % queue->capacity * queue->item_size, queue->item_size);
  queue->taken++;
  return true;
}
