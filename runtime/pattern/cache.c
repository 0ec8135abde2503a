// A small hash table of a function's arguments and results.
#include "runtime/pattern/cache.h"

#include <string.h>

#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"

enum {
  RECENT_BITS = 5, // room for the values of any usual argument, and little to keep for a signal's
  RECENT_COUNT = 1 << RECENT_BITS,
  PROBES = 4,
};

// Never changed once it is in a table, so that any thread may read it.
typedef struct {
  value result;
  value items[];
} recent;

struct result_cache {
  recalled_function *work_out;
  const void *data;
  size_t count;
  bool forgets;
  const recent *_Atomic slots[RECENT_COUNT];
};

result_cache *result_cache_new(recalled_function *work_out, const void *data, size_t count,
                               bool forgets) {
  result_cache *made = heap_new(sizeof *made);
  made->work_out = work_out;
  made->data = data;
  made->count = count;
  made->forgets = forgets;
  return made;
}

static inline uint64_t hash_word(uint64_t hash, value item) {
  return ((hash ^ (uint64_t)item.integer) + ((uint64_t)item.tag << 32)) *
         UINT64_C(0x9e3779b97f4a7c15);
}

// Controls and data are told apart by what they hold, since they are made anew for each event, and
// an arena uses one address again and again.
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

static inline bool same_value(value a, value b) {
  if (value_identical(a, b))
    return true;
  if (has_kind(a, KIND_DATA) && has_kind(b, KIND_DATA))
    return a.data->constructor == b.data->constructor &&
           memcmp(a.data->fields, b.data->fields, // NOLINT: a value has no padding
                  (size_t)a.data->constructor->arity * sizeof(value)) == 0;
  return has_kind(a, KIND_CONTROLS) && has_kind(b, KIND_CONTROLS) &&
         a.controls->count == b.controls->count &&
         memcmp(a.controls->entries, b.controls->entries, // NOLINT: a control has no padding
                a.controls->count * sizeof(control)) == 0;
}

static inline bool came_from(const recent *one, size_t count, const value *items) {
  for (size_t i = 0; i < count; i++)
    if (!same_value(one->items[i], items[i]))
      return false;
  return true;
}

// `kept` has room for the arguments.
static value work_out(const result_cache *known, const value *items, value *kept) {
  for (size_t i = 0; i < known->count; i++)
    kept[i] = value_keep(items[i]);
  return known->work_out(known->data, kept);
}

static value remember(const result_cache *known, const value *items, const recent *_Atomic *slot) {
  recent *made = heap_new(sizeof *made + known->count * sizeof(value));
  made->result = work_out(known, items, made->items);
  atomic_store_explicit(slot, made, memory_order_release);
  return made->result;
}

static value pass_through(const result_cache *known, const value *items) {
  value passing[MAX_ARGUMENTS];
  return work_out(known, items, passing);
}

// Inline, so that the loops vanish where the count is known.
__attribute__((always_inline)) static inline value recall(result_cache *known, size_t count,
                                                          const value *items) {
  uint64_t hash = 0;
  for (size_t i = 0; i < count; i++)
    hash = hash_value(hash, items[i]);
  size_t home = hash >> (64 - RECENT_BITS);
  for (size_t probe = 0; probe < PROBES; probe++) {
    const recent *_Atomic *slot = &known->slots[(home + probe) % RECENT_COUNT];
    const recent *one = atomic_load_explicit(slot, memory_order_acquire);
    if (!one)
      return remember(known, items, slot);
    if (came_from(one, count, items))
      return one->result;
  }
  return known->forgets ? remember(known, items, &known->slots[home]) : pass_through(known, items);
}

value result_cache_recall(result_cache *known, const value *items) {
  return recall(known, known->count, items);
}

value result_cache_recall_one(const void *known, arena *from, value item) {
  (void)from;
  return recall((result_cache *)known, 1, &item);
}
