// Loading shared libraries, through dlopen.
#include "platform/shared_library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "platform/thread.h"

// ALSA, JACK, PortAudio and RtMidi cannot be told not to print, so the C library's `stderr` is made
// to discard its text. C++'s `std::cerr` takes it over when that library is loaded. The descriptor
// is left as it is, so the log is not affected.
static void silence_libraries(void) {
#if defined(__GLIBC__)
  static FILE *nowhere;
  if (!nowhere && (nowhere = fopencookie(NULL, "w", (cookie_io_functions_t){0})))
    stderr = nowhere;
#endif
}

static bool fill_table(const shared_library *library) {
  void *handle = dlopen(library->file, RTLD_LAZY | RTLD_GLOBAL);
  if (!handle)
    return false;
  char *pointer = library->pointers;
  for (const char *name = library->names; *name; name += strlen(name) + 1) {
    void *function = dlsym(handle, name);
    if (!function)
      return false;
    memcpy(pointer, (const void *)&function, sizeof function);
    pointer += sizeof function;
  }
  return true;
}

const char *shared_library_load(shared_library *library) {
  static mutex loading = MUTEX_INITIALIZER;
  mutex_lock(&loading);
  // There is one attempt, so the text of the problem never changes under a caller.
  if (!library->is_loaded && !*library->problem) {
    silence_libraries();
    library->is_loaded = fill_table(library);
    if (!library->is_loaded)
      snprintf(library->problem, sizeof library->problem, "%s", dlerror());
  }
  mutex_unlock(&loading);
  return library->is_loaded ? NULL : library->problem;
}
