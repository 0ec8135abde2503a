// Source text, places in it, and errors that point at them.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const char *name; // a path, or "<input>"
  const char *text; // valid UTF-8 with LF line ends, and a NUL after it
  size_t length;
  int first_line;  // the number of the text's first line
  bool is_library; // errors are never shown here, but at the user's code that led here
  const struct coordinates *_Atomic checkpoints; // made by place_coordinates, for a long text
} source;

// The bytes from `begin` up to `end`. A place without a source is nowhere.
typedef struct {
  const source *source;
  uint32_t begin, end;
} place;

typedef struct {
  place *items;
  size_t count;
} places;

static inline place place_of_all(const source *of) { return (place){of, 0, (uint32_t)of->length}; }

static inline place place_spanning(place first, place last) {
  return (place){first.source, first.begin, last.end};
}

// Both count from 1; a column counts characters.
typedef struct coordinates {
  int line, column;
} coordinates;

coordinates place_coordinates(place where);

// The text at a place, as a string on the heap.
const char *place_text(place where);

typedef enum { FAILURE_ERROR, FAILURE_LIMIT, FAILURE_INTERRUPTED } failure_kind;

typedef struct {
  failure_kind kind;
  place place;
  const char *message;
  const char *hint;         // or NULL
  const struct hint *hints; // candidates for `hint`, which lang/ checks; or NULL
} failure;

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } severity;

// Logs it as an error, a warning or a note.
void failure_report(const failure *what);
void failure_warn(const failure *what);
void failure_note(const failure *what);

// Receives failures as data. `what` is valid only during the call, but its strings and its source
// are on the heap.
typedef struct {
  void (*receive)(void *data, const failure *what, severity level);
  void *data;
} failure_sink;

// Sends what this thread reports to a sink instead of the log, or to the log again if `sink` is
// NULL. The sink must stay alive while it is set. Returns the previous one, to be put back.
const failure_sink *failure_divert(const failure_sink *sink);
