// The bounds of a stack, and the garbage collector's roots.
#include "platform/memory.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <pthread.h>
#include <unistd.h>

double memory_total_bytes(void) {
  return (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
}

#if defined(__APPLE__)

uintptr_t memory_stack_end(void) {
  pthread_t self = pthread_self();
  return (uintptr_t)pthread_get_stackaddr_np(self) - pthread_get_stacksize_np(self);
}

// The collector finds the program's variables itself.
void memory_start_collector(void) { GC_INIT(); }

#else

uintptr_t memory_stack_end(void) {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0)
    return 0;
  void *lowest = NULL;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return (uintptr_t)lowest;
}

void memory_start_collector(void) {
  // The bounds of this program's own variables. Those of shared libraries hold no pointer into the
  // collected heap, and scanning them would make every pause longer.
  extern char data_start[], end[];
  GC_set_no_dls(1);
#if GC_VERSION_MAJOR * 100 + GC_VERSION_MINOR >= 802
  GC_set_markers_count(1);
#endif
  GC_INIT();
  GC_add_roots(data_start, end);
}

#endif
