// A cache of a function's results: a small hash table with linear probing.
//
// An entry is complete before its pointer is stored, and never changes, so threads need no lock.
// Two threads may compute the same result, which is harmless since the function is pure.
#include "runtime/pattern/cache.h"

#include <string.h>

#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"

enum {
  CACHE_BITS = 5, // enough for any usual patterned argument, and little memory for a signal
  CACHE_SIZE = 1 << CACHE_BITS,
  PROBES = 4,
};

// Never changed once it is in a table, so that any thread may read it.
typedef struct {
  value result;
  value items[];
} cache_entry;

struct result_cache {
  cached_function *compute;
  const void *data;
  size_t count;
  bool forgets;
  const cache_entry *_Atomic entries[CACHE_SIZE];
};

result_cache *result_cache_new(cached_function *compute, const void *data, size_t count,
                               bool forgets) {
  result_cache *made = heap_new(sizeof *made);
  made->compute = compute;
  made->data = data;
  made->count = count;
  made->forgets = forgets;
  return made;
}

static inline uint64_t hash_word(uint64_t hash, value item) {
  return ((hash ^ (uint64_t)item.integer) + ((uint64_t)item.tag << 32)) *
         UINT64_C(0x9e3779b97f4a7c15);
}

// Controls and data are hashed and compared by their contents. Their addresses mean nothing: they
// are made again for each event, and an arena reuses its memory.
static inline uint64_t hash_value(uint64_t hash, value item) {
  if (has_kind(item, KIND_CONTROLS)) {
    for (uint32_t i = 0; i < item.controls->count; i++)
      hash = hash_word(hash, item.controls->entries[i].value);
  } else if (has_kind(item, KIND_DATA)) {
    for (int i = 0; i < item.data->constructor->arity; i++)
      hash = hash_word(hash, item.data->fields[i]);
  } else {
    hash = hash_word(hash, item);
  }
  return hash;
}

// Not by memcmp, since a control has padding where pointers have 32 bits.
static inline bool same_controls(const controls *a, const controls *b) {
  if (a->count != b->count)
    return false;
  for (uint32_t i = 0; i < a->count; i++)
    if (a->entries[i].key != b->entries[i].key ||
        !value_identical(a->entries[i].value, b->entries[i].value))
      return false;
  return true;
}

static inline bool same_value(value a, value b) {
  if (value_identical(a, b))
    return true;
  if (has_kind(a, KIND_DATA) && has_kind(b, KIND_DATA))
    return a.data->constructor == b.data->constructor &&
           memcmp(a.data->fields, b.data->fields, // NOLINT: a value has no padding
                  (size_t)a.data->constructor->arity * sizeof(value)) == 0;
  return has_kind(a, KIND_CONTROLS) && has_kind(b, KIND_CONTROLS) &&
         same_controls(a.controls, b.controls);
}

static inline bool has_arguments(const cache_entry *entry, size_t count, const value *items) {
  for (size_t i = 0; i < count; i++)
    if (!same_value(entry->items[i], items[i]))
      return false;
  return true;
}

// `kept` has room for the arguments.
static value compute(const result_cache *cache, size_t count, const value *items, value *kept) {
  for (size_t i = 0; i < count; i++)
    kept[i] = value_keep(items[i]);
  return cache->compute(cache->data, kept);
}

static value compute_and_store(const result_cache *cache, size_t count, const value *items,
                               const cache_entry *_Atomic *stored) {
  cache_entry *made = heap_new(sizeof *made + count * sizeof(value));
  made->result = compute(cache, count, items, made->items);
  atomic_store_explicit(stored, made, memory_order_release);
  return made->result;
}

static value compute_only(const result_cache *cache, const value *items) {
  value kept[MAX_ARGUMENTS];
  return compute(cache, cache->count, items, kept);
}

// Inline, so that the loops vanish where the count is known.
__attribute__((always_inline)) static inline value look_up(result_cache *cache, size_t count,
                                                           const value *items) {
  uint64_t hash = 0;
  for (size_t i = 0; i < count; i++)
    hash = hash_value(hash, items[i]);
  size_t home = hash >> (64 - CACHE_BITS);
  for (size_t probe = 0; probe < PROBES; probe++) {
    const cache_entry *_Atomic *stored = &cache->entries[(home + probe) % CACHE_SIZE];
    const cache_entry *entry = atomic_load_explicit(stored, memory_order_acquire);
    if (!entry)
      return compute_and_store(cache, count, items, stored);
    if (has_arguments(entry, count, items))
      return entry->result;
  }
  return cache->forgets ? compute_and_store(cache, count, items, &cache->entries[home])
                        : compute_only(cache, items);
}

value result_cache_get(result_cache *cache, const value *items) {
  return look_up(cache, cache->count, items);
}

value result_cache_get_array(result_cache *cache, const value *items) {
  return look_up(cache, 1 + (size_t)items[0].integer, items);
}

value result_cache_get_one(const void *cache, arena *from, value item) {
  (void)from;
  return look_up((result_cache *)cache, 1, &item);
}
