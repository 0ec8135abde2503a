// Shows AddressSanitizer where the collector's objects end, which it cannot see for itself.
#include <gc/gc_mark.h>
#include <sanitizer/asan_interface.h>
#include <stdint.h>

enum { RED_ZONE = 16, MAX_ZONES = 1 << 18 };

// The addresses are hidden, so that they keep nothing alive.
static GC_hidden_pointer zones[MAX_ZONES];
static size_t zone_count;

// The collector clears and hands out again whatever it finds dead, so a zone lasts only until then.
static void lift_zones(void) {
  while (zone_count > 0)
    __asan_unpoison_memory_region(GC_REVEAL_POINTER(zones[--zone_count]), RED_ZONE);
}

static void *fenced(void *(*allocate)(size_t), size_t size) {
  if (size > SIZE_MAX - RED_ZONE)
    return NULL;
  if (zone_count == 0)
    GC_set_start_callback(lift_zones);
  char *object = allocate(size + RED_ZONE);
  if (object && zone_count < MAX_ZONES) {
    zones[zone_count++] = GC_HIDE_POINTER(object + size);
    __asan_poison_memory_region(object + size, RED_ZONE);
  }
  return object;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_GC_malloc(size_t size);
void *__real_GC_malloc_atomic(size_t size);
void *__wrap_GC_malloc(size_t size);
void *__wrap_GC_malloc_atomic(size_t size);

void *__wrap_GC_malloc(size_t size) { return fenced(__real_GC_malloc, size); }
void *__wrap_GC_malloc_atomic(size_t size) { return fenced(__real_GC_malloc_atomic, size); }
// NOLINTEND(bugprone-reserved-identifier)
