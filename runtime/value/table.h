// A hash table on the heap, from pointers (symbols, mostly) to pointers.
#pragma once

#include <stddef.h>

// Starts as {0}. To visit it, walk `entries` up to `capacity` and skip those without a value.
typedef struct {
  struct table_entry {
    const void *key;
    void *value;
  } * entries;
  size_t count, capacity;
} table;

void *table_get(const table *from, const void *key);

// Putting NULL takes the key out, as far as table_get can tell.
void table_put(table *into, const void *key, void *item);
