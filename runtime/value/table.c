// A hash table with open addressing, kept at most half full.
#include "runtime/value/table.h"

#include <stdint.h>

#include "runtime/value/heap.h"

static struct table_entry *find(const table *in, const void *key) {
  for (size_t i = ((uintptr_t)key * UINT64_C(0x9e3779b97f4a7c15)) >> 32;; i++) {
    struct table_entry *entry = &in->entries[i & (in->capacity - 1)];
    if (entry->key == key || !entry->key)
      return entry;
  }
}

void *table_get(const table *from, const void *key) {
  return from->capacity ? find(from, key)->value : NULL;
}

static void grow(table *full) {
  table larger = {.capacity = full->capacity ? 2 * full->capacity : 8};
  larger.entries = heap_new_array(larger.capacity, sizeof *larger.entries);
  for (size_t i = 0; i < full->capacity; i++) {
    if (full->entries[i].value) {
      *find(&larger, full->entries[i].key) = full->entries[i];
      larger.count++;
    }
  }
  *full = larger;
}

void table_put(table *into, const void *key, void *item) {
  if (2 * into->count >= into->capacity)
    grow(into);
  struct table_entry *entry = find(into, key);
  into->count += !entry->key;
  *entry = (struct table_entry){key, item};
}
