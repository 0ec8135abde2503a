// Loading a shared library when it is first needed. The libraries for devices and pictures depend
// on about 40 others, and loading them all would take most of the time that tidalc needs to start.
// Also, a library that is not installed then costs only its own feature.
//
// A file lists the functions that it calls, and calls them through a table of pointers:
//
//   #define FUNCTIONS(F) F(cairo_create) F(cairo_destroy)
//   SHARED_LIBRARY(cairo, CAIRO_LIBRARY, FUNCTIONS);
//
//   const char *problem = shared_library_load(&cairo.library);
//   if (!problem)
//     cairo.cairo_destroy(cairo.cairo_create(surface));
//
// The pointers take their types from the library's header. configure finds the name of its file.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const char *file;
  const char *names; // of the functions, in the table's order; each ends with a zero byte
  void *pointers;    // the first of the table's pointers
  bool is_loaded;
  char problem[256];
} shared_library;

// Gives NULL once the table is filled, or else the system's reason, which names the file. Any
// thread may call it, any number of times. A library stays loaded, and process_find_symbol finds
// the names in it and in the libraries that it depends on. What libraries print as errors is
// discarded, since tidalc reports failures in its own words.
const char *shared_library_load(shared_library *library);

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names in declarations
#define SHARED_LIBRARY_POINTER(function) __typeof__(function) *function;
#define SHARED_LIBRARY_NAME(function) #function "\0"
#define SHARED_LIBRARY(table, file, FUNCTIONS)                                                     \
  static SHARED_LIBRARY_TYPE(FUNCTIONS) table = SHARED_LIBRARY_VALUE(table, file, FUNCTIONS)

// The two halves of SHARED_LIBRARY, for a table that several files use.
#define SHARED_LIBRARY_TYPE(FUNCTIONS)                                                             \
  struct {                                                                                         \
    FUNCTIONS(SHARED_LIBRARY_POINTER) shared_library library;                                      \
  }
#define SHARED_LIBRARY_VALUE(table, file, FUNCTIONS)                                               \
  {                                                                                                \
    .library = { file, FUNCTIONS(SHARED_LIBRARY_NAME), &table }                                    \
  }
// NOLINTEND(bugprone-macro-parentheses)
