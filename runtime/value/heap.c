// The collected heap: Boehm's collector, metered for the guard.
//
// Most objects are small. Each thread takes those from free lists of its own, one for each size,
// which the collector refills a block at a time. That is several times faster than GC_malloc. It
// also saves the byte that GC_malloc adds to each object, which would turn 32 bytes into 48. So a
// pointer just past the end of a small object does not keep it alive.
#include "runtime/value/heap.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <gmp.h>
#include <stdatomic.h>
#include <string.h>

#include "platform/clock.h"
#include "platform/memory.h"
#include "runtime/value/guard.h"

enum { INITIAL_HEAP_SIZE = 2 << 20 }; // most scripts load without a collection

// The fuzzers set this to 0, so that they can put a red zone after every object.
#ifndef MAX_SMALL_BYTES
#define MAX_SMALL_BYTES 256
#endif

static int small_kind, limbs_kind; // as the collector numbers its kinds of object

// Linked through their first words. The array is never freed, as a process has only a few threads.
static _Thread_local void **free_lists;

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

// GMP also takes its temporary blocks from here, and links them through their first words. So the
// collector reads that one word of each block. The digits after it would look like pointers.
static void *new_limbs(size_t size) { return GC_generic_malloc(size, limbs_kind); }

static void *resize_limbs(void *old, size_t old_size, size_t size) {
  return memcpy(new_limbs(size), old, old_size < size ? old_size : size);
}

static void ignore_freed_limbs(void *limbs, size_t size) { (void)limbs, (void)size; }

void heap_start(void) {
  GC_set_warn_proc(GC_ignore_warn_proc);
  memory_start_collector();
  GC_expand_hp(INITIAL_HEAP_SIZE);
  small_kind = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, true, true);
  limbs_kind = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH | sizeof(void *), false, true);
  GC_set_on_collection_event(on_collection);
  mp_set_memory_functions(new_limbs, resize_limbs, ignore_freed_limbs);
}

static void *checked(void *memory) {
  if (!memory)
    guard_fail("the computer has run out of memory");
  return memory;
}

static void *pop(void **list) {
  void **object = *list;
  *list = *object;
  *object = NULL;
  return object;
}

__attribute__((noinline)) static void *allocate_slowly(size_t size) {
  guard_charge(size);
  if (size == 0 || size > MAX_SMALL_BYTES)
    return checked(GC_malloc(size));
  size_t index = (size - 1) / GC_GRANULE_BYTES;
  if (!free_lists)
    free_lists =
        checked(GC_malloc_uncollectable(MAX_SMALL_BYTES / GC_GRANULE_BYTES * sizeof(void *)));
  if (!free_lists[index])
    GC_generic_malloc_many((index + 1) * GC_GRANULE_BYTES, small_kind, &free_lists[index]);
  checked(free_lists[index]);
  return pop(&free_lists[index]);
}

void *heap_new(size_t size) {
  size_t index = (size - 1) / GC_GRANULE_BYTES;
  if (index >= MAX_SMALL_BYTES / GC_GRANULE_BYTES || !free_lists || !free_lists[index] ||
      !guard_try_charge(size))
    return allocate_slowly(size);
  return pop(&free_lists[index]);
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
