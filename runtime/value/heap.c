// The collected heap: Boehm's collector, metered for the guard.
#include "runtime/value/heap.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <gmp.h>
#include <stdatomic.h>
#include <string.h>

#include "platform/clock.h"
#include "platform/memory.h"
#include "runtime/value/guard.h"

enum { INITIAL_HEAP_SIZE = 4 << 20 }; // most scripts load without a collection

static atomic_size_t live_bytes, collections;
static _Atomic double latest_pause;
static _Thread_local double pause_start, collection_start, collection_time;

static void on_collection(GC_EventType event) {
  if (event == GC_EVENT_START) {
    collection_start = clock_thread_time();
    pause_start = clock_now();
  } else if (event == GC_EVENT_END) {
    struct GC_prof_stats_s statistics;
    GC_get_prof_stats_unsafe(&statistics, sizeof statistics);
    live_bytes = statistics.heapsize_full - statistics.free_bytes_full;
    collection_time += clock_thread_time() - collection_start;
    latest_pause = clock_now() - pause_start;
    collections++;
  }
}

static void *new_limbs(size_t size) { return GC_malloc_atomic(size); }

static void *resize_limbs(void *old, size_t old_size, size_t size) {
  return memcpy(new_limbs(size), old, old_size < size ? old_size : size);
}

static void ignore_freed_limbs(void *limbs, size_t size) { (void)limbs, (void)size; }

void heap_start(void) {
  GC_set_warn_proc(GC_ignore_warn_proc);
  memory_start_collector();
  GC_expand_hp(INITIAL_HEAP_SIZE);
  GC_set_on_collection_event(on_collection);
  mp_set_memory_functions(new_limbs, resize_limbs, ignore_freed_limbs);
}

static void *checked(void *memory) {
  if (!memory)
    guard_fail("the computer has run out of memory");
  return memory;
}

void *heap_new(size_t size) {
  guard_charge(size);
  return checked(GC_malloc(size));
}

void *heap_new_array(size_t count, size_t size) {
  size_t total = 0;
  return heap_new(__builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total);
}

void *heap_new_bytes(size_t size) {
  guard_charge(size);
  return checked(GC_malloc_atomic(size));
}

void *heap_copy(const void *original, size_t size) {
  void *copy = heap_new(size);
  return size ? memcpy(copy, original, size) : copy;
}

void *heap_grow(void *items, size_t count, size_t item_size) {
  enum { FIRST = 4 };
  bool full = count == 0 || (count >= FIRST && (count & (count - 1)) == 0);
  if (!full)
    return items;
  void *larger = heap_new_array(count ? 2 * count : FIRST, item_size);
  return count ? memcpy(larger, items, count * item_size) : larger;
}

size_t heap_live_bytes(void) { return live_bytes; }

size_t heap_used_bytes(void) { return live_bytes + GC_get_bytes_since_gc(); }

size_t heap_allocated_bytes(void) { return GC_get_total_bytes(); }

size_t heap_collections(void) { return collections; }

double heap_latest_pause(void) { return latest_pause; }

double heap_collection_time(void) { return collection_time; }

void heap_collect(void) { GC_gcollect(); }

typedef struct weak_link {
  struct weak_link *_Atomic next;
  const void *hidden; // the collector clears it when the object dies
} weak_link;

typedef struct {
  weak_list *list;
  void (*visit)(void *object, const void *data);
  const void *data;
} weak_visit;

// These two run under the collector's lock, so that no object dies as they look at it.
static void *visit_links(void *data) {
  const weak_visit *call = data;
  for (const weak_link *each = call->list->first; each; each = each->next)
    if (each->hidden)
      call->visit((void *)heap_hide(each->hidden), call->data);
  return NULL;
}

static void *prune(void *data) {
  weak_list *list = data;
  for (weak_link *_Atomic *link = &list->first; *link;) {
    weak_link *each = *link;
    if (each->hidden) {
      link = &each->next;
    } else {
      *link = each->next;
      list->count--;
    }
  }
  list->pruned_count = list->count;
  return NULL;
}

void weak_list_add(weak_list *list, void *object) {
  if (list->count > 2 * list->pruned_count)
    GC_call_with_alloc_lock(prune, list);
  weak_link *link_node = heap_copy(&(weak_link){list->first, heap_hide(object)}, sizeof *link_node);
  if (GC_general_register_disappearing_link((void **)&link_node->hidden, object) != GC_SUCCESS)
    return;
  list->first = link_node;
  list->count++;
}

void weak_list_visit(weak_list *list, void (*visit)(void *object, const void *data),
                     const void *data) {
  GC_call_with_alloc_lock(visit_links, &(weak_visit){list, visit, data});
}
